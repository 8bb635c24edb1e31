// Finds the partners of one element whose sums with it are new. This is completion's innermost loop.
//
// Write v for an element's value. A *reducer* r *refutes* the pair (p, n) if it lies below p + n in the
// admitted columns and v(n) < v(r) < v(p): then r and the rest write the same sum with less cancellation, and
// one of those two has at most half the degree. The *shortfall* is how far r exceeds the one element. The
// same r refutes every partner that covers its shortfall, so those are struck out 512 at a time.
#pragma once

#include <array>
#include <utility>

#include "completion/elements.hpp"
#include "shared/control.hpp"

namespace slopes {

// What a lift and all its threads share. It is kept from one lift to the next, to reuse its memory.
template <class T>
struct LiftState {
  void reset(size_t admitted, Instructions instructions) {
    elements.reset(admitted);
    reducers.reset(admitted + 2, elements.stride, instructions);
    for (IndexedElements& side : sides) side.reset(admitted + 3, elements.stride, instructions);
    bounds.clear(), block_degrees.clear();
  }

  Elements<T> elements;
  // In a Graver lift, elements 2i and 2i + 1 are each other's negatives, and places 2k and 2k + 1 of a key
  // are the two parts of one column.
  bool is_mirrored = false;
  std::vector<std::pair<size_t, T>> bounds;  // a place in the key, and its upper bound
  // `reducers.numbers` holds the elements taken so far, but no late one; the index catches up when a search
  // needs it.
  IndexedElements reducers;
  std::vector<int64_t> block_degrees;  // the least degree in each block of reducers
  // The positive and the negative elements. Their index has one more column: `cancelled_size`.
  IndexedElements sides[2];

  // The absolute value of the parent whose sign is opposite to the element's; 0 for an initial element. That
  // parent lies below the element, so it refutes every partner of larger absolute value.
  T cancelled_size(uint32_t number) const {
    const uint32_t* parents = elements[number].parents;
    if (parents[0] == Elements<T>::kNone) return 0;
    const size_t other = elements.admitted + (elements.value(number) > 0);
    return elements.key(parents[0])[other] + elements.key(parents[1])[other];
  }

  // Whether every reducer of up to this degree is in the index.
  bool has_indexed(int64_t degree) const {
    const size_t next = reducers.index.size();
    return next == reducers.numbers.size() || elements[reducers.numbers[next]].degree > degree;
  }

  [[gnu::noinline]] void index_reducers(size_t end) {
    for (size_t i = reducers.index.size(); i < std::min(end, reducers.numbers.size()); ++i) {
      const uint32_t number = reducers.numbers[i];
      if (i % kBlock == 0) block_degrees.push_back(elements[number].degree);
      const T* key = elements.key(number);
      reducers.index.add([key](size_t j) { return key[j]; });
    }
    reducers.index.flush();
  }
};

// An element, and the range of the opposite side that it has yet to meet.
struct Pairing {
  uint32_t number, begin, end;
};

// One thread's search for the sums that no reducer refutes.
template <class T>
class Pairer {
 public:
  std::vector<std::pair<uint32_t, uint32_t>> sums;  // may hold the same sum twice

  Pairer(LiftState<T>& state, Control& control)
      : state_(state),
        tick_(control),
        instructions_(control.instructions),
        stride_(state.elements.stride),
        own_key_(stride_),
        sum_key_(stride_),
        slots_(stride_ + 2 * kChunk) {}

  void pair(const Pairing& pairing) {
    if constexpr (sizeof(T) == 4) {
      with_widest_code(instructions_, [&](auto isa) { pair_with<decltype(isa)>(pairing); });
    } else {
      pair_with<Portable>(pairing);
    }
  }

 private:
  template <class Isa>
  void pair_with(const Pairing& pairing) {
    const Elements<T>& elements = state_.elements;
    const uint32_t x = pairing.number;
    const size_t admitted = elements.admitted, positive = elements.value(x) > 0;
    const IndexedElements& partners = state_.sides[positive];
    const ThresholdIndex& index = partners.index;
    std::copy_n(elements.key(x), stride_, own_key_.data());
    // The comparisons in the lifted column are strict. With this, r refutes the pair exactly when its key
    // lies below `own_key_` plus the partner's key.
    --own_key_[admitted], --own_key_[admitted + 1];
    short_shortfalls_.clear(), long_shortfalls_.clear();
    const uint32_t size_level = level(elements.key(x)[admitted + !positive]);
    const uint32_t cancels_enough = index.slot(admitted + 2, size_level);
    const uint32_t has_parents = index.slot(admitted + 2, 1);
    if (const T cancelled_size = state_.cancelled_size(x))
      strike_above(index, admitted + positive, cancelled_size);
    for (const auto& [j, bound] : state_.bounds) strike_above(index, j, bound - own_key_[j]);
    // Only partners in the same orthant count. The index tells 0 from 1 exactly, so no other is left.
    for (size_t j = 0; state_.is_mirrored && j < admitted; ++j) {
      if (own_key_[j]) strike_above(index, j ^ 1, 0);
    }

    for (size_t block = pairing.begin / kBlock; block * kBlock < pairing.end; ++block) {
      tick_(1 + short_shortfalls_.size() / 64);
      const Mask* masks = index.block(block);
      // A partner's own parent refutes the pair if the partner's `cancelled_size` is less than x's absolute
      // value.
      Bits<Isa> left(masks[0]), refuted_by_parent(masks[has_parents]);
      refuted_by_parent.drop(masks[cancels_enough]);
      left.drop(refuted_by_parent);
      if (!strike_by_shortfalls(left, masks)) continue;
      Mask rows;
      left.store(rows);
      for (size_t w = 0; w < kMaskWords; ++w) {
        for (uint64_t word = rows.word[w]; word; word &= rows.word[w]) {
          const size_t place = block * kBlock + w * 64 + __builtin_ctzll(word);
          word &= word - 1;
          if (place >= pairing.end) return;
          if (place < pairing.begin) continue;
          const uint32_t y = partners.numbers[place];
          if (const T* reducer = find_reducer<Isa>(x, y)) {
            left.drop(learn_shortfall<Isa>(reducer, index, masks));
            left.store(rows);
          }
        }
      }
    }
  }

