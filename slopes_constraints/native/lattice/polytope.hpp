// The lattice points of a polytope, told by their values on some linear *forms*: first the variables, then
// the left sides of the constraints. A point is `origin` plus an integer combination of `basis`, whose
// weights are its *coordinates*. It is a solution if each form that has a range lies in it.
#pragma once

#include <cstdint>
#include <vector>

#include "shared/basis_reduction.hpp"

namespace slopes::lattice {

// Ranges and values stay below this in size, so that their sums and differences fit in 64 bits.
constexpr int64_t kLargestValue = int64_t(1) << 61;

struct Polytope {
  Table<int64_t> basis;
  std::vector<int128> origin;
  std::vector<int64_t> low, high;
  std::vector<char> has_range;
  // A projection is told by the coordinates from this one on. The earlier ones do not change it.
  size_t hidden = 0;

  size_t forms() const { return basis.width; }
  size_t dimension() const { return basis.size(); }
  bool is_equation(size_t form) const { return has_range[form] && low[form] == high[form]; }

  bool is_constant(size_t form) const {
    for (size_t k = 0; k < dimension(); ++k)
      if (basis[k][form]) return false;
    return true;
  }

  // The norm in which every range runs from -1 to 1. A form without a width has no weight.
  std::vector<double> weights() const {
    std::vector<double> all(forms());
    for (size_t i = 0; i < forms(); ++i)
      if (has_range[i] && low[i] < high[i]) all[i] = 2 / double(high[i] - low[i]);
    return all;
  }

  // How far the origin lies from the middle of the form's range, with one rounding.
  double offset(size_t form) const {
    return double((Checked<int128>(origin[form]) * 2 - (int128(low[form]) + high[form])).raw) / 2;
  }

  void move_origin(int128 times, size_t k) {
    for (size_t i = 0; i < forms(); ++i)
      origin[i] = (Checked<int128>(times) * int128(basis[k][i]) + origin[i]).raw;
  }
};

}  // namespace slopes::lattice
