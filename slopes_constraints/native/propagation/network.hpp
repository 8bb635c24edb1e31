// A bounded problem as the propagation search reads it: variables with ranges, linear rows that may have
// gaps, and constraints of other kinds (propagator.hpp). Either binds only once all its *guards* hold.
//
// `link` checks that no sum of terms can leave 61 bits, so the search itself needs no checks.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "shared/checked.hpp"

namespace slopes::propagation {

struct Interval {
  int64_t low, high;
};

// The hull of any range and this one is that range.
constexpr Interval kNoValue{int64_t(1) << 61, -(int64_t(1) << 61)};

inline Interval negated(Interval range) { return {-range.high, -range.low}; }
inline Interval hull(Interval a, Interval b) { return {std::min(a.low, b.low), std::max(a.high, b.high)}; }

// A variable with a coefficient, an offset or the value that a guard asks for.
struct Term {
  uint32_t variable;
  int64_t number;
};

struct Row {
  std::vector<Term> terms, guards;
  Interval range;
  std::vector<Interval> gaps;  // rising, and with an allowed value between any two
  int64_t widest = 0;          // the most by which one term can vary
  bool pairs_values = false;   // it is an equation with unit coefficients, on variables that keep holes

  bool is_plain() const { return guards.empty() && gaps.empty(); }

  void negate() {
    for (Term& term : terms) term.number = -term.number;
    for (Interval& gap : gaps) gap = negated(gap);
    std::reverse(gaps.begin(), gaps.end());
    range = negated(range);
  }
};

class Propagator;
struct Source;
using NewPropagator = std::function<std::unique_ptr<Propagator>()>;

// Rows run first, and then propagators in this order. Those that call Python run in the user's order, since
// an earlier one may guard a later one.
enum Cost : uint8_t { kCheap, kCostly, kCallsPython };
// What must happen to a member for its propagator to run again.
enum Wake : uint8_t { kAtStart, kOnFixed, kOnChange };

struct Kind {
  Cost cost;
  Wake wake;
  bool has_on_fixed;
  NewPropagator (*prepare)(const Source&);
};

struct Constraint {
  const Kind* kind;
  std::vector<Term> members, guards;  // a member stands for its variable plus its number
  std::vector<int64_t> numbers;
  NewPropagator new_propagator;
};

struct Variable {
  Interval range;
  std::vector<Term> rows;             // each row's number, and the coefficient there
  std::vector<Term> told_when_fixed;  // each constraint's number, and the place among its members
  std::vector<uint32_t> guarded_rows, guarded_constraints, woken_on_fixed, woken_on_change;
  std::vector<uint32_t> rows_on_hole;  // those that can tell a hole in its range
  size_t first_word = 0, words = 0;    // of its bit set, if holes in its range are kept
  bool is_plain = true;                // whether only plain rows use it
  bool is_in_choice = false, tries_high_first = false;
  std::optional<int64_t> hint;  // a value to try first
};

struct Network {
  static constexpr int64_t kLargest = int64_t(1) << 61;  // a sum of four numbers below it fits in 64 bits
  static constexpr int64_t kMostBits = 1024;  // values in a range that keeps holes: a scan reads 16 words

  std::vector<Variable> variables;
  std::vector<Row> rows;
  std::vector<Constraint> constraints;  // their propagators point into it, so it may be moved, not copied
  size_t width = 0;             // the variables from this one on are helpers, which the others determine
  std::vector<uint32_t> order;  // the `shown` variables, then the rest
  size_t shown = 0;             // a projection is told by so many
  bool minimises = false;       // the last row
  bool seeks_one = false;       // a first solution, or ever better ones
  // The rows that ask for some of their two-valued variables to be raised. A search branches on those.
  std::vector<uint32_t> choices;
  size_t words = 0, row_entries = 0, members = 0;

  Interval range_of(const std::vector<Term>& terms) const {
    int128 least = 0, most = 0;
    for (const auto [v, coefficient] : terms) {
      const Interval range = variables.at(v).range;
      check(coefficient);
      least += int128(coefficient) * (coefficient > 0 ? range.low : range.high);
      most += int128(coefficient) * (coefficient > 0 ? range.high : range.low);
      check(least);
      check(most);
    }
    return {int64_t(least), int64_t(most)};
  }

