// LLL and BKZ reduction (Lenstra, Lenstra and Lovász; Schnorr and Euchner).
//
// Both work on the triangular Gram-Schmidt factor in floats, and note their steps in a matrix of whole
// numbers. Each step is an exchange or adds a multiple of one vector to another, and is exact in that matrix.
// So the lattice stays the same however the floats round; only the quality of the basis depends on them.
#pragma once

#include <numeric>

#include "lattice/polytope.hpp"

namespace slopes::lattice {

class Reduction {
 public:
  double work = 0;  // in estimated nanoseconds

  // It reduces the first `count` vectors, and none passes from below `barrier` to above it.
  Reduction(const Table<int64_t>& basis, const std::vector<double>& weights, size_t count, size_t barrier,
            Ticker& tick)
      : count_(count), barrier_(barrier), tick_(tick), steps_(count, count), largest_(count, 1) {
    GramSchmidt form(basis, weights, count, tick);
    r_ = std::move(form.r), sharpest_ = form.sharpest;
    for (size_t k = 0; k < count; ++k) steps_[k][k] = 1;
    work = double(count * count * (basis.width + 40)) / 4;
  }

  // Whether the floats are too far from the basis by now for the result to be trusted to be reduced.
  bool needs_another_run() const { return has_changed_ && (is_stale_ || sharpest_ < 1e-7); }

  void lll(size_t from, size_t end) {
    for (size_t k = std::max<size_t>(from, 1); k < end && !is_stale_;) {
      tick_(1 + k / 16);
      size_reduce(k, k - 1);
      const double before = r_[k - 1][k - 1], along = r_[k][k - 1], own = r_[k][k];
      if (k != barrier_ && along * along + own * own < kLovasz * before * before) {
        exchange(k);
        k -= k > 1;
      } else {
        for (size_t j = k - 1; j--;) size_reduce(k, j);
        work += double(k++);
      }
    }
  }

  // One tour of BKZ: each vector in turn becomes the shortest of its block's projection.
  void tour(size_t block) {
    for (size_t k = 0, reduced = count_; k + 1 < count_ && !is_stale_; ++k) {
      const size_t end = std::min(k + block, k < barrier_ ? barrier_ : count_);
      if (reduced < end) lll(reduced, end), reduced = end;
      if (!find_shorter(k, end)) continue;
      insert(k, end);
      lll(k, reduced = end);
    }
    lll(0, count_);
  }

  void apply_to(Table<int64_t>& basis) {
    if (!has_changed_) return;
    const size_t width = basis.width;
    const std::vector<int64_t> old(basis[0], basis[count_]);
    const std::vector<double> rounded(old.begin(), old.end());
    const double largest = largest_size(rounded.data(), rounded.size());
    std::vector<double> sum(width);
    for (size_t k = 0; k < count_; ++k) {
      tick_(1 + count_ * width / 128);
      // Floats hold whole numbers of this size exactly.
      if (absolute_sum(steps_[k], count_) * largest < 0x1p52) {
        std::fill(sum.begin(), sum.end(), 0);
        for (size_t j = 0; j < count_; ++j)
          if (steps_[k][j] != 0) add_scaled(sum.data(), steps_[k][j], &rounded[j * width], width);
        for (size_t i = 0; i < width; ++i) basis[k][i] = int64_t(sum[i]);
        continue;
      }
      for (size_t i = 0; i < width; ++i) {
        Checked<int128> entry;
        for (size_t j = 0; j < count_; ++j) entry += wide_product(int64_t(steps_[k][j]), old[j * width + i]);
        basis[k][i] = narrowed<int64_t>(entry.raw);
      }
    }
  }

 private:
  static constexpr double kLovasz = 0.99;
  static constexpr size_t kUnprunedBlock = 12;

  void size_reduce(size_t k, size_t j) {
    if (std::abs(r_[k][j]) > 0.51 * r_[j][j]) add_multiple(k, -std::rint(r_[k][j] / r_[j][j]), j);
  }

