// The minimality test's index: for each column and threshold, the set of rows that reach it. "Which rows lie
// below this point?" is then one AND per column for a block of 512 rows.
//
// A value's *level* is the number of thresholds that it reaches. A *slot* is the place, in every block, of
// the mask for one column and level. Levels are exact below 16 and coarser above, so the index rules out only
// rows that are certainly higher, and a row that it lets through must be checked again.
#pragma once

#include <algorithm>
#include <vector>

#include "shared/checked.hpp"
#include "shared/mask.hpp"

namespace slopes {

// From 8 on, there are 2^kOctaveBits thresholds between a power of two and the next.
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

// The same as `level`, in a form that the compiler can vectorise: a float's exponent and leading bits.
template <class T>
uint32_t level_in_lanes(T value) {
  if constexpr (sizeof(T) > 4) {
    return level(value);
  } else {
    // With the next bit cleared, rounding cannot carry into the leading ones.
    const float leading = float(value & ~(value >> (kOctaveBits + 1)));
    int32_t bits;
    std::memcpy(&bits, &leading, sizeof bits);
    const int32_t geometric = (bits >> (23 - kOctaveBits)) - ((126 + kOctaveBits) << kOctaveBits);
    return std::max<int32_t>(geometric, std::min<int32_t>(value, 1 << kOctaveBits));
  }
}

class ThresholdIndex {
 public:
  Instructions instructions = best_instructions();

  // Empties the index, and keeps its memory. Vector code may read the slots of `padded` columns; those past
  // `columns` hold no rows.
  void reset(size_t columns, size_t padded) {
    columns_ = columns;
    first_.assign(padded, 0);
    empty_.assign(padded, 1);
    highest_.assign(columns, 0);
    recent_.assign(columns, {});
    masks_.clear();
    stride_ = 2, size_ = written_ = 0;
  }

  size_t size() const { return size_; }
  size_t blocks() const { return (size_ + kBlock - 1) / kBlock; }

  // A block's masks. The one at 0 holds all its rows.
  const Mask* block(size_t number) const { return &masks_[number * stride_]; }

  // Where a block keeps its rows of at least this level, which is 1 or more. A level too high for the
  // column's slots gives its last one, which is always empty.
  uint32_t slot(size_t column, uint32_t at_least) const {
    return std::min(first_[column] + at_least, empty_[column]);
  }
  const uint32_t* first_slots() const { return first_.data(); }
  const uint32_t* empty_slots() const { return empty_.data(); }

  // Appends the row whose entries are value(0), value(1), ... Searches may miss it until `flush`.
  template <class Value>
  void add(const Value& value) {
    add_levels([&](size_t j) { return level(value(j)); });
  }

  template <class Level>
  void add_levels(const Level& level_of) {
    const size_t place = size_ % 64, columns = columns_;
    Levels* recent = recent_.data();
    for (size_t j = 0; j < columns; ++j) recent[j].of[place] = uint16_t(level_of(j));
    if (++size_ % 64) return;
    flush();
    std::fill(recent_.begin(), recent_.end(), Levels{});
  }

  [[gnu::noinline]] void flush() {
    if (written_ == size_) return;
    with_widest_code(instructions, [&](auto isa) { write<decltype(isa)>(); });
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
  struct alignas(64) Levels {
    uint16_t of[64];
  };

  static uint16_t highest(const Levels& levels) {
    int16_t most = 0;  // signed, since SSE2 has no unsigned maximum
    for (uint16_t each : levels.of) most = std::max(most, int16_t(each));
    return most;
  }

  // Writes the word of the newest 64 rows in every mask that the unwritten ones reach.
  template <class Isa>
  void write() {
    const size_t start = (size_ - 1) / 64 * 64, from = written_ - start, to = size_ - start;
    bool fits = true;
    reached_.resize(columns_);
    for (size_t j = 0; j < columns_; ++j) {
      reached_[j] = to - from == 1 ? recent_[j].of[from] : highest(recent_[j]);
      highest_[j] = std::max(highest_[j], reached_[j]);
      fits &= first_[j] + highest_[j] < empty_[j];
    }
    masks_.resize(blocks() * stride_);
    if (!fits) lay_out();
    Mask* masks = &masks_[start / kBlock * stride_];
    const size_t word = start % kBlock / 64;
    masks[0].word[word] = ~uint64_t(0) >> (64 - to);
    for (size_t j = 0; j < columns_; ++j) {
      const Levels levels = recent_[j];
      Mask* column = masks + first_[j];
      for (uint16_t at = reached_[j]; at; --at) column[at].word[word] = Isa::at_least(levels.of, at);
    }
    written_ = size_;
  }

  // Gives each column room for its levels and some to spare. The last slot of a column stays empty.
  [[gnu::noinline]] void lay_out() {
    const std::vector<uint32_t> old_first = first_, old_empty = empty_;
    const size_t old_stride = stride_;
    uint32_t last = 1;
    for (size_t j = 0; j < columns_; ++j) {
      first_[j] = last;
      empty_[j] = last += highest_[j] + std::min<uint32_t>(highest_[j] / 2, 6) + 1;
    }
    stride_ = last + 1;
    masks_.resize(blocks() * stride_);
    // Nothing moves towards the front, so the masks can move in place from the back.
    for (size_t number = blocks(); number--;) {
      Mask *from = &masks_[number * old_stride], *to = &masks_[number * stride_];
      for (size_t j = columns_; j--;) {
        const size_t used = old_empty[j] - old_first[j] - 1;
        std::memmove(to + first_[j] + 1, from + old_first[j] + 1, used * sizeof(Mask));
        std::fill(to + first_[j] + 1 + used, to + empty_[j] + 1, Mask{});
      }
      to[0] = from[0];
      to[1] = Mask{};
    }
  }

  // Column j keeps level k in slot first_[j] + k, for k from 1. Its last slot is empty_[j].
  std::vector<uint32_t> first_, empty_;
  // For each column, the highest level of all rows, and of the rows being written.
  std::vector<uint16_t> highest_, reached_;
  std::vector<Levels> recent_;  // for each column, the levels of the newest rows
  std::vector<Mask> masks_;
  // A block has `stride_` masks. Of the `size_` rows, the first `written_` are in the masks.
  size_t columns_ = 0, stride_ = 0, size_ = 0, written_ = 0;
};

}  // namespace slopes
