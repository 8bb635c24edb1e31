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

// The number of thresholds that a nonnegative value reaches. It never decreases as the value grows.
template <class T>
uint32_t level(T value) {
  int shift = 63 - kOctaveBits - __builtin_clzll(uint64_t(value) | 1 << kOctaveBits);
  if constexpr (sizeof(T) > 8) {
    if (value >> 64) shift = 127 - kOctaveBits - __builtin_clzll(uint64_t(value >> 64));
  }
  return (uint32_t(shift) << kOctaveBits) + uint32_t(value >> shift);
}

class ThresholdIndex {
 public:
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
  const uint32_t* first_slots() const { return first_.data(); }
  const uint32_t* empty_slots() const { return empty_.data(); }

  // Appends the row whose entries are value(0) to value(columns - 1), then zeros.
  template <class Value>
  void add(const Value& value, size_t columns) {
    bool fits = true;
    for (size_t j = 0; j < columns; ++j) {
      highest_[j] = std::max(highest_[j], level(value(j)));
      fits &= first_[j] + highest_[j] < empty_[j];
    }
    if (!fits) lay_out();
    if (size_ % kBlock == 0) masks_.resize(masks_.size() + stride_);
    Mask* masks = &masks_[size_ / kBlock * stride_];
    const size_t word = size_ % kBlock / 64;
    const uint64_t bit = uint64_t(1) << size_ % 64;
    masks[0].word[word] |= bit;
    for (size_t j = 0; j < columns; ++j) {
      Mask* column = masks + first_[j];
      for (uint32_t reached = level(value(j)); reached; --reached) column[reached].word[word] |= bit;
    }
    ++size_;
  }

  // Whether `confirm` accepts a row of this block that is in none of the slots. It sees them in order.
  template <class Isa, class Confirm>
  bool any_outside(size_t number, const uint32_t* slots, size_t count, const Confirm& confirm) const {
    const Mask* masks = block(number);
    Bits<Isa> left(masks[0]);
    size_t i = 0;
    for (; i + 8 <= count; i += 8) {
      for (size_t k = 0; k < 8; ++k) left.drop(masks[slots[i + k]]);
      if (!left.any()) return false;
    }
    for (; i < count; ++i) left.drop(masks[slots[i]]);
    Mask rows;
    left.store(rows);
    for (uint32_t words = left.words(); words; words &= words - 1) {
      const size_t w = __builtin_ctz(words);
      for (uint64_t word = rows.word[w]; word; word &= word - 1) {
        if (confirm(number * kBlock + w * 64 + __builtin_ctzll(word))) return true;
      }
    }
    return false;
  }

 private:
  // Gives each column room for its levels and some to spare. The last slot of a column stays empty.
  [[gnu::noinline]] void lay_out() {
    std::vector<uint32_t> first(first_.size()), empty(first_.size());
    uint32_t last = 0;
    for (size_t j = 0; j < first.size(); ++j) {
      first[j] = last;
      empty[j] = last += highest_[j] + std::min(highest_[j], 12u) + 1;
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
