// Sets of rows as bits, and the vector instructions that combine them. A *block* is 512 consecutive rows, and
// a `Mask` is a subset of one block.
//
// An `Isa` (instruction set) is `Portable`, `Avx2` or `Avx512`, and its `Lane` is one vector register. Loops
// are compiled for several, and choose at run time, so that one build suits every processor.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

#include "shared/instructions.hpp"

namespace slopes {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);

constexpr size_t kBlock = 512;
constexpr size_t kMaskWords = kBlock / 64;

struct alignas(64) Mask {
  uint64_t word[kMaskWords];
};

// The compiler turns a lane into SSE2, NEON or plain words, whichever the target has.
struct Portable {
  typedef uint64_t Lane __attribute__((vector_size(16), may_alias));
  static bool any(const Lane& lane) { return lane[0] | lane[1]; }
  // The bit mask of the words that are not zero.
  static uint32_t words(const Lane& lane) { return (lane[0] != 0) | (lane[1] != 0) << 1; }

  // The bit mask of those among 64 numbers, all below 2^15, that are at least `least`.
  static uint64_t at_least(const uint16_t* numbers, uint16_t least) {
    uint8_t flags[64];
    for (size_t i = 0; i < 64; ++i) flags[i] = int16_t(numbers[i]) >= int16_t(least);
    uint64_t mask = 0;
    for (size_t i = 0; i < 64; i += 8) {
      uint64_t eight;
      std::memcpy(&eight, flags + i, 8);
      mask |= eight * 0x0102040810204080 >> 56 << i;  // gathers the eight flags in the top byte
    }
    return mask;
  }
};

#if defined(__x86_64__)
#define SLOPES_AVX2 gnu::target("avx2,bmi,bmi2,popcnt")
#define SLOPES_AVX512 gnu::target("avx512f,avx512bw,avx512dq,avx512vl,avx512cd,bmi,bmi2,popcnt")

struct Avx2 {
  typedef uint64_t Lane __attribute__((vector_size(32), may_alias));
  [[SLOPES_AVX2]] static bool any(const Lane& lane) {
    return !_mm256_testz_si256(__m256i(lane), __m256i(lane));
  }
  [[SLOPES_AVX2]] static uint32_t words(const Lane& lane) {
    return _mm256_movemask_pd(__m256d(_mm256_cmpeq_epi64(__m256i(lane), _mm256_setzero_si256()))) ^ 15;
  }
  [[SLOPES_AVX2]] static uint64_t at_least(const uint16_t* numbers, uint16_t least) {
    const __m256i below = _mm256_set1_epi16(int16_t(least - 1));
    const __m256i* lanes = reinterpret_cast<const __m256i*>(numbers);
    uint64_t mask = 0;
    for (int half = 0; half < 2; ++half) {
      const __m256i flags =
          _mm256_packs_epi16(_mm256_cmpgt_epi16(_mm256_loadu_si256(lanes + 2 * half), below),
                             _mm256_cmpgt_epi16(_mm256_loadu_si256(lanes + 2 * half + 1), below));
      // Packing interleaves the two inputs by quarters.
      mask |= uint64_t(uint32_t(_mm256_movemask_epi8(_mm256_permute4x64_epi64(flags, 0xd8)))) << 32 * half;
    }
    return mask;
  }
};

struct Avx512 {
  typedef uint64_t Lane __attribute__((vector_size(64), may_alias));
  [[SLOPES_AVX512]] static bool any(const Lane& lane) { return words(lane); }
  [[SLOPES_AVX512]] static uint32_t words(const Lane& lane) {
    return _mm512_test_epi64_mask(__m512i(lane), __m512i(lane));
  }
  [[SLOPES_AVX512]] static uint64_t at_least(const uint16_t* numbers, uint16_t least) {
    const __m512i all = _mm512_set1_epi16(least);
    return _mm512_kunpackd(_mm512_cmpge_epu16_mask(_mm512_loadu_si512(numbers + 32), all),
                           _mm512_cmpge_epu16_mask(_mm512_loadu_si512(numbers), all));
  }
};
#endif

#if defined(__x86_64__)
template <class Loop>
[[SLOPES_AVX2, gnu::flatten]] void with_avx2(const Loop& loop) {
  loop(Avx2());
}

template <class Loop>
[[SLOPES_AVX512, gnu::flatten]] void with_avx512(const Loop& loop) {
  loop(Avx512());
}
#endif

// Calls loop(Avx2()) compiled for AVX2 where the instructions allow it, and otherwise loop(Portable()).
template <class Loop>
void with_vector_code([[maybe_unused]] Instructions instructions, const Loop& loop) {
#if defined(__x86_64__)
  if (instructions != Instructions::kPortable) return with_avx2(loop);
#endif
  loop(Portable());
}

// The same with `Avx512` too, for the few loops that gain from it.
template <class Loop>
void with_widest_code(Instructions instructions, const Loop& loop) {
#if defined(__x86_64__)
  if (instructions == Instructions::kAvx512) return with_avx512(loop);
#endif
  with_vector_code(instructions, loop);
}

// A mask held in registers. `keep` intersects it with another, and `drop` subtracts another from it.
template <class Isa>
class Bits {
 public:
  explicit Bits(const Mask& mask) {
    for (size_t i = 0; i < kLanes; ++i) lane_[i] = lanes(mask)[i];
  }
  void keep(const Mask& mask) {
    for (size_t i = 0; i < kLanes; ++i) lane_[i] &= lanes(mask)[i];
  }
  void drop(const Mask& mask) {
    for (size_t i = 0; i < kLanes; ++i) lane_[i] &= ~lanes(mask)[i];
  }
  void drop(const Bits& other) {
    for (size_t i = 0; i < kLanes; ++i) lane_[i] &= ~other.lane_[i];
  }
  void keep_four(const Mask* masks, const uint32_t* slots) {
    for (size_t i = 0; i < 4; ++i) keep(masks[slots[i]]);
  }
  bool any() const {
    Lane all = lane_[0];
    for (size_t i = 1; i < kLanes; ++i) all |= lane_[i];
    return Isa::any(all);
  }
  // The bit mask of the words that are not zero.
  uint32_t words() const {
    uint32_t mask = 0;
    for (size_t i = 0; i < kLanes; ++i) mask |= Isa::words(lane_[i]) << i * (kMaskWords / kLanes);
    return mask;
  }
  void store(Mask& mask) const {
    for (size_t i = 0; i < kLanes; ++i) reinterpret_cast<Lane*>(mask.word)[i] = lane_[i];
  }

 private:
  using Lane = typename Isa::Lane;
  static constexpr size_t kLanes = sizeof(Mask) / sizeof(Lane);
  static const Lane* lanes(const Mask& mask) { return reinterpret_cast<const Lane*>(mask.word); }

  Lane lane_[kLanes];
};

}  // namespace slopes
