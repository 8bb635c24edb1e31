// Loops over floats, compiled a second time for AVX2 and chosen at run time. Their sums may be taken in any
// order, which the error bounds of their users allow for.
#pragma once

#include <cmath>
#include <cstddef>

#include "shared/mask.hpp"

namespace slopes {

#if defined(__x86_64__)
template <class Loop>
[[gnu::target("avx2,fma,bmi,bmi2,popcnt"), gnu::flatten]] void with_fma(const Loop& loop) {
  loop();
}
#endif

template <class Loop>
void with_float_code(const Loop& loop) {
#if defined(__x86_64__)
  static const bool has_fma = best_instructions() != Instructions::kPortable && __builtin_cpu_supports("fma");
  if (has_fma) return with_fma(loop);
#endif
  loop();
}

inline double inner(const double* a, const double* b, size_t size) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (size_t i = 0; i < size; ++i) sum += a[i] * b[i];
  return sum;
}

inline double absolute_sum(const double* a, size_t size) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (size_t i = 0; i < size; ++i) sum += std::abs(a[i]);
  return sum;
}

inline double largest_size(const double* a, size_t size) {
  double largest = 0;
#pragma omp simd reduction(max : largest)
  for (size_t i = 0; i < size; ++i) largest = std::abs(a[i]) > largest ? std::abs(a[i]) : largest;
  return largest;
}

inline void add_scaled(double* __restrict to, double times, const double* __restrict from, size_t size) {
  for (size_t i = 0; i < size; ++i) to[i] += times * from[i];
}

// A bound on the error of a sum of so many products, relative to the sum of their sizes. It leaves room for
// a few roundings in each factor, and for those made in working out a margin from it.
inline double rounding_of(size_t terms) { return double(terms + 16) * 0x1p-50; }

}  // namespace slopes
