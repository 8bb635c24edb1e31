// The lattice points of a polytope, told by their values on some linear *forms*: first the variables, then
// the left sides of the constraints. A point is `origin` plus an integer combination of `basis`, whose
// weights are its *coordinates*. It is a solution if each form that has a range lies in it.
#pragma once

#include <cstdint>
#include <vector>

#include "shared/control.hpp"
#include "shared/floats.hpp"
#include "shared/table.hpp"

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

// The Gram-Schmidt form of a weighted basis: vector k is about the sum of r[k][j] q[j], for j up to k.
struct GramSchmidt {
  Table<double> q, r;
  double sharpest = 1;  // the least ratio of a vector's orthogonal part to its length

  GramSchmidt(const Table<int64_t>& basis, const std::vector<double>& weights, size_t count, Ticker& tick)
      : q(basis.width, count), r(count, count) {
    const size_t width = basis.width;
    for (size_t k = 0; k < count; ++k) {
      tick(1 + k * width / 128);
      for (size_t i = 0; i < width; ++i) q[k][i] = double(basis[k][i]) * weights[i];
      const double length = std::sqrt(inner(q[k], q[k], width));
      take_projection(q[k], k, r[k]);
      // A part that is lost in rounding gets the size of the rounding, which keeps multipliers finite.
      r[k][k] = std::max(std::sqrt(inner(q[k], q[k], width)), 1e-15 * length + 1e-150);
      const double scale = 1 / r[k][k];
      for (size_t i = 0; i < width; ++i) q[k][i] *= scale;
      sharpest = std::min(sharpest, r[k][k] / (length + 1e-150));
    }
  }

  // Takes the parts along the first `count` directions out of the vector, and adds their sizes to `parts`.
  void take_projection(double* vector, size_t count, double* parts) const {
    for (size_t j = 0; j < count; ++j) {
      const double part = inner(vector, q[j], q.width);
      if (part != 0) add_scaled(vector, -part, q[j], q.width);
      parts[j] += part;
    }
  }
};

}  // namespace slopes::lattice
