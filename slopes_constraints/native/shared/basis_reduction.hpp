// LLL and BKZ reduction (Lenstra, Lenstra and Lovász; Schnorr and Euchner).
//
// Both work on the triangular Gram-Schmidt factor in floats, and note their steps in a matrix of whole
// numbers. Each step is an exchange or adds a multiple of one vector to another, and is exact in that matrix.
// So the lattice stays the same however the floats round; only the quality of the basis depends on them.
#pragma once

#include "shared/control.hpp"
#include "shared/floats.hpp"
#include "shared/table.hpp"

namespace slopes {

// The Gram-Schmidt form of a weighted basis: vector k is about the sum of r[k][j] q[j], for j up to k.
struct GramSchmidt {
  Table<double> q, r;
  double sharpest = 1;  // the least ratio of a vector's orthogonal part to its length

  // The `count` vectors lie one after another, each with an entry for each weight.
  void factor(const int64_t* basis, size_t count, const std::vector<double>& weights, Ticker& tick) {
    const size_t width = weights.size();
    q.reset(width, count);
    r.reset(count, count);
    sharpest = 1;
    for (size_t k = 0; k < count; ++k) {
      tick(1 + k * width / 128);
      for (size_t i = 0; i < width; ++i) q[k][i] = double(basis[k * width + i]) * weights[i];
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

// It keeps its memory between bases, since counts and triangulations reduce very many small ones.
class BasisReduction {
 public:
  double work = 0;  // in estimated nanoseconds

  explicit BasisReduction(Ticker& tick) : tick_(tick) {}

  // Reduces in place a basis as `GramSchmidt` takes it, or throws `Overflow`. No vector passes from below
  // `barrier` to above it.
  void reduce(int64_t* basis, size_t count, const std::vector<double>& weights, size_t barrier = 0) {
    for (size_t run = 0; run < kMostRuns + 4 * count; ++run) {
      start(basis, count, weights, barrier);
      lll(0, count);
      apply_to(basis, weights.size());
      if (!has_changed_ || !(is_stale_ || form_.sharpest < kLeastSharpness)) return;
    }
  }

  // One tour of BKZ: each vector in turn becomes the shortest of its block's projection.
  void tour(int64_t* basis, size_t count, const std::vector<double>& weights, size_t barrier, size_t block) {
    start(basis, count, weights, barrier);
    for (size_t k = 0, reduced = count; k + 1 < count && !is_stale_; ++k) {
      const size_t end = std::min(k + block, k < barrier ? barrier : count);
      if (reduced < end) lll(reduced, end);
      reduced = std::max(reduced, end);
      if (!find_shorter(k, end)) continue;
      insert(k, end);
      lll(k, end);
      reduced = end;
    }
    lll(0, count);
    apply_to(basis, weights.size());
  }

 private:
  static constexpr double kLovasz = 0.99;  // an exchange must shrink a square to this share: 1 might not end
  static constexpr double kLeastSharpness = 1e-7;  // a ratio: below it, half of a float's digits are lost
  static constexpr size_t kMostRuns = 40;          // and 4 for each vector, as rounding could go in a circle
  static constexpr size_t kUnprunedBlock = 12;     // vectors: so few are cheap to enumerate in full
  static constexpr size_t kMostNodes = 1 << 22;    // of one enumeration: about 50 ms of work

  void start(const int64_t* basis, size_t count, const std::vector<double>& weights, size_t barrier) {
    count_ = count;
    barrier_ = barrier;
    has_changed_ = is_stale_ = false;
    form_.factor(basis, count, weights, tick_);
    std::swap(r_, form_.r);
    largest_.assign(count, 1);
    steps_.reset(count, count);
    for (size_t k = 0; k < count; ++k) steps_[k][k] = 1;
    work += double(count * count * (weights.size() + 40)) / 4;
  }

  void lll(size_t from, size_t end) {
    for (size_t k = std::max<size_t>(from, 1); k < end && !is_stale_;) {
      tick_(1 + k / 16);
      size_reduce(k, k - 1);
      const double before = r_[k - 1][k - 1], along = r_[k][k - 1], own = r_[k][k];
      if (k != barrier_ && along * along + own * own < kLovasz * before * before) {
        exchange(k);
        if (k > 1) --k;
      } else {
        for (size_t j = k - 1; j--;) size_reduce(k, j);
        work += double(k++);
      }
    }
  }

  void apply_to(int64_t* basis, size_t width) {
    if (!has_changed_) return;
    old_.assign(basis, basis + count_ * width);
    rounded_.assign(old_.begin(), old_.end());
    const double largest = largest_size(rounded_.data(), rounded_.size());
    for (size_t k = 0; k < count_; ++k) {
      tick_(1 + count_ * width / 128);
      // Floats hold whole numbers of this size exactly.
      if (absolute_sum(steps_[k], count_) * largest < 0x1p52) {
        sum_.assign(width, 0);
        for (size_t j = 0; j < count_; ++j)
          if (steps_[k][j] != 0) add_scaled(sum_.data(), steps_[k][j], &rounded_[j * width], width);
        for (size_t i = 0; i < width; ++i) basis[k * width + i] = int64_t(sum_[i]);
        continue;
      }
      for (size_t i = 0; i < width; ++i) {
        Checked<int128> entry;
        for (size_t j = 0; j < count_; ++j) entry += wide_product(int64_t(steps_[k][j]), old_[j * width + i]);
        basis[k * width + i] = narrowed<int64_t>(entry.raw);
      }
    }
  }

  // A little over a half, so that rounding cannot undo a step.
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
    largest_[k] += std::abs(times) * largest_[j];
    // Steps of 2^20 magnify the factor's rounding by 6 digits. The bound is loose, so it gets 4 more bits.
    if (largest_[k] > 0x1p24) {
      largest_[k] = largest_size(steps_[k], count_);
      is_stale_ |= largest_[k] > 0x1p20;
    }
    has_changed_ = true;
    work += 15 + double(count_) / 3;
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
      r_[i][k - 1] = cosine * x + sine * y;
      r_[i][k] = sine * x - cosine * y;
    }
    r_[k - 1][k - 1] = length;
    r_[k - 1][k] = 0;
    has_changed_ = true;
    work += 30 + double(count_);
  }

  // Schnorr and Euchner's enumeration in the block, with linear pruning that starts at 0.15 of the square,
  // so as not to cut the first levels too hard. The result is in `shortest_`.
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
        best = length;
        shortest_ = x;
      }
      if (++k == size) break;
      // Of a vector and its negative, only one is tried.
      if (lengths[k + 1] == 0) {
        ++x[k];
      } else {
        x[k] += step[k];
        turn[k] = -turn[k];
        step[k] = turn[k] - step[k];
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

  size_t count_ = 0, barrier_ = 0;
  Ticker& tick_;
  GramSchmidt form_;
  Table<double> r_, steps_;
  std::vector<double> largest_, shortest_, rounded_, sum_;
  std::vector<int64_t> old_;
  bool has_changed_ = false, is_stale_ = false;  // stale: the floats are too far from the basis by now
};

}  // namespace slopes
