// Operations on 16 entries of a row at once.
#pragma once

#include "shared/threshold_index.hpp"

namespace slopes {

constexpr size_t kChunk = 16;

template <class Isa, class T>
struct Chunk {
  // The bit mask of the places where a > b.
  static uint32_t above(const T* a, const T* b) {
    uint32_t mask = 0;
    for (size_t j = 0; j < kChunk; ++j) mask |= uint32_t(a[j] > b[j]) << j;
    return mask;
  }

  // Sets point = a + b, and finds the slots of the rows that are certainly higher.
  static void add(const T* a, const T* b, const uint32_t* first, const uint32_t* empty, T* __restrict point,
                  uint32_t* __restrict slots) {
    T all = 0;
    for (size_t j = 0; j < kChunk; ++j) all |= point[j] = a[j] + b[j];
    if (all < 2 << kOctaveBits) {
      for (size_t j = 0; j < kChunk; ++j) slots[j] = std::min(first[j] + uint32_t(point[j]) + 1, empty[j]);
    } else {
      for (size_t j = 0; j < kChunk; ++j) slots[j] = std::min(first[j] + level(point[j]) + 1, empty[j]);
    }
  }

  // Where a > b, appends the slot of the rows that certainly reach a - b. May write 16 slots.
  static uint32_t* shortfall(const T* a, const T* b, const uint32_t* first, const uint32_t* empty,
                             uint32_t* slots) {
    for (uint32_t mask = above(a, b); mask; mask &= mask - 1) {
      const int j = __builtin_ctz(mask);
      *slots++ = std::min(first[j] + level(a[j] - b[j] - 1) + 1, empty[j]);
    }
    return slots;
  }
};

#if defined(__x86_64__)
template <>
struct Chunk<Avx512, int32_t> {
  [[SLOPES_AVX512]] static uint32_t above(const int32_t* a, const int32_t* b) {
    return _mm512_cmpgt_epi32_mask(_mm512_loadu_si512(a), _mm512_loadu_si512(b));
  }

  [[SLOPES_AVX512]] static void add(const int32_t* a, const int32_t* b, const uint32_t* first,
                                    const uint32_t* empty, int32_t* point, uint32_t* slots) {
    const __m512i sum = _mm512_add_epi32(_mm512_loadu_si512(a), _mm512_loadu_si512(b));
    _mm512_storeu_si512(point, sum);
    _mm512_storeu_si512(slots, higher(sum, first, empty));
  }

  [[SLOPES_AVX512]] static uint32_t* shortfall(const int32_t* a, const int32_t* b, const uint32_t* first,
                                               const uint32_t* empty, uint32_t* slots) {
    const __mmask16 mask = above(a, b);
    const __m512i less = _mm512_add_epi32(_mm512_loadu_si512(a), _mm512_set1_epi32(-1));
    const __m512i gap = _mm512_maskz_sub_epi32(mask, less, _mm512_loadu_si512(b));
    _mm512_storeu_si512(slots, _mm512_maskz_compress_epi32(mask, higher(gap, first, empty)));
    return slots + __builtin_popcount(mask);
  }

 private:
  [[SLOPES_AVX512]] static __m512i higher(__m512i values, const uint32_t* first, const uint32_t* empty) {
    typedef uint32_t Words __attribute__((vector_size(64)));
    const Words value = Words(values);
    const Words shift = 31 - kOctaveBits - Words(_mm512_lzcnt_epi32(__m512i(value | 1 << kOctaveBits)));
    const Words slot = Words(_mm512_loadu_si512(first)) + (shift << kOctaveBits) + (value >> shift) + 1;
    return _mm512_maskz_min_epu32(0xffff, __m512i(slot), _mm512_loadu_si512(empty));
  }
};
#endif

}  // namespace slopes
