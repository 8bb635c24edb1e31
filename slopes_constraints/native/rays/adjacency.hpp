// The adjacency test of many_rays.hpp, which is where its time goes. Two extreme rays are adjacent exactly
// when the union of their supports, the *joint* support, holds no third ray's support. Such a third ray
// *refutes* the pair. A ray is positive or negative by its entry in the column that is being admitted.
#pragma once

#include <utility>
#include <vector>

#include "shared/bit_sets.hpp"
#include "shared/control.hpp"
#include "shared/threshold_index.hpp"

namespace slopes {

// The rays' supports in the admitted columns. Small ones come first, as they refute the most.
struct Supports {
  size_t columns = 0, words = 0;
  size_t largest_joint = 0;                // the rank leaves two adjacent rays no more columns than this
  std::vector<uint64_t> all, negative;     // bit sets of `words` words: every ray's, and the negative rays'
  std::vector<uint32_t> negative_numbers;  // the negative rays' places in `all`
  std::vector<bool> is_negative;
  ThresholdIndex all_index;
};

class AdjacencySearch {
 public:
  std::vector<std::pair<uint32_t, uint32_t>> pairs;

  AdjacencySearch(const Supports& supports, Control& control)
      : supports_(supports),
        tick_(control),
        instructions_(control.instructions),
        joint_(supports.words),
        slots_(supports.columns) {}

  // Records the negative rays that are adjacent to this positive one.
  void search(uint32_t ray) {
    with_widest_code(instructions_, [&](auto isa) { search_with<decltype(isa)>(ray); });
  }

 private:
  template <class Isa>
  void search_with(uint32_t ray) {
    const size_t words = supports_.words;
    const uint64_t* own = &supports_.all[ray * words];
    refuters_.clear();
    for (size_t start = 0; start < supports_.negative_numbers.size(); start += kBlock) {
      const size_t count = std::min(kBlock, supports_.negative_numbers.size() - start);
      tick_(1 + count * words / 32);
      const uint64_t* others = &supports_.negative[start * words];
      const size_t kept = words == 1   ? select_small_joints<1>(own, others, count, 1)
                          : words == 2 ? select_small_joints<2>(own, others, count, 2)
                                       : select_small_joints<0>(own, others, count, words);
      for (size_t i = 0; i < kept; ++i) {
        const uint32_t other = supports_.negative_numbers[start + selected_[i]];
        for (size_t w = 0; w < words; ++w) joint_[w] = own[w] | others[selected_[i] * words + w];
        if (!is_refuted_by_cache() && !is_refuted_by_index<Isa>(ray, other)) pairs.emplace_back(ray, other);
      }
    }
  }

  // Lists in `selected_` the others whose joint support is small enough, and returns their number. `kWords`
  // is the length of a support, or 0 to use `any_words`.
  template <size_t kWords>
  size_t select_small_joints(const uint64_t* own, const uint64_t* others, size_t count, size_t any_words) {
    const size_t words = kWords ? kWords : any_words, largest = supports_.largest_joint;
    size_t kept = 0;
    for (size_t i = 0; i < count; ++i) {
      size_t size = 0;
      for (size_t w = 0; w < words; ++w) size += __builtin_popcountll(own[w] | others[i * words + w]);
      selected_[kept] = uint16_t(i);
      kept += size <= largest;
    }
    return kept;
  }

  // Tries the rays that have refuted this one's other pairs.
  bool is_refuted_by_cache() const {
    const size_t words = supports_.words;
    if (words == 1) {
      uint64_t some = 0;
      for (uint64_t refuter : refuters_) some |= !(refuter & ~joint_[0]);
      return some;
    }
    for (size_t start = 0; start < refuters_.size(); start += words) {
      uint64_t outside = 0;
      for (size_t w = 0; w < words; ++w) outside |= refuters_[start + w] & ~joint_[w];
      if (!outside) return true;
    }
    return false;
  }

  // Looks for a third ray that is zero wherever `joint_` is, and adds it to the cache of `refuters_`.
  template <class Isa>
  bool is_refuted_by_index(uint32_t ray, uint32_t other) {
    const ThresholdIndex& index = supports_.all_index;
    const size_t words = supports_.words;
    size_t count = 0;
    for (size_t j = 0; j < supports_.columns; ++j) {
      slots_[count] = index.slot(j, 1);
      count += !contains(joint_.data(), j);
    }
    auto is_third = [&](size_t third) {
      if (third == ray || third == other) return false;
      // A negative ray is not cached: it would seem to refute its own pair with `ray`.
      if (!supports_.is_negative[third] && refuters_.size() < kMostRefuters) {
        refuters_.insert(refuters_.end(), &supports_.all[third * words],
                         &supports_.all[third * words] + words);
      }
      return true;
    };
    for (size_t block = 0; block < index.blocks(); ++block) {
      tick_();
      if (index.any_outside<Isa>(block, slots_.data(), count, is_third)) return true;
    }
    return false;
  }

  static constexpr size_t kMostRefuters = 256;

  const Supports& supports_;
  Ticker tick_;
  Instructions instructions_;
  std::vector<uint64_t> joint_, refuters_;
  std::vector<uint32_t> slots_;
  uint16_t selected_[kBlock];
};

}  // namespace slopes
