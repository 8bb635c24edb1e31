// Sets of small numbers as rows of 64-bit words. The caller owns the words, so that many sets, such as the
// rays on each facet, can lie side by side in one `Table`.
#pragma once

#include <cstddef>
#include <cstdint>

namespace slopes {

inline size_t words_for(size_t members) { return (members + 63) / 64; }
inline void insert(uint64_t* set, size_t member) { set[member / 64] |= uint64_t(1) << member % 64; }
inline bool contains(const uint64_t* set, size_t member) { return set[member / 64] >> member % 64 & 1; }

inline bool is_subset(const uint64_t* part, const uint64_t* whole, size_t words) {
  for (size_t w = 0; w < words; ++w) {
    if (part[w] & ~whole[w]) return false;
  }
  return true;
}

// Writes the intersection to `common`, and returns its size.
inline size_t intersect(const uint64_t* a, const uint64_t* b, uint64_t* common, size_t words) {
  size_t size = 0;
  for (size_t w = 0; w < words; ++w) size += __builtin_popcountll(common[w] = a[w] & b[w]);
  return size;
}

template <class Visit>
void for_each_member(const uint64_t* set, size_t words, const Visit& visit) {
  for (size_t w = 0; w < words; ++w) {
    for (uint64_t word = set[w]; word; word &= word - 1) visit(w * 64 + __builtin_ctzll(word));
  }
}

}  // namespace slopes
