// Completion's operations on a *chunk*: 16 consecutive entries of a row. Rows are padded to whole chunks, so
// that a chunk of 32-bit entries fills one AVX-512 register or two of AVX2.
//
// `first` and `empty` point into a `ThresholdIndex`'s `first_slots` and `empty_slots`, at the same columns.
// The first template defines the results, and the specialisations compute the same ones faster.
#pragma once

#include <array>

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

  // Sets point = a + b, and for each column the slot of the rows that are certainly higher than it there.
  static void add(const T* a, const T* b, const uint32_t* first, const uint32_t* empty, T* __restrict point,
                  uint32_t* __restrict slots) {
    for (size_t j = 0; j < kChunk; ++j) point[j] = a[j] + b[j];
    for (size_t j = 0; j < kChunk; ++j)
      slots[j] = std::min(first[j] + level_in_lanes(point[j]) + 1, empty[j]);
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
struct Chunk<Avx2, int32_t> {
  [[SLOPES_AVX2]] static uint32_t above(const int32_t* a, const int32_t* b) {
    return above_in_eight(a, b) | above_in_eight(a + 8, b + 8) << 8;
  }

  [[SLOPES_AVX2]] static void add(const int32_t* a, const int32_t* b, const uint32_t* first,
                                  const uint32_t* empty, int32_t* point, uint32_t* slots) {
    for (size_t j = 0; j < kChunk; j += 8) {
      const __m256i sum = _mm256_add_epi32(load(a + j), load(b + j));
      _mm256_storeu_si256(reinterpret_cast<__m256i*>(point + j), sum);
      _mm256_storeu_si256(reinterpret_cast<__m256i*>(slots + j), higher(sum, first + j, empty + j));
    }
  }

  [[SLOPES_AVX2]] static uint32_t* shortfall(const int32_t* a, const int32_t* b, const uint32_t* first,
                                             const uint32_t* empty, uint32_t* slots) {
    for (size_t j = 0; j < kChunk; j += 8) {
      const uint32_t mask = above_in_eight(a + j, b + j);
      const __m256i gap = _mm256_sub_epi32(_mm256_add_epi32(load(a + j), _mm256_set1_epi32(-1)), load(b + j));
      const __m256i places = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(kPlaces[mask]));
      _mm256_storeu_si256(reinterpret_cast<__m256i*>(slots),
                          _mm256_permutevar8x32_epi32(higher(gap, first + j, empty + j), places));
      slots += __builtin_popcount(mask);
    }
    return slots;
  }

 private:
  // For each mask of eight places, those that are set, one in each byte.
  static constexpr std::array<uint64_t, 256> kPlaces = [] {
    std::array<uint64_t, 256> places{};
    for (size_t mask = 0; mask < 256; ++mask) {
      for (size_t place = 8; place--;)
        places[mask] = mask >> place & 1 ? places[mask] << 8 | place : places[mask];
    }
    return places;
  }();

  [[SLOPES_AVX2]] static __m256i load(const void* entries) {
    return _mm256_loadu_si256(static_cast<const __m256i*>(entries));
  }

  [[SLOPES_AVX2]] static uint32_t above_in_eight(const int32_t* a, const int32_t* b) {
    return _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpgt_epi32(load(a), load(b))));
  }

  // The steps of `level_in_lanes`, and then the slot above that level.
  [[SLOPES_AVX2]] static __m256i higher(__m256i values, const uint32_t* first, const uint32_t* empty) {
    const __m256 leading =
        _mm256_cvtepi32_ps(_mm256_andnot_si256(_mm256_srli_epi32(values, kOctaveBits + 1), values));
    const __m256i geometric =
        _mm256_sub_epi32(_mm256_srli_epi32(_mm256_castps_si256(leading), 23 - kOctaveBits),
                         _mm256_set1_epi32((126 + kOctaveBits) << kOctaveBits));
    const __m256i level =
        _mm256_max_epi32(geometric, _mm256_min_epi32(values, _mm256_set1_epi32(1 << kOctaveBits)));
    return _mm256_min_epu32(_mm256_add_epi32(_mm256_add_epi32(load(first), _mm256_set1_epi32(1)), level),
                            load(empty));
  }
};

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
  // The steps of `level`, and then the slot above that level.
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
