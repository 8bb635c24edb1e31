// The lattice points of a simplex's half-open parallelepiped, a batch at a time.
//
// Their coordinates form a group under addition modulo the determinant, which the rows of the adjugate
// generate. A batch is a fixed table of group elements plus one offset, so a point costs one addition and one
// conditional subtraction in each coordinate.
#pragma once

#include <array>
#include <type_traits>
#include <utility>

#include "triangulation/subdivision.hpp"

namespace slopes {

template <class T>
class Parallelepiped {
 public:
  using Word = std::make_unsigned_t<T>;
  static constexpr size_t kBatch = 1024;
  static constexpr size_t kStride = kBatch + 16;  // so that the coordinates do not share cache sets

  explicit Parallelepiped(size_t dimension)
      : dimension_(dimension),
        steps_(dimension_),
        table_(kStride, dimension_),
        batch_(kStride, dimension_),
        offset_(dimension_) {}

  // The determinant must fit in T.
  void reset(const Simplex& simplex, Truncation truncation) {
    modulus_ = simplex.determinant;
    find_steps(simplex, truncation);
    fill_table();
  }

  uint64_t batches() const { return batches_; }

  // Makes a batch, and returns its number of points.
  size_t make_batch(uint64_t number) {
    std::fill(offset_.begin(), offset_.end(), 0);
    size_t count = table_size_;
    for (size_t k = partial_step_; k < counts_.size(); ++k) {
      const uint64_t stride = k == partial_step_ ? multiples_in_table_ : 1,
                     places = (counts_[k] + stride - 1) / stride;
      const uint64_t times = number % places * stride;
      number /= places;
      if (k == partial_step_)
        count = table_size_ / multiples_in_table_ * std::min(multiples_in_table_, counts_[k] - times);
      for (size_t i = 0; times && i < dimension_; ++i)
        offset_[i] = (offset_[i] + multiply_mod(times, steps_[k][i])) % modulus_;
    }
    for (size_t i = 0; i < dimension_; ++i) add_mod(table_[i], Word(offset_[i]), count, batch_[i]);
    return count;
  }

  // One coordinate of every point in the batch.
  const Word* coordinates(size_t position) const { return batch_[position]; }

 private:
  uint64_t multiply_mod(uint64_t a, uint64_t b) const {
    return (a | b) >> 32 ? uint64_t(uint128(a) * b % modulus_) : a * b % modulus_;
  }

  void add_mod(const Word* __restrict from, Word step, size_t count, Word* __restrict to) const {
    const Word modulus = Word(modulus_);
    for (size_t k = 0; k < count; ++k) {
      const Word sum = from[k] + step;
      to[k] = std::min<Word>(sum, sum - modulus);  // the difference wraps round when it is negative
    }
  }

  // Finds steps such that each element is, in exactly one way, a sum over k of fewer than `counts_[k]` times
  // step k. Their coordinates form an echelon form modulo the determinant. Under a truncation, the first step
  // raises the truncated coordinate, and its count stops at the bound.
  void find_steps(const Simplex& simplex, Truncation truncation) {
    steps_.entries.clear(), counts_.clear();
    rows_ = simplex.points;
    rows_.entries.resize(dimension_ * dimension_);
    for (int64_t& entry : rows_.entries) {
      if ((entry %= int64_t(modulus_)) < 0) entry += modulus_;
    }
    const bool is_truncated = uint64_t(truncation.most) + 1 < modulus_;
    for (uint64_t left = modulus_, turn = 0; left > 1; ++turn) {
      const size_t position = (truncation.position + turn) % dimension_;
      const bool rises = is_truncated && !turn;
      const uint64_t order = split_off_step(position, left, rises);
      left /= order;
      if (order > 1) counts_.push_back(rises ? uint64_t(truncation.most) / (modulus_ / order) + 1 : order);
    }
  }

  // Leaves `rows_` generating the subgroup that is zero at `position`, and returns its index. If that is not
  // 1, appends a step that reaches the other cosets; with `rises`, in the order of that coordinate.
  uint64_t split_off_step(size_t position, uint64_t group_size, bool rises) {
    int64_t* step = rows_[0];
    auto order = [&] { return modulus_ / uint64_t(greatest_common_divisor(modulus_, step[position])); };
    // Euclid's algorithm on whole rows. Once the step alone reaches every element, the other rows are not
    // needed.
    for (size_t j = 1; j < dimension_ && order() < group_size; ++j) {
      int64_t* other = rows_[j];
      if (!other[position]) continue;
      const auto [a, b, c, d] = euclid(step[position], other[position]);
      for (size_t i = 0; i < dimension_; ++i) {
        const uint64_t first = step[i], second = other[i];
        step[i] = (multiply_mod(a, first) + multiply_mod(b, second)) % modulus_;
        other[i] = (multiply_mod(c, first) + multiply_mod(d, second)) % modulus_;
      }
    }
    const uint64_t index = order();
    if (index == 1) return index;
    steps_.append(step);
    if (rises) {
      // The least positive value of the coordinate. A multiple with that value reaches the same cosets.
      const uint64_t times = euclid(step[position], modulus_)[0];
      for (size_t i = 0; i < dimension_; ++i) steps_[steps_.size() - 1][i] = multiply_mod(times, step[i]);
    }
    for (size_t i = 0; i < dimension_; ++i) step[i] = multiply_mod(index, step[i]);
    return index;
  }

  // Returns a unimodular matrix, by rows and modulo the determinant, that takes (x, y) to (their gcd, 0).
  std::array<uint64_t, 4> euclid(int64_t x, int64_t y) const {
    int64_t a = 1, b = 0, c = 0, d = 1;  // none outgrows x and y
    while (y) {
      const int64_t quotient = x / y;
      x = std::exchange(y, x - quotient * y);
      a = std::exchange(c, a - quotient * c);
      b = std::exchange(d, b - quotient * d);
    }
    auto residue = [&](int64_t entry) { return uint64_t(entry < 0 ? entry + int64_t(modulus_) : entry); };
    return {residue(a), residue(b), residue(c), residue(d)};
  }

  // The table takes the first steps whole, and the first `multiples_in_table_` multiples of the step at
  // `partial_step_`.
  void fill_table() {
    for (size_t i = 0; i < dimension_; ++i) table_[i][0] = 0;
    table_size_ = 1, batches_ = 1;
    for (partial_step_ = 0; partial_step_ < counts_.size(); ++partial_step_) {
      multiples_in_table_ = std::min<uint64_t>(counts_[partial_step_], kBatch / table_size_);
      const size_t wanted = table_size_ * multiples_in_table_;
      for (size_t i = 0; i < dimension_; ++i) {
        uint64_t step = steps_[partial_step_][i];
        for (size_t done = table_size_; done < wanted; done *= 2) {
          add_mod(table_[i], Word(step), std::min(done, wanted - done), table_[i] + done);
          step = std::min(2 * step, 2 * step - modulus_);
        }
      }
      table_size_ = wanted;
      if (multiples_in_table_ < counts_[partial_step_]) break;
    }
    for (size_t k = partial_step_; k < counts_.size(); ++k) {
      batches_ *=
          k == partial_step_ ? (counts_[k] + multiples_in_table_ - 1) / multiples_in_table_ : counts_[k];
    }
  }

  size_t dimension_, partial_step_ = 0, table_size_ = 0;
  uint64_t modulus_ = 1, multiples_in_table_ = 0, batches_ = 0;
  Table<int64_t> rows_, steps_;
  std::vector<uint64_t> counts_;
  Table<Word> table_, batch_;
  std::vector<uint64_t> offset_;
};

}  // namespace slopes
