// A small integer matrix, and the exact operations that the geometry needs on its rows. Products and sums are
// taken in 128 bits and checked, so a result is right or the operation throws `Overflow`.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <numeric>
#include <vector>

#include "shared/checked.hpp"

namespace slopes {

template <class T>
struct Table {
  size_t width = 0;
  std::vector<T> entries;

  explicit Table(size_t columns = 0, size_t rows = 0) : width(columns), entries(rows * columns) {}

  size_t size() const { return width ? entries.size() / width : 0; }
  T* operator[](size_t row) { return entries.data() + row * width; }
  const T* operator[](size_t row) const { return entries.data() + row * width; }
  // The row must not lie in this table, which may move.
  void append(const T* row) { entries.insert(entries.end(), row, row + width); }
  // Becomes all zeros, in the memory that it has.
  void reset(size_t columns, size_t rows) {
    width = columns;
    entries.assign(rows * columns, 0);
  }
};

// Keeps, in their order, the rows of `entries` whose numbers are `wanted`.
template <class Entries, class Wanted>
void keep_rows(Entries& entries, size_t width, const Wanted& wanted) {
  size_t kept = 0;
  for (size_t i = 0, count = entries.size() / width; i < count; ++i) {
    if (!wanted(i)) continue;
    if (kept < i) std::memcpy(&entries[kept * width], &entries[i * width], width * sizeof entries[0]);
    ++kept;
  }
  entries.resize(kept * width);
}

inline std::vector<size_t> numbers_below(size_t end) {
  std::vector<size_t> numbers(end);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

template <class T>
bool is_zero(const std::vector<T>& vector) {
  return std::all_of(vector.begin(), vector.end(), [](T entry) { return entry == 0; });
}

// Converts to T or throws. It never returns the least T, so the result can be negated.
template <class T>
T narrowed(int128 value) {
  if (value > Checked<T>::kMax || value < -Checked<T>::kMax) overflow();
  return T(value);
}

template <class A, class B>
Checked<int128> wide_product(A a, B b) {
  if constexpr (sizeof(A) <= 8 && sizeof(B) <= 8) return int128(a) * b;
  return Checked<int128>(a) * Checked<int128>(b);
}

template <class A, class B>
int128 dot(const A* a, const B* b, size_t size) {
  Checked<int128> sum;
  for (size_t j = 0; j < size; ++j) sum += wide_product(a[j], b[j]);
  return sum.raw;
}

inline uint128 greatest_common_divisor(uint128 a, uint128 b) {
  for (; b && (a | b) >> 64; std::swap(a, b)) a %= b;
  if (!b) return a;
  uint64_t x = a, y = b;
  for (; y; std::swap(x, y)) x %= y;
  return x;
}

// Divides the entries by their greatest common divisor.
inline void make_primitive(int128* entries, size_t size) {
  uint128 divisor = 0;
  for (size_t j = 0; j < size && divisor != 1; ++j) {
    divisor = greatest_common_divisor(entries[j] < 0 ? -uint128(entries[j]) : uint128(entries[j]), divisor);
  }
  for (size_t j = 0; divisor > 1 && j < size; ++j) entries[j] /= narrowed<int128>(int128(divisor));
}

// Divides multiples of a positive number by it with a shift and a product, modulo 2^64.
class ExactDivisor {
 public:
  int shift;
  uint64_t inverse;  // of the divisor's odd part

  explicit ExactDivisor(int64_t divisor) : shift(__builtin_ctzll(divisor)), divisor_(divisor) {
    const uint64_t odd = uint64_t(divisor) >> shift;
    inverse = 3 * odd ^ 2;  // right in 5 bits, and each of Newton's steps doubles that
    for (int step = 0; step < 4; ++step) inverse *= 2 - odd * inverse;
  }

  int64_t operator()(int128 multiple) const {
    const int64_t quotient = int64_t(uint64_t(multiple >> shift) * inverse);
    if (int128(quotient) * divisor_ != multiple || quotient == INT64_MIN) overflow();
    return quotient;
  }

 private:
  int64_t divisor_;
};

}  // namespace slopes