  // Adds a multiple of vector j to the later vector k. `largest_` bounds each row of `steps_`, so that the
  // multiple can be kept small enough to be exact.
  void add_multiple(size_t k, double times, size_t j) {
    if (!(largest_[k] + std::abs(times) * largest_[j] < 0x1p51)) {
      is_stale_ = true;
      times = std::copysign(std::floor(std::max(0.0, 0x1p51 - largest_[k]) / largest_[j]), times);
    }
    add_scaled(r_[k], times, r_[j], j + 1);
    add_scaled(steps_[k], times, steps_[j], count_);
    if ((largest_[k] += std::abs(times) * largest_[j]) > 0x1p24) {
      largest_[k] = largest_size(steps_[k], count_);
      is_stale_ |= largest_[k] > 0x1p20;
    }
    has_changed_ = true, work += 15 + double(count_) / 3;
  }

  // Exchanges vectors k - 1 and k. A rotation makes the factor triangular again.
  void exchange(size_t k) {
    std::swap_ranges(r_[k], r_[k] + k + 1, r_[k - 1]);
    std::swap_ranges(steps_[k], steps_[k] + count_, steps_[k - 1]);
    std::swap(largest_[k], largest_[k - 1]);
    const double a = r_[k - 1][k - 1], b = r_[k - 1][k], length = std::sqrt(a * a + b * b);
    const double cosine = a / length, sine = b / length;
    for (size_t i = k; i < count_; ++i) {
      const double x = r_[i][k - 1], y = r_[i][k];
      r_[i][k - 1] = cosine * x + sine * y, r_[i][k] = sine * x - cosine * y;
    }
    r_[k - 1][k - 1] = length, r_[k - 1][k] = 0;
    has_changed_ = true, work += 30 + double(count_);
  }

  // Schnorr and Euchner's enumeration in the block, with linear pruning. The result is in `shortest_`.
  bool find_shorter(size_t first, size_t end) {
    const size_t size = end - first;
    if (size < 3) return false;
    Table<double> slopes(size, size), centres(size, size + 1);
    std::vector<double> squares(size), shares(size), lengths(size + 1), x(size), step(size), turn(size);
    for (size_t k = 0; k < size; ++k) {
      const double* row = r_[first + k] + first;
      squares[k] = row[k] * row[k];
      shares[k] = size <= kUnprunedBlock ? 1 : std::min(1.0, 0.15 + double(size - k) / double(size));
      for (size_t j = 0; j < k; ++j) slopes[k][j] = -row[j] / r_[first + j][first + j];
    }
    double best = kLovasz * squares[0];
    shortest_.clear();
    x[0] = 1;
    for (size_t k = 0, nodes = 0; k < size && nodes < kMostNodes; ++nodes) {
      const double away = x[k] - centres[k + 1][k], length = lengths[k + 1] + away * away * squares[k];
      work += 12;
      tick_();
      if (length < best * shares[k]) {
        if (k) {
          lengths[k] = length;
          for (size_t j = 0; j < k; ++j) centres[k][j] = centres[k + 1][j] + x[k] * slopes[k][j];
          --k;
          x[k] = std::rint(centres[k + 1][k]);
          step[k] = turn[k] = centres[k + 1][k] < x[k] ? -1 : 1;
          continue;
        }
        best = length, shortest_ = x;
      }
      if (++k == size) break;
      // Of a vector and its negative, only one is tried.
      if (lengths[k + 1] == 0) {
        ++x[k];
      } else {
        x[k] += step[k], turn[k] = -turn[k], step[k] = turn[k] - step[k];
      }
    }
    return !shortest_.empty();
  }

  // Makes the combination `shortest_` the block's first vector, by Euclid's algorithm on its weights.
  void insert(size_t first, size_t end) {
    for (size_t k = end - first - 1; k > 0; --k) {
      while (shortest_[k] != 0) {
        const double times = std::rint(shortest_[k - 1] / shortest_[k]);
        if (times != 0) add_multiple(first + k, times, first + k - 1);
        shortest_[k - 1] -= times * shortest_[k];
        exchange(first + k);
        std::swap(shortest_[k - 1], shortest_[k]);
      }
    }
  }

  static constexpr size_t kMostNodes = 1 << 22;

  size_t count_, barrier_;
  Ticker& tick_;
  Table<double> r_, steps_;
  std::vector<double> largest_, shortest_;
  double sharpest_ = 1;
  bool has_changed_ = false, is_stale_ = false;
};

}  // namespace slopes::lattice
