// Runs the queued rows and propagators, the cheapest first, until nothing more follows. It is a full check
// once every variable is fixed, since the last change to a broken row or constraint queues it.
#pragma once

#include <array>

#include "propagation/linear.hpp"
#include "propagation/propagator.hpp"

namespace slopes::propagation {

class Fixpoint {
 public:
  Fixpoint(const Network& network, Domains& domains)
      : network_(network), domains_(domains), rows_(network, domains) {
    for (const Constraint& constraint : network.constraints)
      propagators_.push_back(constraint.new_propagator());
  }
  Fixpoint(const Fixpoint&) = delete;

  // Whether the rows went on to the end in the last run.
  bool is_settled() const { return rows_.runs_left > 0; }

  // After a run that failed: the variables of the row or the constraint that did.
  template <class Visit>
  void for_each_culprit(const Visit& visit) const {
    for (const std::vector<Term>* terms : culprits_)
      for (size_t k = 0; terms && k < terms->size(); ++k) visit((*terms)[k].variable, terms->size());
    if (!culprits_[0]) visit(last_fixed_, 1);
  }

  // Returns false if there is no solution. Either way it leaves the queues empty.
  bool run() {
    rows_.runs_left = kLeastRuns + kRunsPerEntry * int64_t(network_.row_entries);
    runs_left_ = kLeastRuns + kRunsPerMember * int64_t(network_.members);
    bool is_possible = true;
    size_t next = 0;
    std::vector<uint32_t>& rows = domains_.queued_rows;
    auto& [cheap, costly, in_python] = domains_.queued;
    while (is_possible) {
      if (!domains_.newly_fixed.empty()) {
        is_possible = spread_value(take_last(domains_.newly_fixed));
      } else if (next < rows.size()) {
        domains_.rows[rows[next]].is_queued = false;
        culprits_ = {&network_.rows[rows[next]].terms, &network_.rows[rows[next]].guards};
        is_possible = rows_.propagate(rows[next++]);
      } else if (!cheap.empty() || !costly.empty()) {
        is_possible = propagate(take_last(cheap.empty() ? costly : cheap));
      } else if (!in_python.empty()) {
        std::pop_heap(in_python.begin(), in_python.end(), std::greater<>());
        is_possible = propagate(take_last(in_python));
      } else {
        break;
      }
    }
    for (; next < rows.size(); ++next) domains_.rows[rows[next]].is_queued = false;
    for (std::vector<uint32_t>& queue : domains_.queued) {
      for (uint32_t k : queue) domains_.is_queued[k] = false;
      queue.clear();
    }
    rows.clear();
    domains_.newly_fixed.clear();
    return is_possible;
  }

 private:
  // Bounds can creep towards each other in very small steps. After so many runs of rows, or of propagators,
  // which is several passes over them all, the rest is left to the branching.
  static constexpr int64_t kLeastRuns = 1000, kRunsPerEntry = 4, kRunsPerMember = 16;

  static uint32_t take_last(std::vector<uint32_t>& stack) {
    const uint32_t last = stack.back();
    stack.pop_back();
    return last;
  }

  bool is_binding(uint32_t k) const {
    for (const auto [v, value] : network_.constraints[k].guards)
      if (!domains_.is_fixed(v) || domains_.ranges[v].low != value) return false;
    return true;
  }

  bool propagate(uint32_t k) {
    domains_.is_queued[k] = false;
    culprits_ = {&network_.constraints[k].members, &network_.constraints[k].guards};
    if (--runs_left_ < 0 && network_.constraints[k].kind->wake == kOnChange) {
      for (const Term& member : network_.constraints[k].members)
        if (!domains_.is_fixed(member.variable)) return true;
    }
    return !is_binding(k) || propagators_[k]->propagate(domains_);
  }

  // Draws what follows, outside its own rows, from a variable's being fixed.
  bool spread_value(uint32_t v) {
    const Variable& variable = network_.variables[v];
    culprits_ = {};
    last_fixed_ = v;
    for (uint32_t r : variable.guarded_rows) domains_.queue_row(r);
    for (uint32_t k : variable.woken_on_fixed) domains_.queue(k);
    for (const auto [k, place] : variable.told_when_fixed)
      if (is_binding(k) && !propagators_[k]->on_fixed(domains_, size_t(place))) return false;
    for (uint32_t k : variable.guarded_constraints) {
      if (!is_binding(k)) continue;
      domains_.queue(k);
      const std::vector<Term>& members = network_.constraints[k].members;
      for (size_t place = 0; place < members.size(); ++place)
        if (domains_.is_fixed(members[place].variable) && !propagators_[k]->on_fixed(domains_, place))
          return false;
    }
    return true;
  }

  const Network& network_;
  Domains& domains_;
  LinearRows rows_;
  std::vector<std::unique_ptr<Propagator>> propagators_;
  int64_t runs_left_ = 0;
  std::array<const std::vector<Term>*, 2> culprits_{};
  uint32_t last_fixed_ = 0;
};

}  // namespace slopes::propagation
