// Looks for a *low point* of a simplex: a lattice point in it near the apex, at which to subdivide it.
//
// Subdividing a simplex at a point multiplies its determinant by the sum of the point's barycentric
// coordinates. Floats guide the search, through an LLL-reduced basis and Babai's nearest plane. The point
// itself is computed and checked in integers, and missing the best one costs only time.
#pragma once

#include <cmath>
#include <numeric>
#include <utility>

#include "shared/allowance.hpp"
#include "shared/basis_reduction.hpp"
#include "triangulation/simplex.hpp"

namespace slopes {

class LowPointSearch {
 public:
  std::vector<int64_t> best;  // the coordinates of the point that was found

  LowPointSearch(size_t dimension, Allowance& allowance)
      : best(dimension),
        dimension_(dimension),
        allowance_(allowance),
        reduction_(allowance.ticker()),
        basis_(dimension),
        weights_(dimension, 1),
        sums_(dimension_),
        point_(dimension_),
        times_(dimension_),
        candidate_(dimension_) {}

  // Looks for a point of the parallelepiped whose coordinates add up to less than `share` of the determinant.
  // The simplex carries the reduced basis after its adjugate, so that its parts start from it.
  bool find(Simplex& simplex, double share) {
    std::vector<int64_t>& entries = simplex.points.entries;
    if (entries.size() == dimension_ * dimension_) {
      entries.resize(2 * dimension_ * dimension_);
      std::copy_n(simplex.points[0], dimension_ * dimension_, simplex.points[dimension_]);
    }
    determinant_ = simplex.determinant;
    int64_t* const rows = simplex.points[dimension_];
    reduction_.reduce(rows, dimension_, weights_);
    allowance_.spend(size_t(std::exchange(reduction_.work, 0)));
    exact_basis_ = rows;
    basis_.entries.assign(rows, rows + dimension_ * dimension_);
    form_.factor(rows, dimension_, weights_, allowance_.ticker());
    for (size_t k = 0; k < dimension_; ++k)
      sums_[k] = std::accumulate(basis_[k], basis_[k] + dimension_, 0.0);
    const double volume = double(determinant_), limit = share * volume;
    best_sum_ = limit;
    search_near(0);
    // A simplex with this sum holds one lattice point on average. The search starts a little below it and
    // the limit, and rises by a quarter at a time, so that it meets low points first.
    double product = 1 / volume;
    for (size_t k = 2; k <= dimension_; ++k) product *= double(k);
    const double expected = std::pow(product, 1 / double(dimension_)) * volume;
    for (double sum = std::min(0.8 * expected, 0.7 * limit); sum < best_sum_; sum *= 1.25) search_near(sum);
    return best_sum_ < limit;
  }

 private:
  const int64_t* vector(size_t k) const { return exact_basis_ + k * dimension_; }

  // Tries the lattice point nearest to the centre of the section with this sum, and those within two steps.
  void search_near(double sum) {
    allowance_.spend(20 * dimension_ * dimension_);
    std::fill(point_.begin(), point_.end(), sum / double(dimension_));
    for (size_t k = dimension_; k--;) {
      const double times = inner(point_.data(), form_.q[k], dimension_) / form_.r[k][k];
      if (!(std::abs(times) < 0x1p62)) overflow();
      times_[k] = int64_t(times + std::copysign(0.5, times));
      add_scaled(point_.data(), -double(times_[k]), basis_[k], dimension_);
    }
    for (double& entry : point_) entry = sum / double(dimension_) - entry;
    const double centre = std::accumulate(point_.begin(), point_.end(), 0.0);
    try_steps(centre, 0, 0, 0, 0);
    for (size_t k = 0; k < dimension_; ++k) {
      for (int sign : {1, -1}) {
        try_steps(centre, k, sign, 0, 0);
        for (size_t j = 0; j < k; ++j) {
          try_steps(centre, k, sign, j, 1);
          try_steps(centre, k, sign, j, -1);
        }
      }
    }
  }

  // Tries `point_` plus `along_k` times basis vector k and `along_j` times vector j. `centre` is the sum of
  // `point_`'s coordinates. Floats discard most tries, and the rest are computed exactly.
  void try_steps(double centre, size_t k, int along_k, size_t j, int along_j) {
    const double sum = centre + along_k * sums_[k] + along_j * sums_[j];
    double lowest = std::min(sum - 1, best_sum_ - sum - 1);
    for (size_t i = 0; i < dimension_; ++i) {
      lowest = std::min(lowest, point_[i] + along_k * basis_[k][i] + along_j * basis_[j][i]);
    }
    if (lowest < -0.5 - 1e-12 * best_sum_) return;
    int128 total = 0;
    for (size_t i = 0; i < dimension_; ++i) {
      Checked<int128> entry = int128(along_k) * vector(k)[i] + int128(along_j) * vector(j)[i];
      for (size_t row = 0; row < dimension_; ++row) entry += wide_product(times_[row], vector(row)[i]);
      if (entry.raw < 0 || entry.raw >= determinant_) return;
      candidate_[i] = int64_t(entry.raw);
      total += candidate_[i];
    }
    if (!total || double(total) >= best_sum_) return;
    best_sum_ = double(total);
    best = candidate_;
  }

  size_t dimension_;
  Allowance& allowance_;
  BasisReduction reduction_;
  const int64_t* exact_basis_ = nullptr;
  Table<double> basis_;  // the same in floats
  GramSchmidt form_;
  std::vector<double> weights_;
  int64_t determinant_ = 0;
  double best_sum_ = 0;
  std::vector<double> sums_, point_;        // the coordinate sums of `basis_`, and the nearest-plane point
  std::vector<int64_t> times_, candidate_;  // `times_` writes that point in the basis
};

}  // namespace slopes