  // Strikes out the partners that are certainly higher than `value` in this column.
  void strike_above(const ThresholdIndex& index, size_t column, T value) {
    const uint32_t slot = index.slot(column, level(value) + 1);
    if (slot != index.empty_slots()[column]) short_shortfalls_.push_back({slot, 0, 0, 0});
  }

  // Drops the partners that cover a shortfall met so far. Returns whether any partner is left.
  template <class Isa>
  bool strike_by_shortfalls(Bits<Isa>& left, const Mask* masks) const {
    for (size_t i = 0; i < short_shortfalls_.size(); ++i) {
      Bits<Isa> struck = left;
      struck.keep_four(masks, short_shortfalls_[i].data());
      left.drop(struck);
      if (i % 4 == 0 && !left.any()) return false;
    }
    for (const uint32_t *slot = long_shortfalls_.data(), *end = slot + long_shortfalls_.size(); slot < end;) {
      if (!left.any()) return false;
      Bits<Isa> struck = left;
      for (uint32_t groups = *slot++; groups; --groups, slot += 4) struck.keep_four(masks, slot);
      left.drop(struck);
    }
    return left.any();
  }

  // Remembers the reducer's shortfall, and returns the partners in this block that cover it.
  template <class Isa>
  Bits<Isa> learn_shortfall(const T* reducer, const ThresholdIndex& index, const Mask* masks) {
    uint32_t *const begin = slots_.data(), *end = begin;
    for (size_t j = 0; j < stride_; j += kChunk) {
      end = Chunk<Isa, T>::shortfall(reducer + j, &own_key_[j], index.first_slots() + j,
                                     index.empty_slots() + j, end);
    }
    std::fill_n(end, 4, 0);
    Bits<Isa> struck(masks[0]);
    struck.keep_four(masks, begin);
    if (end - begin <= 4) {
      short_shortfalls_.push_back({begin[0], begin[1], begin[2], begin[3]});
      return struck;
    }
    const uint32_t groups = (end - begin + 3) / 4;
    for (size_t i = 1; i < groups; ++i) struck.keep_four(masks, begin + 4 * i);
    long_shortfalls_.push_back(groups);
    long_shortfalls_.insert(long_shortfalls_.end(), begin, begin + 4 * groups);
    return struck;
  }

  // Returns an element that refutes the pair. Without one, records the sum if it is within the bounds.
  template <class Isa>
  const T* find_reducer(uint32_t x, uint32_t y) {
    const Elements<T>& elements = state_.elements;
    const IndexedElements& reducers = state_.reducers;
    const int64_t half = (elements[x].degree + elements[y].degree) / 2;
    // While threads run, the index is complete and stays as it is.
    while (!state_.has_indexed(half)) state_.index_reducers((reducers.index.size() / 64 + 1) * 64);
    const ThresholdIndex& index = reducers.index;
    const T* partner = elements.key(y);
    for (size_t j = 0; j < stride_; j += kChunk) {
      Chunk<Isa, T>::add(&own_key_[j], partner + j, index.first_slots() + j, index.empty_slots() + j,
                         &sum_key_[j], &slots_[j]);
    }
    const T* reducer = nullptr;
    auto confirm = [&](size_t place) {
      reducer = elements.key(reducers.numbers[place]);
      uint32_t higher = 0;
      for (size_t j = 0; j < stride_; j += kChunk) higher |= Chunk<Isa, T>::above(reducer + j, &sum_key_[j]);
      return !higher;
    };
    for (size_t block = 0; block < state_.block_degrees.size() && state_.block_degrees[block] <= half;
         ++block) {
      tick_();
      // A known sum has no reducer to end the search early, so look it up before searching further.
      if (block == 2 && elements.has_sum(x, y)) return nullptr;
      if (index.any_outside<Isa>(block, slots_.data(), elements.admitted + 2, confirm)) return reducer;
    }
    for (const auto& [j, bound] : state_.bounds) {
      if (sum_key_[j] > bound) return nullptr;
    }
    sums.emplace_back(x, y);
    return nullptr;
  }

  LiftState<T>& state_;
  Ticker tick_;
  Instructions instructions_;
  size_t stride_;
  std::vector<T> own_key_, sum_key_;
  std::vector<uint32_t> slots_;
  // The shortfalls met so far, as slots of the partners' index in groups of four. Slot 0, which holds every
  // row, pads a group. A short one is one group; a long one is its number of groups, and then the groups.
  std::vector<std::array<uint32_t, 4>> short_shortfalls_;
  std::vector<uint32_t> long_shortfalls_;
};

}  // namespace slopes
