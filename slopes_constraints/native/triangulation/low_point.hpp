// Looks for a lattice point near the apex of a simplex.
//
// Subdividing a simplex at a point multiplies its determinant by the sum of the point's barycentric
// coordinates. Floats guide the search, through an LLL-reduced basis and Babai's nearest plane. The point
// itself is computed and checked in integers, and missing the best one costs only time.
#pragma once

#include <cmath>
#include <numeric>

#include "shared/allowance.hpp"
#include "triangulation/simplex.hpp"

namespace slopes {

class LowPointSearch {
 public:
  std::vector<int64_t> best;  // the coordinates of the point that was found

  LowPointSearch(size_t dimension, Allowance& allowance)
      : best(dimension),
        size_(dimension),
        allowance_(allowance),
        basis_(size_, size_),
        orthogonal_(size_, size_),
        norms_(size_),
        sums_(size_),
        point_(size_),
        times_(size_),
        exact_(size_) {}

  // Looks for a point of the parallelepiped whose coordinates add up to less than `share` of the determinant.
  // The simplex carries the reduced basis after its adjugate, so that its parts start from it.
  bool find(Simplex& simplex, double share) {
    std::vector<int64_t>& entries = simplex.points.entries;
    if (entries.size() == size_ * size_) {
      entries.resize(2 * size_ * size_);
      std::copy_n(simplex.points[0], size_ * size_, simplex.points[size_]);
    }
    vectors_ = simplex.points[size_], determinant_ = simplex.determinant;
    reduce();
    const double volume = double(determinant_), limit = share * volume;
    least_ = limit;
    search_near(0);
    // A simplex with this sum holds one lattice point on average.
    double product = 1 / volume;
    for (size_t k = 2; k <= size_; ++k) product *= double(k);
    const double expected = std::pow(product, 1 / double(size_)) * volume;
    for (double sum = std::min(0.8 * expected, 0.7 * limit); sum < least_; sum *= 1.25) search_near(sum);
    return least_ < limit;
  }

 private:
  int64_t* vector(size_t k) { return vectors_ + k * size_; }

  double inner(const double* a, const double* b) const {
    double sum = 0;
    for (size_t i = 0; i < size_; ++i) sum += a[i] * b[i];
    return sum;
  }

  void subtract(double* a, double times, const double* b) const {
    for (size_t i = 0; i < size_; ++i) a[i] -= times * b[i];
  }

  static int64_t nearest(double value) {
    if (!(std::abs(value) < 4e18)) overflow();
    return int64_t(value + (value < 0 ? -0.5 : 0.5));
  }

  // Size-reduces vector k, and computes its part orthogonal to the earlier ones.
  void orthogonalise(size_t k) {
    allowance_.spend(20 + 4 * size_ * (k + 1));
    std::copy_n(vector(k), size_, basis_[k]);
    for (size_t j = k; j--;) {
      const int64_t times = nearest(inner(basis_[k], orthogonal_[j]) / norms_[j]);
      for (size_t i = 0; times && i < size_; ++i) {
        basis_[k][i] = double(vector(k)[i] = narrowed<int64_t>(vector(k)[i] - int128(times) * vector(j)[i]));
      }
    }
    std::copy_n(basis_[k], size_, orthogonal_[k]);
    for (size_t j = 0; j < k; ++j) {
      subtract(orthogonal_[k], inner(orthogonal_[k], orthogonal_[j]) / norms_[j], orthogonal_[j]);
    }
    norms_[k] = std::max(inner(orthogonal_[k], orthogonal_[k]), 1e-9);
  }

  void reduce() {
    // Rounding could make the exchanges go round in a circle.
    size_t exchanges_left = 200 * size_ * size_;
    for (size_t k = 0; k < size_;) {
      orthogonalise(k);
      const double along = k ? inner(basis_[k], orthogonal_[k - 1]) / norms_[k - 1] : 0;
      if (k && exchanges_left && norms_[k] < (0.8 - along * along) * norms_[k - 1]) {
        std::swap_ranges(vector(k), vector(k) + size_, vector(k - 1));
        --k, --exchanges_left;
      } else {
        ++k;
      }
    }
    for (size_t k = 0; k < size_; ++k) sums_[k] = std::accumulate(basis_[k], basis_[k] + size_, 0.0);
  }

  // Tries the lattice point nearest to the centre of the section with this sum, and those within two steps.
  void search_near(double sum) {
    allowance_.spend(20 * size_ * size_);
    std::fill(point_.begin(), point_.end(), sum / double(size_));
    for (size_t k = size_; k--;) {
      times_[k] = nearest(inner(point_.data(), orthogonal_[k]) / norms_[k]);
      subtract(point_.data(), double(times_[k]), basis_[k]);
    }
    for (double& entry : point_) entry = sum / double(size_) - entry;
    const double centre = std::accumulate(point_.begin(), point_.end(), 0.0);
    try_steps(centre, 0, 0, 0, 0);
    for (size_t k = 0; k < size_; ++k) {
      for (int sign : {1, -1}) {
        try_steps(centre, k, sign, 0, 0);
        for (size_t j = 0; j < k; ++j) try_steps(centre, k, sign, j, 1), try_steps(centre, k, sign, j, -1);
      }
    }
  }

  void try_steps(double centre, size_t k, int along_k, size_t j, int along_j) {
    const double sum = centre + along_k * sums_[k] + along_j * sums_[j];
    double lowest = std::min(sum - 1, least_ - sum - 1);
    for (size_t i = 0; i < size_; ++i) {
      lowest = std::min(lowest, point_[i] + along_k * basis_[k][i] + along_j * basis_[j][i]);
    }
    if (lowest < -0.5 - 1e-12 * least_) return;
    int128 total = 0;
    for (size_t i = 0; i < size_; ++i) {
      Checked<int128> entry = int128(along_k) * vector(k)[i] + int128(along_j) * vector(j)[i];
      for (size_t row = 0; row < size_; ++row) entry += wide_product(times_[row], vector(row)[i]);
      if (entry.raw < 0 || entry.raw >= determinant_) return;
      total += exact_[i] = int64_t(entry.raw);
    }
    if (total && double(total) < least_) least_ = double(total), best = exact_;
  }

  size_t size_;
  Allowance& allowance_;
  int64_t* vectors_ = nullptr;
  int64_t determinant_ = 0;
  double least_ = 0;
  Table<double> basis_, orthogonal_;
  std::vector<double> norms_, sums_, point_;
  std::vector<int64_t> times_, exact_;
};

}  // namespace slopes
