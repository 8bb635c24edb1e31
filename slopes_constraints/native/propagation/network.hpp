// A bounded problem as the propagation search reads it: variables with ranges, linear rows that may have
// gaps, and groups of values that must differ. A row or a group binds only once all its *guards* hold.
//
// `link` checks that no sum of terms can leave 61 bits, so the search itself needs no checks.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <vector>

#include "shared/checked.hpp"

namespace slopes::propagation {

struct Interval {
  int64_t low, high;
};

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
};

struct Group {
  std::vector<Term> members, guards;
  Interval values;
};

// A constraint that can only be asked. `allows` gets a value or `kUnfixed` for each variable of the scope,
// and the latter only if it `is_partial`.
struct Opaque {
  static constexpr int64_t kUnfixed = INT64_MIN;

  std::vector<uint32_t> scope;
  bool is_partial;
  std::function<bool(const int64_t*)> allows;
  // Where the scope has few assignments: 0 for one that was not asked, or else 1 plus the answer.
  mutable std::vector<uint8_t> answers;
  size_t assignments = 0;
};

struct Variable {
  Interval range;
  std::vector<Term> rows;    // each row's number, and the coefficient there
  std::vector<Term> groups;  // each group's number, and the offset there
  std::vector<uint32_t> guarded_rows, guarded_groups, opaque;
  size_t first_word = 0, words = 0;  // of its bit set, if holes in its range are kept
  bool is_plain = true;              // whether only plain rows use it
  bool is_in_choice = false, tries_high_first = false;
};

struct Network {
  static constexpr int64_t kLargest = int64_t(1) << 61, kMostBits = 1024, kMostAnswers = 1 << 26;

  std::vector<Variable> variables;
  std::vector<Row> rows;
  std::vector<Group> groups;
  std::vector<Opaque> opaque;
  size_t width = 0;             // the variables from this one on are helpers, which the others determine
  std::vector<uint32_t> order;  // the `shown` variables, then the rest
  size_t shown = 0;             // a projection is told by so many
  bool minimises = false;       // the last row
  // The rows that ask for some of their two-valued variables to be raised. A search branches on those.
  std::vector<uint32_t> choices;
  size_t words = 0, entries = 0;

  void link() {
    for (const Variable& variable : variables) check(variable.range.low), check(variable.range.high);
    for (uint32_t r = 0; r < rows.size(); ++r) link_row(r);
    for (uint32_t g = 0; g < groups.size(); ++g) link_group(g);
    for (uint32_t k = 0; k < opaque.size(); ++k) link_opaque(k);
    for (size_t r = 0; r + minimises < rows.size(); ++r) {
      Row& row = rows[r];
      const auto pairs = [&](Term term) {
        return std::abs(term.number) == 1 && variables[term.variable].words;
      };
      row.pairs_values =
          row.range.low == row.range.high && std::all_of(row.terms.begin(), row.terms.end(), pairs);
    }
    for (size_t t = 0; minimises && t < rows.back().terms.size(); ++t)
      variables[rows.back().terms[t].variable].tries_high_first = rows.back().terms[t].number < 0;
  }

 private:
  static void check(int128 value) {
    if (value >= kLargest || value <= -kLargest) overflow();
  }

  int64_t span(uint32_t variable) const {
    return variables[variable].range.high - variables[variable].range.low;
  }

  void keep_holes(uint32_t v) {
    Variable& variable = variables[v];
    variable.is_plain = false;
    if (variable.words || span(v) >= kMostBits) return;
    variable.first_word = words, variable.words = size_t(span(v)) / 64 + 1;
    words += variable.words;
  }

  void link_row(uint32_t r) {
    Row& row = rows[r];
    int128 size = 0, least = 0;
    bool is_choice = row.is_plain() && !(minimises && r + 1 == rows.size());
    for (const Term& term : row.terms) {
      Variable& variable = variables[term.variable];
      check(term.number);
      check(size += int128(std::abs(term.number)) * std::max(-variable.range.low, variable.range.high));
      row.widest = std::max(row.widest, std::abs(term.number) * span(term.variable));
      variable.rows.push_back({r, term.number});
      variable.is_plain &= row.is_plain();
      if (!row.gaps.empty()) keep_holes(term.variable);
      is_choice &= term.number == 1 && span(term.variable) <= 1;
      least += variable.range.low;
    }
    check(row.range.low), check(row.range.high);
    for (const Interval& gap : row.gaps) check(gap.low), check(gap.high);
    for (const Term& guard : row.guards)
      variables[guard.variable].guarded_rows.push_back(r), variables[guard.variable].is_plain = false;
    entries += 1 + row.terms.size();
    if (!is_choice || least >= row.range.low) return;
    choices.push_back(r);
    for (const Term& term : row.terms) variables[term.variable].is_in_choice = true;
  }

  void link_opaque(uint32_t k) {
    double assignments = 1;
    for (uint32_t v : opaque[k].scope) {
      keep_holes(v), variables[v].opaque.push_back(k);
      assignments *= double(span(v) + 1);
    }
    // With every variable in its scope, no assignment comes twice.
    const bool may_repeat = opaque[k].scope.size() < variables.size();
    if (may_repeat && assignments * double(opaque.size()) <= kMostAnswers && assignments <= kMostAnswers / 64)
      opaque[k].assignments = size_t(assignments);
  }

  void link_group(uint32_t g) {
    Group& group = groups[g];
    group.values = {kLargest, -kLargest};
    for (const Term& member : group.members) {
      Variable& variable = variables[member.variable];
      check(member.number);
      variable.groups.push_back({g, member.number});
      keep_holes(member.variable);
      group.values.low = std::min(group.values.low, variable.range.low + member.number);
      group.values.high = std::max(group.values.high, variable.range.high + member.number);
    }
    check(group.values.low), check(group.values.high);
    for (const Term& guard : group.guards)
      variables[guard.variable].guarded_groups.push_back(g), variables[guard.variable].is_plain = false;
  }
};

}  // namespace slopes::propagation
