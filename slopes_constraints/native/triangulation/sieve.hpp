// Strikes out most points of a parallelepiped by a few of its lowest ones.
//
// Each coordinate is cut into equal ranges. A table holds, for each range, the reducers that are certainly no
// higher than any value in it. A point is reducible if one reducer is in all its entries. The sieve may let a
// reducible point through, but never strikes out an irreducible one.
#pragma once

#include "shared/mask.hpp"
#include "triangulation/parallelepiped.hpp"

namespace slopes {

template <class T>
class Sieve {
 public:
  using Points = Parallelepiped<T>;
  using Word = typename Points::Word;

  explicit Sieve(size_t dimension)
      : size_(dimension),
        low_(size_),
        ranges_(Points::kStride, size_),
        table_(size_ * kMostRanges),
        thresholds_(size_) {}

  // `points` is about how many will pass through the sieve, which says how much to spend on it.
  void reset(uint64_t determinant, uint64_t points) {
    reducers_ = std::clamp<size_t>(points / 16, 8, kMostReducers);
    range_count_ = points < 1024 ? 32 : points < 8192 ? 64 : kMostRanges;
    for (drop_ = 0; determinant >> drop_ >> 16;) ++drop_;
    scale_ = uint32_t((range_count_ << kScaleBits) / (((determinant - 1) >> drop_) + 1));
    sampled_ = 0, ranking_.clear();
    ceiling_ = UINT32_MAX;
  }

  // Keeps the batch's points that are among the lowest so far. It is one of `batches` that are sampled.
  void sample(const Points& points, size_t count, size_t batches) {
    uint32_t* __restrict sums = sums_;
    std::fill_n(sums, count + 64, 0);
    for (size_t i = 0; i < size_; ++i) {
      const Word* __restrict values = points.coordinates(i);
      const uint32_t drop = drop_;
      for (size_t k = 0; k < count; ++k) sums[k] += uint32_t(values[k] >> drop);
    }
    if (ranking_.empty())
      guess_ceiling(count, std::max<size_t>(reducers_ * count / (count + (batches - 1) * Points::kBatch), 8));
    for (size_t first = 0; first < count; first += 32) {
      uint32_t low = 0;
      // A sum of zero wraps round, which leaves out the origin and the places past the end.
      for (uint32_t k = 0; k < 32; ++k) low |= uint32_t(sums[first + k] - 1 < ceiling_) << k;
      for (; low; low &= low - 1) {
        const size_t place = first + __builtin_ctz(low), row = sampled_++;
        if (low_.entries.size() < sampled_ * size_) low_.entries.resize(2 * sampled_ * size_);
        ranking_.push_back(uint64_t(sums[place]) << 32 | row);
        for (size_t i = 0; i < size_; ++i) low_[row][i] = points.coordinates(i)[place];
      }
      if (ranking_.size() > 3 * reducers_) keep_lowest();
    }
  }

  void build() {
    if (ranking_.size() > std::min(2 * reducers_, kMostReducers)) keep_lowest();
    for (size_t i = 0; i < size_; ++i) std::fill_n(&table_[i * kMostRanges], range_count_, Reducers{});
    for (size_t number = 0; number < ranking_.size(); ++number) {
      const Word* reducer = low_[uint32_t(ranking_[number])];
      bool strikes_itself = true;
      for (size_t i = 0; i < size_; ++i) {
        const uint32_t is_positive = reducer[i] != 0;
        thresholds_[i] = range_of(reducer[i] - is_positive) + is_positive;
        strikes_itself &= thresholds_[i] <= range_of(reducer[i]);
      }
      if (strikes_itself) ++*std::max_element(thresholds_.begin(), thresholds_.end());
      for (size_t i = 0; i < size_; ++i) {
        if (thresholds_[i] < range_count_) insert(table_[i * kMostRanges + thresholds_[i]].word, number);
      }
    }
    for (size_t i = 0; i < size_; ++i) {
      Reducers* column = &table_[i * kMostRanges];
      for (size_t range = 1; range < range_count_; ++range) {
        for (size_t w = 0; w < kWords; ++w) column[range].word[w] |= column[range - 1].word[w];
      }
    }
  }

