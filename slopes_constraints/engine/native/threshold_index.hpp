// The minimality test's index: for each column and threshold, the set of rows that reach it.
//
// "Which rows lie below this point?" is then one AND per column for 512 rows. Thresholds are exact for
// small values and spaced geometrically above, so a row that the index lets through is checked again.
#pragma once

#include <algorithm>
#include <vector>

#include "checked.hpp"
#include "mask.hpp"

namespace slopes {

constexpr int kOctaveBits = 3;
constexpr int kExactBits = 5;
constexpr uint32_t kExactLevels = 1 << kExactBits;

// The number of thresholds that a nonnegative value reaches. It never decreases as the value grows.
template <class T>
uint32_t level(T value) {
  if (value < T(kExactLevels)) return uint32_t(value);
  int octave = 63 - __builtin_clzll(uint64_t(value) | 1);
  if constexpr (sizeof(T) > 8) {
    if (value >> 64) octave = 127 - __builtin_clzll(uint64_t(value >> 64));
  }
  return kExactLevels + (uint32_t(octave - kExactBits - 1) << kOctaveBits) +
         uint32_t(value >> (octave - kOctaveBits));
}

class ThresholdIndex {
 public:
  static constexpr size_t kNone = ~size_t(0);

  explicit ThresholdIndex(size_t columns) : first_(columns), empty_(columns), highest_(columns, 0) {
    lay_out();
  }

  size_t size() const { return size_; }
  size_t blocks() const { return (size_ + kBlock - 1) / kBlock; }

  // A block's masks. The one at 0 holds all its rows.
  const Mask* block(size_t number) const { return &masks_[number * stride_]; }

  // Where a block keeps its rows of at least this level, which is 1 or more.
  uint32_t slot(size_t column, uint32_t at_least) const {
    return std::min(first_[column] + at_least, empty_[column]);
  }
  uint32_t highest(size_t column) const { return highest_[column]; }

  // Appends the row whose entries are value(0), value(1), ...
  template <class Value>
  void add(const Value& value) {
    bool fits = true;
    for (size_t j = 0; j < first_.size(); ++j) {
      highest_[j] = std::max(highest_[j], level(value(j)));
      fits &= first_[j] + highest_[j] < empty_[j];
    }
    if (!fits) lay_out();
    if (size_ % kBlock == 0) masks_.resize(masks_.size() + stride_);
    Mask* masks = &masks_[size_ / kBlock * stride_];
    const size_t word = size_ % kBlock / 64;
    const uint64_t bit = uint64_t(1) << size_ % 64;
    masks[0].word[word] |= bit;
    for (size_t j = 0; j < first_.size(); ++j) {
      Mask* column = masks + first_[j];
      for (uint32_t reached = level(value(j)); reached; --reached) column[reached].word[word] |= bit;
    }
    ++size_;
  }

  // Returns the first row, in the first `block_count` blocks, that is in none of the slots and that
  // `confirm` accepts; or kNone.
  template <class Isa, class Confirm>
  size_t first_outside(const uint32_t* slots, size_t count, size_t block_count,
                       const Confirm& confirm) const {
    for (size_t number = 0; number < block_count; ++number) {
      const Mask* masks = block(number);
      Bits<Isa> left(masks[0]);
      size_t i = 0;
      bool some = true;
      for (; some && i + 8 <= count; i += 8) {
        for (size_t k = 0; k < 8; ++k) left.drop(masks[slots[i + k]]);
        some = left.any();
      }
      if (!some) continue;
      for (; i < count; ++i) left.drop(masks[slots[i]]);
      if (!left.any()) continue;
      Mask rows;
      left.store(rows);
      for (size_t w = 0; w < kMaskWords; ++w) {
        for (uint64_t word = rows.word[w]; word; word &= word - 1) {
          const size_t row = number * kBlock + w * 64 + __builtin_ctzll(word);
          if (confirm(row)) return row;
        }
      }
    }
    return kNone;
  }

 private:
  // Gives each column room for its levels and some to spare. The last slot of a column stays empty.
  [[gnu::noinline]] void lay_out() {
    std::vector<uint32_t> first(first_.size()), empty(first_.size());
    uint32_t last = 0;
    for (size_t j = 0; j < first.size(); ++j) {
      first[j] = last;
      empty[j] = last += highest_[j] + std::min(highest_[j], 12u) + 2;
    }
    const size_t stride = last + 1;
    std::vector<Mask> masks(blocks() * stride);
    for (size_t number = 0; number < blocks(); ++number) {
      const Mask* old = block(number);
      masks[number * stride] = old[0];
      for (size_t j = 0; j < first.size(); ++j) {
        const uint32_t used = std::min(empty_[j] - first_[j], highest_[j]);
        std::copy_n(old + first_[j] + 1, used, &masks[number * stride + first[j] + 1]);
      }
    }
    masks_.swap(masks);
    first_.swap(first);
    empty_.swap(empty);
    stride_ = stride;
  }

  std::vector<uint32_t> first_, empty_, highest_;
  std::vector<Mask> masks_;
  size_t stride_ = 0, size_ = 0;
};

}  // namespace slopes
