// A fitted polytope as the searches see it, with a proved bound on each coordinate of every solution.
//
// Those bounds do two jobs. They show that no value overflows in a search, which then needs no checks. And
// they turn the rounding errors of floats into margins: a cut only has to be right for solutions.
#pragma once

#include "lattice/polytope.hpp"
#include "shared/cursor.hpp"

namespace slopes::lattice {

// From `first` to `last`, both included.
struct Range {
  int64_t first, last;

  bool is_empty() const { return first > last; }
  int64_t size() const { return is_empty() ? 0 : last - first + 1; }
};

class Frame {
 public:
  size_t dimension, forms, hidden;
  Table<int64_t> basis;
  std::vector<int64_t> origin, low, high;
  // The forms that have a range and are not constant. Each is scaled to run from -1 to 1, and `centre` and
  // `scaled` hold the origin and the basis on them.
  std::vector<size_t> active;
  std::vector<double> centre;
  Table<double> scaled, directions;  // `directions` is about orthonormal
  std::vector<double> reach;         // no solution has a coordinate that is larger in size

  // Throws `Overflow` if the bounds cannot be proved, or are too large.
  Frame(const Polytope& polytope, Ticker& tick)
      : dimension(polytope.dimension()),
        forms(polytope.forms()),
        hidden(polytope.hidden),
        basis(polytope.basis),
        low(polytope.low),
        high(polytope.high) {
    const std::vector<double> weights = polytope.weights();
    for (size_t i = 0; i < forms; ++i) {
      origin.push_back(narrowed<int64_t>(polytope.origin[i]));
      if (weights[i] <= 0) continue;
      active.push_back(i);
      centre.push_back(polytope.offset(i) * weights[i]);
    }
    if (active.size() < dimension) overflow();
    GramSchmidt form;
    form.factor(basis[0], dimension, weights, tick);
    scaled = directions = Table<double>(active.size(), dimension);
    for (size_t k = 0; k < dimension; ++k) {
      for (size_t a = 0; a < active.size(); ++a) {
        scaled[k][a] = double(basis[k][active[a]]) * weights[active[a]];
        directions[k][a] = form.q[k][active[a]];
      }
    }
    prove_reach(form.r, tick);
    for (size_t i = 0; i < forms; ++i) {
      double most = std::abs(double(origin[i]));
      for (size_t k = 0; k < dimension; ++k) most += std::abs(double(basis[k][i])) * (reach[k] + 1);
      if (!(most < double(kLargestValue))) overflow();
    }
  }

  Range widest_range(size_t k) const { return {-int64_t(reach[k]), int64_t(reach[k])}; }

 private:
  // Let B be `scaled`, c `centre`, and X any matrix near a left inverse of B. A solution z has v = c + Bz
  // within the cube, and z = X(v - c) + (I - XB)z. The first term is at most g in size. If the rows of
  // I - XB, measured in units of g, add up to at most t < 1, then |z| <= g / (1 - t).
  void prove_reach(const Table<double>& r, Ticker& tick) {
    const size_t width = active.size();
    const double rounding = rounding_of(width + dimension), far = largest_size(centre.data(), width);
    Table<double> inverse = directions;
    std::vector<double> sums(dimension), sizes(dimension);
    reach.resize(dimension);
    for (size_t k = dimension; k--;) {
      tick(1 + dimension * width / 128);
      for (size_t j = k + 1; j < dimension; ++j) add_scaled(inverse[k], -r[j][k], inverse[j], width);
      for (size_t a = 0; a < width; ++a) inverse[k][a] /= r[k][k];
      sums[k] = absolute_sum(inverse[k], width);
      sizes[k] = largest_size(scaled[k], width);
      reach[k] = sums[k] * (1 + rounding * (1 + far)) + std::abs(inner(inverse[k], centre.data(), width));
    }
    constexpr double kMostError = 1.0 / 1024;
    for (size_t k = 0; k < dimension; ++k) {
      tick(1 + dimension * width / 128);
      double error = 0;
      for (size_t j = 0; j < dimension; ++j) {
        const double entry = double(j == k) - inner(inverse[k], scaled[j], width);
        error += (std::abs(entry) + rounding * sums[k] * sizes[j]) * reach[j];
      }
      if (!(error < kMostError * reach[k] && reach[k] < 0x1p50)) overflow();
    }
    for (double& most : reach) most *= 1 + 2 * kMostError;
  }
};

// What a search is to give: the values of the first `width` forms. It may minimise the last form.
struct Wanted {
  size_t width;
  bool minimises;
};

}  // namespace slopes::lattice
