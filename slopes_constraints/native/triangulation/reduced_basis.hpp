// LLL reduction of a small square integer basis. Floats choose the steps, and each step is exact and
// unimodular. So rounding can make the result longer than it might be, but never another lattice.
#pragma once

#include <cmath>

#include "shared/allowance.hpp"
#include "shared/table.hpp"

namespace slopes {

class ReducedBasis {
 protected:
  ReducedBasis(size_t dimension, Allowance& allowance)
      : dimension_(dimension),
        allowance_(allowance),
        basis_(dimension, dimension),
        orthogonal_(dimension, dimension),
        norms_(dimension) {}

  int64_t* vector(size_t k) { return exact_basis_ + k * dimension_; }

  double inner_product(const double* a, const double* b) const {
    double sum = 0;
    for (size_t i = 0; i < dimension_; ++i) sum += a[i] * b[i];
    return sum;
  }

  void subtract_multiple(double* a, double times, const double* b) const {
    for (size_t i = 0; i < dimension_; ++i) a[i] -= times * b[i];
  }

  static int64_t round_checked(double value) {
    if (!(std::abs(value) < 4e18)) overflow();
    return int64_t(value + (value < 0 ? -0.5 : 0.5));
  }

  // Size-reduces vector k, and computes its part orthogonal to the earlier ones.
  void orthogonalise(size_t k) {
    allowance_.spend(20 + 4 * dimension_ * (k + 1));
    std::copy_n(vector(k), dimension_, basis_[k]);
    for (size_t j = k; j--;) {
      const int64_t times = round_checked(inner_product(basis_[k], orthogonal_[j]) / norms_[j]);
      for (size_t i = 0; times && i < dimension_; ++i) {
        basis_[k][i] = double(vector(k)[i] = narrowed<int64_t>(vector(k)[i] - int128(times) * vector(j)[i]));
      }
    }
    std::copy_n(basis_[k], dimension_, orthogonal_[k]);
    for (size_t j = 0; j < k; ++j) {
      subtract_multiple(orthogonal_[k], inner_product(orthogonal_[k], orthogonal_[j]) / norms_[j],
                        orthogonal_[j]);
    }
    norms_[k] = std::max(inner_product(orthogonal_[k], orthogonal_[k]), 1e-9);
  }

  // Reduces the rows in place.
  void lll_reduce(int64_t* rows) {
    exact_basis_ = rows;
    // Rounding could make the exchanges go round in a circle.
    size_t exchanges_left = 200 * dimension_ * dimension_;
    for (size_t k = 0; k < dimension_;) {
      orthogonalise(k);
      const double along = k ? inner_product(basis_[k], orthogonal_[k - 1]) / norms_[k - 1] : 0;
      if (k && exchanges_left && norms_[k] < (0.8 - along * along) * norms_[k - 1]) {
        std::swap_ranges(vector(k), vector(k) + dimension_, vector(k - 1));
        --k, --exchanges_left;
      } else {
        ++k;
      }
    }
  }

  size_t dimension_;
  Allowance& allowance_;
  int64_t* exact_basis_ = nullptr;
  Table<double> basis_, orthogonal_;  // `exact_basis_` in floats, and its Gram-Schmidt vectors
  std::vector<double> norms_;         // the squared lengths of `orthogonal_`
};

}  // namespace slopes