  // Writes the places of the batch's points that no reducer strikes out, and returns their number.
  template <class Isa>
  size_t sift(const Points& points, size_t count, uint16_t* survivors) {
    using Lane = typename Isa::Lane;
    constexpr size_t kLanes = sizeof(Reducers) / sizeof(Lane), kTogether = 8 / kLanes;
    for (size_t i = 0; i < size_; ++i) {
      const Word* __restrict values = points.coordinates(i);
      uint16_t* __restrict ranges = ranges_[i];
      const uint32_t scale = scale_, drop = drop_;
      for (size_t k = 0; k < count; ++k) {
        ranges[k] = uint16_t((uint32_t(values[k] >> drop) * scale >> kScaleBits) * sizeof(Reducers));
      }
    }
    size_t found = 0;
    for (size_t first = 0; first < count; first += kTogether) {
      Lane below[kTogether][kLanes];
      for (auto& lanes : below) std::fill_n(lanes, kLanes, ~Lane{});
      for (size_t i = 0; i < size_; ++i) {
        const char* column = reinterpret_cast<const char*>(&table_[i * kMostRanges]);
        const uint16_t* ranges = ranges_[i] + first;
        for (size_t k = 0; k < kTogether; ++k) {
          for (size_t l = 0; l < kLanes; ++l)
            below[k][l] &= reinterpret_cast<const Lane*>(column + ranges[k])[l];
        }
      }
      for (size_t k = 0; k < kTogether; ++k) {
        survivors[found] = uint16_t(first + k);
        found += !Isa::any(below[k][0] | below[k][kLanes - 1]) & (first + k < count);
      }
    }
    return found;
  }

 private:
  static constexpr size_t kMostReducers = 256, kWords = kMostReducers / 64, kMostRanges = 128;
  static constexpr int kScaleBits = 24;

  struct alignas(32) Reducers {
    uint64_t word[kWords];
  };

  // It never decreases as the value grows, and stays below `range_count_`.
  uint32_t range_of(Word value) const { return uint32_t(value >> drop_) * scale_ >> kScaleBits; }

  // Sets a ceiling that a little more than `wanted` points pass, by halving.
  void guess_ceiling(size_t count, size_t wanted) {
    uint32_t low = 0, high = 0;
    for (size_t k = 0; k < count; ++k) high = std::max(high, sums_[k]);
    for (int step = 0; step < 7; ++step) {
      const uint32_t middle = low + (high - low) / 2;
      uint32_t passing = 0;
      for (size_t k = 0; k < count; ++k) passing += sums_[k] <= middle;
      (passing > wanted ? high : low) = middle;
    }
    ceiling_ = high;
  }

  void keep_lowest() {
    std::nth_element(ranking_.begin(), ranking_.begin() + reducers_, ranking_.end());
    ceiling_ = std::max<uint32_t>(ranking_[reducers_] >> 32, 1) - 1;
    ranking_.resize(reducers_);
  }

  size_t size_, reducers_ = 0, range_count_ = 0, sampled_ = 0;
  uint32_t drop_ = 0, scale_ = 0;  // a value loses `drop_` bits, and is then scaled to its range
  uint32_t ceiling_ = 0;           // the highest sum of coordinates that can still become a reducer
  Table<Word> low_;
  std::vector<uint64_t> ranking_;  // a sum of coordinates, above a row of `low_`
  Table<uint16_t> ranges_;         // of the batch, as offsets in bytes
  std::vector<Reducers> table_;
  std::vector<uint32_t> thresholds_;
  uint32_t sums_[Points::kBatch + 64];
};

}  // namespace slopes
