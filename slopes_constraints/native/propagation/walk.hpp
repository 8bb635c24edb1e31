// Depth-first search with propagation. Each branching cuts one variable's range in two, so every solution
// lies under exactly one leaf. For a projection, the shown variables are fixed first, and the search of the
// others ends at its first solution.
#pragma once

#include <cstring>
#include <utility>

#include "propagation/branching.hpp"
#include "shared/cursor.hpp"

namespace slopes::propagation {

class PropagationWalk {
 public:
  // A place is the rule of branching, and then a path.
  PropagationWalk(const Network& network, const Place& place)
      : network_(network),
        domains_(network),
        fixpoint_(network, domains_),
        branching_(network, domains_, place.empty() ? kLeastChoice : Rule(place[0])),
        start_(place.size() / kWords) {
    for (size_t k = 0; k < start_.size(); ++k)
      std::memcpy(&start_[k], &place[1 + k * kWords], sizeof(Branch));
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
    Place place{branching_.rule()};
    for (const Branch& branch : has_started_ ? path_ : start_) append(place, branch);
    return place;
  }

  // Gives away the highest branch that waits.
  Place split() {
    Place place{branching_.rule()};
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
  static constexpr int64_t kLongestRun = 256;  // points given at once, so that a turn stays short
  static constexpr double kFirstPatience =
      30;  // failures before a restart: enough to tell the hard variables
  static constexpr double kMorePatience = 1.3;  // times, for each restart: so some run covers the tree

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
    branching_.learn(uint32_t(branch.variable), !is_alive_, fixpoint_);
    failures_ += !is_alive_;
  }

  // Enters the lowest branch that waits. Returns false if there is none.
  bool backtrack() {
    while (!path_.empty() && !path_.back().is_open()) path_.pop_back();
    if (path_.empty()) return false;
    if (network_.seeks_one && branching_.rule() == kMostFailures && failures_ > patience_ && restart())
      return true;
    const Branch branch = path_.back().turned();
    path_.pop_back();
    domains_.undo_to(size_t(branch.mark));
    enter(branch);
    return true;
  }

  // Goes back to the highest branch that waits. What is searched or given away above that stays so.
  bool restart() {
    failures_ = 0;
    patience_ *= kMorePatience;
    const auto open =
        std::find_if(path_.begin(), path_.end(), [](const Branch& each) { return each.is_open(); });
    if (open + 1 == path_.end()) return false;
    domains_.undo_to(size_t(open->mark));
    path_.erase(open, path_.end());
    is_alive_ = propagate();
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

  void branch(Turn& turn) {
    Branch next = path_.empty() ? Branch{0, 1, kNothing, kNothing, 1, 0, 0, 0, 0} : path_.back();
    while (domains_.is_fixed(network_.order[size_t(next.first_unfixed)])) ++next.first_unfixed;
    const auto first = size_t(next.first_unfixed);
    if (gives_run(network_.order[first], turn)) return;
    next.is_shown = network_.shown >= width() || first < network_.shown;
    const Cut cut = branching_.cut(first, next.is_shown, next.first_choice);
    next.variable = cut.variable;
    next.taken = cut.taken;
    next.other = cut.other;
    next.other_share = next.share * (1 - cut.part);
    next.share *= cut.part;
    enter(next);
  }

  const Network& network_;
  Domains domains_;
  Fixpoint fixpoint_;
  Branching branching_;
  std::vector<Branch> start_, path_;
  double failures_ = 0, patience_ = kFirstPatience;
  bool has_started_ = false, has_stepped_ = false, has_crept_ = false;
  bool is_alive_ = true;  // whether the node at the end of the path is still to be searched
};

}  // namespace slopes::propagation
