// Lexicographic order of rows of integers, without moving them. Entries are mostly small, so the bits that
// the columns really use are packed into *keys* of up to 32 bits, most significant first. The rows are sorted
// by their first key, mostly by radix sort, and only rows that tie are read again for the next key.
#pragma once

#include <algorithm>
#include <new>
#include <type_traits>
#include <utility>
#include <vector>

#include "shared/control.hpp"

namespace slopes {

// Rows that lie one after another.
template <class T>
struct RowSpan {
  const T* entries;
  size_t count;
};

template <class T>
class RowSorter {
 public:
  // `columns` lists the entries of a row from the most significant on.
  RowSorter(const std::vector<RowSpan<T>>& spans, const std::vector<size_t>& columns, Control& control)
      : stride_(columns.size()), least_(stride_) {
    Worker worker{Ticker(control), {}, {}};
    choose_keys(number_and_measure_rows(spans, worker.tick), columns);
    if (keys_.empty()) return;
    sort_range({0, size(), 0}, worker);
    const std::vector<Range> ranges = std::exchange(worker.pending, {});
    std::atomic<size_t> next{0};
    control.in_parallel_if(size() > kWorthThreads, [&](size_t) {
      Worker own{Ticker(control), {}, {}};
      for (size_t i; (i = next++) < ranges.size();) {
        for (sort_range(ranges[i], own); !own.pending.empty();) {
          const Range range = own.pending.back();
          own.pending.pop_back();
          sort_range(range, own);
        }
      }
    });
  }

  size_t size() const { return order_.size(); }
  const T* row(size_t rank) const {
    const uint32_t number = order_[rank];
    return pages_[number / kPage] + number % kPage * stride_;
  }

  static constexpr size_t kWorthThreads = 50'000;

 private:
  static constexpr int kKeyBits = 32, kDigitBits = 8;
  static constexpr uint32_t kPage = 1 << 16;

  // The part of a key that one column gives: `bits` bits of its distance above `least_`, from bit `shift` up.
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
  struct Worker {
    Ticker tick;
    std::vector<uint64_t> spare;
    std::vector<Range> pending;
  };

  // Numbers the rows and sets `least_`. Returns for each column a number with as many bits as the greatest
  // distance of an entry above `least_`.
  std::vector<uint64_t> number_and_measure_rows(const std::vector<RowSpan<T>>& spans, Ticker& tick) {
    std::vector<T> highest(stride_);
    T* __restrict low = least_.data(), * __restrict high = highest.data();
    size_t total = 0;
    for (const RowSpan<T>& span : spans) total += span.count;
    order_.reserve(total);
    for (const auto [entries, count] : spans) {
      for (size_t i = 0, stride = stride_; i < count; ++i) {
        tick();
        if (i % kPage == 0) pages_.push_back(entries + i * stride);
        order_.push_back((pages_.size() - 1) * kPage + i % kPage);
        for (size_t j = 0; j < stride; ++j) {
          const T entry = entries[i * stride + j];
          if constexpr (std::is_signed_v<T>) {
            low[j] = std::min(low[j], entry), high[j] = std::max(high[j], entry);
          } else {
            high[j] |= entry;  // as many bits as the maximum, and faster
          }
        }
      }
    }
    if (pages_.size() >= kPage) throw std::bad_alloc();
    std::vector<uint64_t> ranges(stride_);
    for (size_t j = 0; j < stride_; ++j) ranges[j] = above_least(high[j], j);
    return ranges;
  }

  uint64_t above_least(T entry, size_t column) const {
    return uint64_t(entry) - (std::is_signed_v<T> ? uint64_t(least_[column]) : 0);
  }

  void choose_keys(const std::vector<uint64_t>& spreads, const std::vector<size_t>& columns) {
    for (size_t j : columns) {
      for (int left = spreads[j] ? 64 - __builtin_clzll(spreads[j]) : 0; left > 0; left -= kKeyBits) {
        const int bits = std::min(left, kKeyBits);
        if (keys_.empty() || keys_.back().bits + bits > kKeyBits) keys_.emplace_back();
        keys_.back().fields.push_back({j, left - bits, bits, (uint64_t(1) << bits) - 1});
        keys_.back().bits += bits;
      }
    }
  }

  // Sorts the range by its key, and leaves each run of ties pending for the next key.
  //
  // Invariant: a pending range is in its final place as a whole, and its rows agree on all earlier keys. So
  // ranges can be sorted in any order, and on any thread.
  void sort_range(Range range, Worker& worker) {
    const Key& key = keys_[range.key];
    for (size_t i = range.begin; i < range.end; ++i) {
      worker.tick();
      if (i + 8 < range.end) __builtin_prefetch(row(i + 8) + key.fields[0].column);
      const T* entries = row(i);
      uint64_t packed = 0;
      for (const Field& field : key.fields) {
        packed = packed << field.bits |
                 (above_least(entries[field.column], field.column) >> field.shift & field.mask);
      }
      order_[i] = packed << 32 | uint32_t(order_[i]);
    }
    if (range.end - range.begin < 64) {
      std::sort(order_.begin() + range.begin, order_.begin() + range.end);
    } else {
      radix_sort(order_.data() + range.begin, range.end - range.begin, key.bits, worker);
    }
    if (range.key + 1 == keys_.size()) return;
    for (size_t begin = range.begin, end; begin < range.end; begin = end) {
      for (end = begin + 1; end < range.end && order_[end] >> 32 == order_[begin] >> 32;) ++end;
      if (end - begin > 1) worker.pending.push_back({begin, end, range.key + 1});
    }
  }

  static void radix_sort(uint64_t* entries, size_t count, int bits, Worker& worker) {
    if (worker.spare.size() < count) worker.spare.resize(count);
    uint64_t *from = entries, *to = worker.spare.data();
    for (int shift = 32; shift < 32 + bits; shift += kDigitBits, std::swap(from, to)) {
      worker.tick(count);
      uint32_t starts[1 << kDigitBits] = {}, total = 0;
      for (size_t i = 0; i < count; ++i) ++starts[uint8_t(from[i] >> shift)];
      for (uint32_t& start : starts) total += std::exchange(start, uint32_t(total));
      for (size_t i = 0; i < count; ++i) to[starts[uint8_t(from[i] >> shift)]++] = from[i];
    }
    if (from != entries) std::copy_n(from, count, entries);
  }

  size_t stride_;
  std::vector<T> least_;         // each column's least entry if that is negative, and otherwise zero
  std::vector<const T*> pages_;  // the start of each run of up to kPage rows, so 32 bits can name a row
  std::vector<Key> keys_;
  std::vector<uint64_t> order_;  // a row's current key in the high half, and its number in the low half
};

}  // namespace slopes
