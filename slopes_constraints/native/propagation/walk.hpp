// Depth-first search with propagation. Each branching cuts one variable's range in two, so every solution
// lies under exactly one leaf. For a projection, the shown variables are fixed first, and the search of the
// others ends at its first solution.
#pragma once

#include <cmath>
#include <cstring>
#include <utility>

#include "propagation/fixpoint.hpp"
#include "shared/cursor.hpp"

namespace slopes::propagation {

class PropagationWalk {
 public:
  PropagationWalk(const Network& network, const Place& place)
      : network_(network), domains_(network), fixpoint_(network, domains_), start_(place.size() / kWords) {
    for (size_t k = 0; k < start_.size(); ++k) std::memcpy(&start_[k], &place[k * kWords], sizeof(Branch));
  }

  size_t width() const { return network_.width; }
  bool is_finished() const { return has_started_ && !is_alive_; }

  // Each branch counts as its share of the values that were split. So this is only an estimate.
  double share_left() const {
    const std::vector<Branch>& path = has_started_ ? path_ : start_;
    double share = !is_alive_ ? 0 : path.empty() ? 1 : path.back().share;
    for (const Branch& branch : path) share += branch.is_open() ? branch.other_share : 0;
    return share;
  }

  void advance(Turn& turn) {
    if (network_.minimises) lower_cap(turn.cap);
    if (!std::exchange(has_started_, true)) replay();
    is_alive_ = is_alive_ && propagate();
    for (;;) {
      while (!is_alive_ && backtrack()) {
      }
      turn.work_left -= std::exchange(domains_.work, 0);
      if (!is_alive_ || (turn.is_spent() && has_stepped_)) break;
      if (domains_.unfixed) {
        branch(turn);
      } else {
        give_point(turn);
      }
      has_stepped_ = true;
    }
    has_stepped_ = false;
  }

  Place place() const {
    Place place;
    for (const Branch& branch : has_started_ ? path_ : start_) append(place, branch);
    return place;
  }

  // Gives away the highest branch that waits.
  Place split() {
    Place place;
    for (Branch& branch : path_) {
      if (!branch.is_shown) break;
      if (branch.is_open()) {
        append(place, branch.turned());
        branch.other = kNothing;
        return place;
      }
      append(place, branch);
    }
    return {};
  }

 private:
  static constexpr Interval kNothing{1, 0};
  static constexpr size_t kMostLookedAt =
      256;  // variables, so that a branching costs little in a large model
  static constexpr int64_t kMostTriedInTurn = 16;  // values: more are halved, so that bounds can cut many
  static constexpr int64_t kLongestRun = 256;      // points given at once, so that a turn stays short

  struct Branch {
    int64_t variable, is_shown;
    Interval taken, other;
    double share, other_share;
    // The variables of `order` before this one are fixed, and the choices before this one are made.
    int64_t first_unfixed, first_choice;
    int64_t mark;

    bool is_open() const { return other.low <= other.high; }
    Branch turned() const {
      return {variable, is_shown, other, kNothing, other_share, 0, first_unfixed, first_choice, mark};
    }
  };
  static constexpr size_t kWords = sizeof(Branch) / sizeof(int64_t);

  static void append(Place& place, const Branch& branch) {
    place.resize(place.size() + kWords);
    std::memcpy(&place[place.size() - kWords], &branch, sizeof branch);
  }

  void replay() {
    is_alive_ = propagate();
    for (size_t at = 0; at < start_.size() && is_alive_; ++at) {
      Branch branch = start_[at];
      branch.first_unfixed = branch.first_choice = 0;  // Under a lower cap, other variables may be unfixed.
      enter(branch);
    }
  }

  void lower_cap(int64_t cap) {
    RowState& objective = domains_.rows.back();
    objective.high = std::min(objective.high, std::max(cap, -Network::kLargest));
  }

  bool propagate() {
    // The cap may have fallen since the objective's row was last looked at.
    if (network_.minimises) domains_.queue_row(uint32_t(domains_.rows.size() - 1));
    const bool is_possible = fixpoint_.run();
    has_crept_ |= !fixpoint_.is_settled();
    return is_possible;
  }

  void enter(Branch branch) {
    branch.mark = int64_t(domains_.mark());
    path_.push_back(branch);
    is_alive_ = domains_.keep(uint32_t(branch.variable), branch.taken.low, branch.taken.high) && propagate();
    domains_.work += 30;
  }

  // Enters the lowest branch that waits. Returns false if there is none.
  bool backtrack() {
    while (!path_.empty() && !path_.back().is_open()) path_.pop_back();
    if (path_.empty()) return false;
    const Branch branch = path_.back().turned();
    path_.pop_back();
    domains_.undo_to(size_t(branch.mark));
    enter(branch);
    return true;
  }

  void give_point(Turn& turn) {
    int64_t* point = turn.new_points(width());
    for (size_t v = 0; v < width(); ++v) point[v] = domains_.ranges[v].low;
    if (network_.minimises) lower_cap(domains_.rows.back().least - 1);
    while (!path_.empty() && !path_.back().is_shown) path_.pop_back();
    is_alive_ = false;
  }