  // The sum lies in one of the rising intervals. Nothing is added if the variables' ranges imply that.
  void add_row(std::vector<Term> terms, const std::vector<Interval>& intervals, std::vector<Term> guards) {
    const Interval values = range_of(terms);
    Row row{std::move(terms), std::move(guards), kNoValue, {}, 0, false};
    for (const Interval& each : intervals) {
      const Interval next{std::max(each.low, values.low), std::min(each.high, values.high)};
      if (next.low > next.high) continue;
      if (row.range.low < next.low && next.low - row.range.high > 1)
        row.gaps.push_back({row.range.high + 1, next.low - 1});
      row.range = hull(row.range, next);
    }
    if (row.gaps.empty() && row.range.low == values.low && row.range.high == values.high) return;
    if (row.range.low > row.range.high) {
      row.terms.clear();
      row.range = {1, 1};
    } else if (std::all_of(row.terms.begin(), row.terms.end(), [](Term term) { return term.number < 0; })) {
      row.negate();  // The branching looks for rows that ask for variables to be raised.
    }
    rows.push_back(std::move(row));
  }

  void link() {
    for (const Variable& variable : variables) check(variable.range);
    for (uint32_t r = 0; r < rows.size(); ++r) link_row(r);
    for (uint32_t k = 0; k < constraints.size(); ++k) link_constraint(k);
    for (uint32_t r = 0; r + minimises < rows.size(); ++r) {
      Row& row = rows[r];
      const auto pairs = [&](Term term) {
        return std::abs(term.number) == 1 && variables[term.variable].words;
      };
      row.pairs_values =
          row.range.low == row.range.high && std::all_of(row.terms.begin(), row.terms.end(), pairs);
      const bool tells_holes = row.pairs_values && row.terms.size() <= (row.guards.empty() ? 3 : 2);
      for (size_t t = 0; tells_holes && t < row.terms.size(); ++t)
        if (span(row.terms[t].variable) > 1) variables[row.terms[t].variable].rows_on_hole.push_back(r);
    }
    for (size_t t = 0; minimises && t < rows.back().terms.size(); ++t)
      variables[rows.back().terms[t].variable].tries_high_first = rows.back().terms[t].number < 0;
  }

 private:
  static void check(int128 value) {
    if (value >= kLargest || value <= -kLargest) overflow();
  }

  static void check(Interval range) {
    check(range.low);
    check(range.high);
  }

  int64_t span(uint32_t variable) const {
    return variables[variable].range.high - variables[variable].range.low;
  }

  void keep_holes(uint32_t v) {
    Variable& variable = variables[v];
    variable.is_plain = false;
    if (variable.words || span(v) >= kMostBits) return;
    variable.first_word = words;
    variable.words = size_t(span(v)) / 64 + 1;
    words += variable.words;
  }

  void link_row(uint32_t r) {
    Row& row = rows[r];
    int128 size = 0, least = 0;
    bool is_choice = row.is_plain() && !(minimises && r + 1 == rows.size());
    for (const Term& term : row.terms) {
      Variable& variable = variables[term.variable];
      check(term.number);
      size += int128(std::abs(term.number)) * std::max(-variable.range.low, variable.range.high);
      check(size);
      row.widest = std::max(row.widest, std::abs(term.number) * span(term.variable));
      variable.rows.push_back({r, term.number});
      variable.is_plain &= row.is_plain();
      if (!row.gaps.empty()) keep_holes(term.variable);
      is_choice &= term.number == 1 && span(term.variable) <= 1;
      least += variable.range.low;
    }
    check(row.range);
    for (const Interval& gap : row.gaps) check(gap);
    for (const Term& guard : row.guards) {
      variables[guard.variable].guarded_rows.push_back(r);
      variables[guard.variable].is_plain = false;
    }
    row_entries += 1 + row.terms.size();
    if (!is_choice || least >= row.range.low) return;
    choices.push_back(r);
    for (const Term& term : row.terms) variables[term.variable].is_in_choice = true;
  }

  void link_constraint(uint32_t k) {
    const Constraint& constraint = constraints[k];
    for (int64_t number : constraint.numbers) check(number);
    for (size_t place = 0; place < constraint.members.size(); ++place) {
      const auto [v, offset] = constraint.members[place];
      Variable& variable = variables.at(v);
      check(offset);
      check({variable.range.low + offset, variable.range.high + offset});
      keep_holes(v);
      auto& woken = constraint.kind->wake == kOnFixed ? variable.woken_on_fixed : variable.woken_on_change;
      if (constraint.kind->wake != kAtStart && (woken.empty() || woken.back() != k)) woken.push_back(k);
      if (constraint.kind->has_on_fixed) variable.told_when_fixed.push_back({k, int64_t(place)});
    }
    for (const Term& guard : constraint.guards) {
      variables.at(guard.variable).guarded_constraints.push_back(k);
      variables[guard.variable].is_plain = false;
    }
    members += constraint.members.size();
  }
};

}  // namespace slopes::propagation
