// A linear objective to minimise over the integer points of a box that meet some rows.
//
// Its *forms* are the rows and then the variables, as in its relaxation. No form can reach 2^61 in the box,
// so a search needs no checks for overflow.
#pragma once

#include <numeric>
#include <stdexcept>

#include "lattice/dual_simplex.hpp"

namespace slopes::branching {

using lattice::Range;

struct Term {
  size_t variable;
  int64_t coefficient;
};

using Sum = std::vector<Term>;

inline int64_t value_at(const Sum& sum, const int64_t* point) {
  int64_t value = 0;
  for (const Term& term : sum) value += term.coefficient * point[term.variable];
  return value;
}

// A form in the relaxation is its rise from the box's lowest corner, times a factor.
struct Scaling {
  int64_t origin;
  double factor;

  double of(int64_t value) const { return double(value - origin) * factor; }
};

struct Program {
  std::vector<Sum> rows;
  Sum objective;
  size_t width;        // so many variables are given of each point
  size_t first_tally;  // the rows from this one on are branched on, as the variables are
  std::vector<Range> ranges;
  std::vector<Scaling> scalings;
  lattice::Relaxation relaxation;
  Range objective_range;
  Scaling objective_scaling;
  int64_t spacing = 0;       // of the objective's values
  std::vector<double> goal;  // the scaled objective

  // Throws `Overflow` if the numbers are too large. The last sums are the `tallies`.
  Program(const std::vector<Range>& box, std::vector<Sum> sums, const std::vector<Range>& allowed,
          size_t tallies, Sum costs, size_t shown)
      : rows(std::move(sums)),
        objective(std::move(costs)),
        width(shown),
        first_tally(rows.size() - tallies),
        relaxation(box.size(), rows.size()),
        goal(box.size()) {
    for (const Range& range : box) check_size(range);
    for (size_t a = 0; a < rows.size(); ++a) {
      const Range reach = range_of(rows[a], box);
      ranges.push_back({std::clamp(allowed[a].first, reach.first, reach.last + 1),
                        std::clamp(allowed[a].last, reach.first - 1, reach.last)});
      scalings.push_back(scale(rows[a], box, relaxation.rows[a]));
      for (size_t j = 0; j < box.size(); ++j) relaxation.columns[j][a] = relaxation.rows[a][j];
      relaxation.sizes[a] = 2 * absolute_sum(relaxation.rows[a], box.size());
    }
    for (const Range& range : box) {
      ranges.push_back(range);
      scalings.push_back({range.first, 1 / double(std::max<int64_t>(1, range.last - range.first))});
    }
    objective_range = range_of(objective, box);
    objective_scaling = scale(objective, box, goal.data());
    for (const Term& term : objective) spacing = std::gcd(spacing, term.coefficient);
    spacing = std::max<int64_t>(spacing, 1);
  }

  size_t variables() const { return goal.size(); }

  bool is_plainly_empty() const {
    return std::any_of(ranges.begin(), ranges.end(), [](const Range& range) { return range.is_empty(); });
  }

  // The point must lie in the box.
  bool is_solved_by(const int64_t* point) const {
    for (size_t a = 0; a < rows.size(); ++a) {
      const int64_t value = value_at(rows[a], point);
      if (value < ranges[a].first || value > ranges[a].last) return false;
    }
    return true;
  }

 private:
  static void check_size(Range range) {
    for (const int64_t end : {range.first, range.last})
      if (end <= -lattice::kLargestValue || end >= lattice::kLargestValue) overflow();
  }

  static Range range_of(const Sum& sum, const std::vector<Range>& box) {
    Range range{0, 0};
    for (const auto& [j, coefficient] : sum) {
      check_size({coefficient, coefficient});
      const Checked<int64_t> at_first = Checked(coefficient) * box.at(j).first;
      const Checked<int64_t> at_last = Checked(coefficient) * box[j].last;
      range = {(std::min(at_first, at_last) + range.first).raw,
               (std::max(at_first, at_last) + range.last).raw};
      check_size(range);
    }
    return range;
  }

  // Writes the sum as a row of length 1, on coordinates that run from 0 to 1.
  static Scaling scale(const Sum& sum, const std::vector<Range>& box, double* row) {
    int64_t origin = 0;
    for (const auto& [j, coefficient] : sum) {
      if (row[j] != 0) throw std::invalid_argument("a variable stands twice in a sum");
      origin += coefficient * box[j].first;
      row[j] = double(coefficient) * double(box[j].last - box[j].first);
    }
    const double factor = 1 / std::max(1.0, std::sqrt(inner(row, row, box.size())));
    for (const Term& term : sum) row[term.variable] *= factor;
    return {origin, factor};
  }
};

}  // namespace slopes::branching
