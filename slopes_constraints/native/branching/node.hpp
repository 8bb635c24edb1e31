// The ranges of a program's forms at one node of a search, in integers and as the relaxation has them.
#pragma once

#include "branching/program.hpp"

namespace slopes::branching {

class Node {
 public:
  explicit Node(const Program& program)
      : program_(program), ranges_(program.ranges), scaled_(program.relaxation) {
    for (size_t form = 0; form < ranges_.size(); ++form) set(form, ranges_[form]);
  }

  Range operator[](size_t form) const { return ranges_[form]; }
  const lattice::RowRanges& scaled() const { return scaled_; }

  void narrow(size_t form, Range range) {
    trail_.push_back({form, ranges_[form]});
    set(form, range);
  }

  size_t mark() const { return trail_.size(); }

  void undo_to(size_t mark) {
    for (; trail_.size() > mark; trail_.pop_back()) set(trail_.back().form, trail_.back().range);
  }

  // Reduced-cost fixing. The simplex has just proved a bound here, which is `gap` more than is needed.
  void narrow_by_prices(const lattice::DualSimplex& simplex, double gap) {
    const double most = gap * (1 + program_.relaxation.rounding);
    for (size_t slot = 0; slot < program_.variables(); ++slot) {
      const size_t form = simplex.tight_row(slot);
      const auto [first, last] = ranges_[form];
      const double price = std::abs(simplex.price(slot)) * program_.scalings[form].factor;
      if (!(price * double(last - first) > most)) continue;
      const int64_t steps = lattice::floor_within(most / price, 0, last - first);
      narrow(form, simplex.price(slot) > 0 ? Range{last - steps, last} : Range{first, first + steps});
    }
  }

 private:
  struct Change {
    size_t form;
    Range range;  // before it
  };

  void set(size_t form, Range range) {
    ranges_[form] = range;
    scaled_.lower[form] = program_.scalings[form].of(range.first);
    scaled_.upper[form] = program_.scalings[form].of(range.last);
  }

  const Program& program_;
  std::vector<Range> ranges_;
  lattice::RowRanges scaled_;
  std::vector<Change> trail_;
};

// No solution has a lower objective.
inline int64_t lower_bound(const Program& program, double& work_left) {
  const auto [least, most] = program.objective_range;
  if (program.is_plainly_empty()) return most;
  lattice::DualSimplex simplex(program.relaxation, program.variables());
  simplex.aim(program.goal.data(), -1);
  const auto [origin, factor] = program.objective_scaling;
  const double gain = simplex.maximum(Node(program).scaled(), work_left) / factor;
  return origin - lattice::floor_within(gain, origin - most, origin - least);
}

}  // namespace slopes::branching