  // Once propagation has settled, every value of a last variable in plain rows gives a solution.
  bool gives_run(uint32_t v, Turn& turn) {
    const auto [low, high] = domains_.ranges[v];
    const bool is_last = domains_.unfixed == 1 && network_.variables[v].is_plain && !has_crept_;
    if (!is_last || network_.minimises || network_.shown < width() || v >= width() ||
        high - low >= kLongestRun)
      return false;
    int64_t* point = turn.new_points(size_t(high - low + 1) * width());
    for (size_t j = 0; j < width(); ++j) point[j] = domains_.ranges[j].low;
    for (int64_t value = low + 1; value <= high; ++value, point += width()) {
      std::copy_n(point, width(), point + width());
      point[width() + v] = value;
    }
    is_alive_ = false;
    return true;
  }

  // Branches where least choice is left: on a variable with few values, or a row with few ways to be met.
  void branch(Turn& turn) {
    Branch next = path_.empty() ? Branch{0, 1, kNothing, kNothing, 1, 0, 0, 0, 0} : path_.back();
    while (domains_.is_fixed(network_.order[size_t(next.first_unfixed)])) ++next.first_unfixed;
    const bool projects = network_.shown < width();
    next.is_shown = !projects || size_t(next.first_unfixed) < network_.shown;
    auto [v, ways] = narrowest_variable(size_t(next.first_unfixed), next.is_shown);
    if (gives_run(v, turn)) return;
    bool high_first = network_.variables[v].tries_high_first;
    double part = 1 / double(domains_.size(v));
    const Row* choice = projects && next.is_shown ? nullptr : narrowest_choice(next.first_choice, ways);
    if (choice) {
      v = member_to_raise(*choice);
      high_first = true;
      part = 1 / double(std::max<int64_t>(2, ways));
    }
    const auto [low, high] = domains_.ranges[v];
    const int64_t more = !choice && domains_.size(v) > kMostTriedInTurn ? (high - low) / 2 : 0;
    if (more) part = 0.5;
    next.variable = v;
    next.taken = high_first ? Interval{high - more, high} : Interval{low, low + more};
    next.other = high_first ? Interval{low, high - more - 1} : Interval{low + more + 1, high};
    next.other_share = next.share * (1 - part);
    next.share *= part;
    enter(next);
  }

  std::pair<uint32_t, int64_t> narrowest_variable(size_t first, bool is_shown) {
    const std::vector<uint32_t>& order = network_.order;
    const size_t end = first >= width() ? order.size() : is_shown ? network_.shown : width();
    uint32_t best = order[first];
    int64_t fewest = INT64_MAX;
    double least = INFINITY;
    size_t place = first;
    for (size_t seen = 0; place < end && seen < kMostLookedAt && fewest > 2; ++place) {
      const uint32_t v = order[place];
      if (domains_.is_fixed(v)) continue;
      // The two values of a choice's member say little. Its rows tell how much choice is left.
      const bool is_member = network_.variables[v].is_in_choice;
      const int64_t size = is_member ? int64_t(kMostLookedAt) : domains_.size(v);
      seen += is_member ? 32 : 1;  // in variables: members all look alike, so a few are enough
      // A variable that nearly completes an equation leads to more than its own value.
      double weight = 1;
      if (!is_member && network_.variables[v].words) {
        for (const Term& use : network_.variables[v].rows) {
          const uint32_t others = domains_.rows[use.variable].unfixed - 1;
          if (network_.rows[use.variable].pairs_values && others) weight += 2 / double(others * others);
        }
        domains_.work += 3 * double(network_.variables[v].rows.size());
      }
      if (double(size) < least * weight) {
        least = double(size) / weight;
        fewest = size;
        best = v;
      }
    }
    domains_.work += 2 * double(place - first);
    return {best, fewest};
  }

  // Returns a row with at most so many ways to be met, and lowers `ways` to its own.
  const Row* narrowest_choice(int64_t& first, int64_t& ways) {
    const std::vector<uint32_t>& choices = network_.choices;
    const auto is_met = [&](size_t c) {
      return domains_.rows[choices[c]].least >= domains_.rows[choices[c]].low;
    };
    while (size_t(first) < choices.size() && is_met(size_t(first))) ++first;
    const Row* best = nullptr;
    const size_t end = std::min(choices.size(), size_t(first) + 4 * kMostLookedAt);  // a row is read faster
    for (size_t c = size_t(first); c < end; ++c) {
      const RowState& row = domains_.rows[choices[c]];
      if (row.least < row.low && row.unfixed && row.unfixed < ways + !best) {
        best = &network_.rows[choices[c]];
        ways = row.unfixed;
      }
    }
    domains_.work += 2 * double(end - size_t(first));
    return best;
  }

  // With an objective, the member that costs least.
  uint32_t member_to_raise(const Row& row) const {
    uint32_t best = 0;
    int64_t cheapest = INT64_MAX;
    for (const Term& term : row.terms) {
      if (domains_.is_fixed(term.variable)) continue;
      if (!network_.minimises) return term.variable;
      const Term& last = network_.variables[term.variable].rows.back();
      const int64_t cost = last.variable + 1 == network_.rows.size() ? last.number : 0;
      if (cost >= cheapest) continue;
      cheapest = cost;
      best = term.variable;
    }
    return best;
  }

  const Network& network_;
  Domains domains_;
  Fixpoint fixpoint_;
  std::vector<Branch> start_, path_;
  bool has_started_ = false, has_stepped_ = false, has_crept_ = false;
  bool is_alive_ = true;  // whether the node at the end of the path is still to be searched
};

}  // namespace slopes::propagation
