// Lexicographic order of rows of naturals, by radix sorts on their leading bits.
#pragma once

#include <algorithm>
#include <new>
#include <utility>
#include <vector>

#include "control.hpp"

namespace slopes {

// `columns` lists the entries of a row from the most significant on.
template <class T>
class RowSorter {
 public:
  RowSorter(const T* rows, size_t count, size_t stride, const std::vector<size_t>& columns, Ticker& tick)
      : rows_(rows), stride_(stride), tick_(tick) {
    if (count >> 32) throw std::bad_alloc();
    std::vector<T> used(stride);
    for (size_t i = 0; i < count; ++i) {
      tick_();
      for (size_t j = 0; j < stride; ++j) used[j] |= rows[i * stride + j];
    }
    for (size_t j : columns) {
      for (int left = used[j] ? 64 - __builtin_clzll(used[j]) : 0; left > 0; left -= kKeyBits) {
        const int bits = std::min(left, kKeyBits);
        if (keys_.empty() || keys_.back().bits + bits > kKeyBits) keys_.emplace_back();
        keys_.back().fields.push_back({j, left - bits, bits, (uint64_t(1) << bits) - 1});
        keys_.back().bits += bits;
      }
    }
    entries_.resize(count);
    for (size_t i = 0; i < count; ++i) entries_[i] = i;
    if (!keys_.empty()) pending_.push_back({0, count, 0});
    while (!pending_.empty()) {
      const Range range = pending_.back();
      pending_.pop_back();
      sort(range);
    }
  }

  const T* row(size_t rank) const { return rows_ + uint32_t(entries_[rank]) * stride_; }

 private:
  static constexpr int kKeyBits = 32, kDigitBits = 8;

  struct Field {
    size_t column;
    int shift, bits;
    uint64_t mask;
  };
  struct Key {
    std::vector<Field> fields;
    int bits = 0;
  };
  // Rows that agree on all the keys before `key`.
  struct Range {
    size_t begin, end, key;
  };

  void sort(Range range) {
    const Key& key = keys_[range.key];
    for (size_t i = range.begin; i < range.end; ++i) {
      tick_();
      if (i + 8 < range.end) __builtin_prefetch(row(i + 8));
      const T* entries = row(i);
      uint64_t packed = 0;
      for (const Field& field : key.fields) {
        packed = packed << field.bits | (uint64_t(entries[field.column]) >> field.shift & field.mask);
      }
      entries_[i] = packed << 32 | uint32_t(entries_[i]);
    }
    if (range.end - range.begin < 64) {
      std::sort(entries_.begin() + range.begin, entries_.begin() + range.end);
    } else {
      radix_sort(entries_.data() + range.begin, range.end - range.begin, key.bits);
    }
    if (range.key + 1 == keys_.size()) return;
    for (size_t begin = range.begin, end; begin < range.end; begin = end) {
      for (end = begin + 1; end < range.end && entries_[end] >> 32 == entries_[begin] >> 32;) ++end;
      if (end - begin > 1) pending_.push_back({begin, end, range.key + 1});
    }
  }

  void radix_sort(uint64_t* entries, size_t count, int bits) {
    if (spare_.size() < count) spare_.resize(count);
    uint64_t *from = entries, *to = spare_.data();
    for (int shift = 32; shift < 32 + bits; shift += kDigitBits, std::swap(from, to)) {
      tick_(count);
      uint32_t starts[1 << kDigitBits] = {}, total = 0;
      for (size_t i = 0; i < count; ++i) ++starts[uint8_t(from[i] >> shift)];
      for (uint32_t& start : starts) total += std::exchange(start, uint32_t(total));
      for (size_t i = 0; i < count; ++i) to[starts[uint8_t(from[i] >> shift)]++] = from[i];
    }
    if (from != entries) std::copy_n(from, count, entries);
  }

  const T* rows_;
  size_t stride_;
  Ticker& tick_;
  std::vector<Key> keys_;
  std::vector<uint64_t> entries_, spare_;  // a key above a row's number
  std::vector<Range> pending_;
};

}  // namespace slopes
