// Takes rows as a CpModel lists them. A variable may stand in several terms, and the intervals may reach far
// beyond the values of the sum.
#pragma once

#include "propagation/network.hpp"

namespace slopes::propagation {

// Adds nothing if the ranges imply the row. `ends` are those of its rising intervals.
inline void add_listed_row(Network& network, Row row, const std::vector<int64_t>& ends) {
  std::vector<Term>& terms = row.terms;
  std::sort(terms.begin(), terms.end(), [](Term a, Term b) { return a.variable < b.variable; });
  size_t count = 0;
  for (const Term term : terms) {
    if (count && terms[count - 1].variable == term.variable) {
      terms[count - 1].number = (Checked(terms[count - 1].number) + term.number).raw;
    } else {
      terms[count++] = term;
    }
    count -= !terms[count - 1].number;
  }
  terms.resize(count);
  const Interval values = network.range_of(terms);
  bool is_empty = true;
  for (size_t k = 0; k + 1 < ends.size(); k += 2) {
    const Interval next{std::max(ends[k], values.low), std::min(ends[k + 1], values.high)};
    if (next.low > next.high) continue;
    if (std::exchange(is_empty, false)) row.range = next;
    row.allow(next);
  }
  if (is_empty) {
    terms.clear();
    row.range = {1, 1};
  } else if (row.gaps.empty() && row.range.low == values.low && row.range.high == values.high) {
    return;
  } else if (std::all_of(terms.begin(), terms.end(), [](Term term) { return term.number < 0; })) {
    // The branching looks for rows that ask for variables to be raised.
    for (Term& term : terms) term.number = -term.number;
    for (Interval& gap : row.gaps) gap = negated(gap);
    std::reverse(row.gaps.begin(), row.gaps.end());
    row.range = negated(row.range);
  }
  network.rows.push_back(std::move(row));
}

}  // namespace slopes::propagation
