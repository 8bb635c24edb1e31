// The *elements* of one lift: the rows that it starts from, and the sums that it adds. An element's *value*
// is its entry in the lifted column, and its *degree* is the sum of its entries in the admitted columns. Only
// those columns are stored, padded for the vector code. Many pairs give the same sum, so sums are hashed.
#pragma once

#include <limits>
#include <new>
#include <vector>

#include "shared/chunk.hpp"
#include "shared/control.hpp"
#include "shared/growing.hpp"

namespace slopes {

// Entries stay below this, so that no sum of two overflows.
template <class T>
constexpr T kEntryLimit = T(sizeof(T) == 4 ? int64_t(1) << 30 : int64_t(1) << 44);
constexpr int64_t kDegreeLimit = int64_t(1) << 56;

template <class T>
T within_limit(int64_t entry) {
  if (entry >= kEntryLimit<T> || entry <= -kEntryLimit<T>) overflow();
  return T(entry);
}

// Added to the degree of a *late* element: one that has a 1 in a chosen column whose bound is 1. All other
// degrees stay below kDegreeLimit, so the late elements come last. `Lift::take_element` says what that saves.
constexpr int64_t kLateDegree = int64_t(1) << 58;

struct Element {
  int64_t degree;
  uint64_t hash;        // linear in the entries, so a sum's is known before the sum is built
  uint32_t parents[2];  // the elements that it is the sum of; kNone for an initial one
};

// An element's *key* is its admitted columns, then the positive and the negative part of its value, then
// zeros up to `stride`.
template <class T>
class Elements {
 public:
  static constexpr uint32_t kNone = ~uint32_t(0);

  size_t admitted = 0, stride = 0;

  // Keeps the memory: touching new pages costs as much as a short lift.
  void reset(size_t columns) {
    admitted = columns;
    stride = (columns + 3 + kChunk - 1) / kChunk * kChunk;
    keys_.clear(), elements_.clear();
    keys_.reserve(1 << 18), elements_.reserve(1 << 14);
    const size_t slots = std::max<size_t>(table_.size(), 256);
    table_.clear(), table_.resize(slots);
    sums_ = 0;
  }

  size_t size() const { return elements_.size(); }
  const Element& operator[](size_t number) const { return elements_[number]; }
  const T* key(size_t number) const { return &keys_[number * stride]; }
  T value(size_t number) const { return key(number)[admitted] - key(number)[admitted + 1]; }

  // `late_column` is the place in the key that makes an element late, or `admitted` for none.
  void add_initial(const T* entries, T lifted, size_t late_column) {
    Element element{late_column < admitted ? entries[late_column] * kLateDegree : 0, 0, {kNone, kNone}};
    T* key = append_key();
    int64_t total = 0;
    for (size_t j = 0; j <= admitted; ++j) {
      key[j] = j < admitted ? entries[j] : lifted;
      element.hash += uint64_t(key[j]) * hash_multiplier(j);
      if (j < admitted && (total += key[j]) >= kDegreeLimit) overflow();
    }
    split_value(key, lifted);
    element.degree += total;
    elements_.push_back(element);
  }

  // Adds the sum unless it is there already. No sum equals an initial element, which is irreducible.
  bool add_sum(uint32_t x, uint32_t y, Ticker& tick) {
    const Element sum{
        elements_[x].degree + elements_[y].degree, elements_[x].hash + elements_[y].hash, {x, y}};
    size_t place = find_place(x, y);
    if (table_[place]) return false;
    if (sum.degree % kLateDegree >= kDegreeLimit) overflow();
    T* __restrict entries = append_key();
    const T *a = key(x), *b = key(y);
    T all = 0;
    for (size_t j = 0; j < stride; ++j) all |= entries[j] = a[j] + b[j];
    if (all >= kEntryLimit<T>) overflow();
    split_value(entries, value(x) + value(y));
    table_[place] = (sum.hash >> 32 << 32) | (size() + 1);
    elements_.push_back(sum);
    if (++sums_ * 2 > table_.size()) grow_table(tick);
    return true;
  }

  bool has_sum(uint32_t x, uint32_t y) const { return table_[find_place(x, y)]; }

 private:
  static uint64_t hash_multiplier(uint64_t j) {
    j = (j + 1) * 0x9e3779b97f4a7c15;
    j = (j ^ j >> 31) * 0xd6e8feb86659fd93;
    return j ^ j >> 29;
  }

  T* append_key() {
    if (size() + 2 >= kNone) throw std::bad_alloc();
    keys_.resize(keys_.size() + stride);
    return keys_.end() - stride;
  }

  void split_value(T* key, T lifted) const {
    key[admitted] = std::max<T>(lifted, 0);
    key[admitted + 1] = std::max<T>(-lifted, 0);
  }

  // The place in `table_` that holds the sum of x and y, or the free one where it would go.
  size_t find_place(uint32_t x, uint32_t y) const {
    const uint64_t high = (elements_[x].hash + elements_[y].hash) >> 32;
    const size_t mask = table_.size() - 1;
    for (size_t place = high & mask;; place = (place + 1) & mask) {
      if (!table_[place]) return place;
      if (table_[place] >> 32 != high) continue;
      const uint32_t other = uint32_t(table_[place]) - 1;
      const T *a = key(x), *b = key(y), *c = key(other);
      T differences = value(other) ^ (value(x) + value(y));
      for (size_t j = 0; j < admitted; ++j) differences |= c[j] ^ (a[j] + b[j]);
      if (!differences) return place;
    }
  }

  void grow_table(Ticker& tick) {
    Growing<uint64_t> table(table_.size() * 4);
    for (uint64_t entry : table_) {
      tick();
      if (!entry) continue;
      size_t place = entry >> 32 & (table.size() - 1);
      while (table[place]) place = (place + 1) & (table.size() - 1);
      table[place] = entry;
    }
    table_.swap(table);
  }

  Growing<T> keys_;
  Growing<Element> elements_;
  Growing<uint64_t> table_;  // the high half of a sum's hash, then its number plus 1; 0 where free
  size_t sums_ = 0;
};

// Some of the elements by rising degree, with their threshold index.
struct IndexedElements {
  void reset(size_t columns, size_t padded, Instructions instructions) {
    index.reset(columns, padded);
    index.instructions = instructions;
    numbers.clear();
  }

  ThresholdIndex index;
  std::vector<uint32_t> numbers;
};

}  // namespace slopes
