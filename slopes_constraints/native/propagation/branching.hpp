// Where a search branches, and which side it takes first. No rule is the best on every model, so several
// race.
#pragma once

#include <cmath>

#include "propagation/fixpoint.hpp"

namespace slopes::propagation {

// The last two take the variable that has just failed until it succeeds (Lecoutre and others, 2009).
enum Rule : int64_t {
  kLeastChoice,  // a variable with few values, or a row with few ways to be met
  kInOrder,      // as declared: a model's decisions mostly come before what follows from them
  kMostFailures  // a variable of the constraints that failed lately (Boussemart and others, 2004)
};

// Cuts a variable's range in two. The side that is `taken` first has about this `part` of the tree.
struct Cut {
  uint32_t variable;
  Interval taken, other;
  double part;
};

class Branching {
 public:
  Branching(const Network& network, Domains& domains, Rule rule)
      : network_(network), domains_(domains), rule_(rule) {
    if (rule == kMostFailures) weights_.assign(network.variables.size(), 1);
  }

  Rule rule() const { return rule_; }

  // `first` is the place in `order` of the first unfixed variable. It moves `first_choice` past those made.
  Cut cut(size_t first, bool is_shown, int64_t& first_choice) {
    const bool projects = network_.shown < width();
    if (rule_ != kLeastChoice && !projects && first < width()) return cut_of(by_failures(first));
    auto [v, ways] = narrowest_variable(first, is_shown);
    const Row* choice = projects && is_shown ? nullptr : narrowest_choice(first_choice, ways);
    if (!choice) return cut_of(v);
    v = member_to_raise(*choice);
    if (has_hint(v)) return cut_of(v);
    const auto [low, high] = domains_.ranges[v];
    return {v, {high, high}, {low, low}, 1 / double(std::max<int64_t>(2, ways))};
  }

  // Takes note of how a branch on the variable went.
  void learn(uint32_t v, bool has_failed, const Fixpoint& fixpoint) {
    if (has_failed) {
      last_failed_ = v;
    } else if (last_failed_ == v) {
      last_failed_.reset();
    }
    if (!has_failed || rule_ != kMostFailures) return;
    fixpoint.for_each_culprit(
        [&](uint32_t culprit, size_t among) { weights_[culprit] += bump_ / double(among); });
    bump_ *= kGrowth;
    if (bump_ < kLargestBump) return;
    for (double& weight : weights_) weight /= kLargestBump;
    bump_ /= kLargestBump;
  }

 private:
  static constexpr size_t kMostLookedAt = 256;     // variables: a branching must cost little in a large model
  static constexpr size_t kMostWeighed = 4096;     // variables, likewise
  static constexpr int64_t kMostTriedInTurn = 16;  // values: more are halved, so that bounds can cut many
  static constexpr double kGrowth = 1.02;          // of a failure's weight: the last fifty or so count
  static constexpr double kLargestBump = 1e100;    // far from where floats overflow

  size_t width() const { return network_.width; }

  bool has_hint(uint32_t v) const {
    return network_.variables[v].hint && domains_.has(v, *network_.variables[v].hint);
  }

  Cut cut_of(uint32_t v) const {
    const auto [low, high] = domains_.ranges[v];
    if (has_hint(v)) {
      const int64_t hint = *network_.variables[v].hint;
      return hint == low ? Cut{v, {low, low}, {low + 1, high}, 0.5}
                         : Cut{v, {hint, high}, {low, hint - 1}, 0.5};
    }
    const int64_t size = domains_.size(v);
    const int64_t more = size > kMostTriedInTurn ? (high - low) / 2 : 0;
    const double part = more ? 0.5 : 1 / double(size);
    if (network_.variables[v].tries_high_first) return {v, {high - more, high}, {low, high - more - 1}, part};
    return {v, {low, low + more}, {low + more + 1, high}, part};
  }

  uint32_t by_failures(size_t first) {
    if (last_failed_ && *last_failed_ < width() && !domains_.is_fixed(*last_failed_)) return *last_failed_;
    uint32_t best = network_.order[first];
    if (rule_ == kInOrder) return best;
    double most = 0;
    const size_t end = std::min(width(), first + kMostWeighed);
    for (size_t place = first; place < end; ++place) {
      const uint32_t v = network_.order[place];
      if (weights_[v] <= most || domains_.is_fixed(v)) continue;
      const double score = weights_[v] / std::log2(double(domains_.size(v)));
      if (score <= most) continue;
      most = score;
      best = v;
    }
    domains_.work += 2 * double(end - first);
    return best;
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
  Domains& domains_;
  Rule rule_;
  std::optional<uint32_t> last_failed_;
  std::vector<double> weights_;
  double bump_ = 1;
};

}  // namespace slopes::propagation
