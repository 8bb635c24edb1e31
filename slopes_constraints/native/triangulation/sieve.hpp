// Strikes out most points of a parallelepiped by a few of its lowest ones, the *reducers*. A point is
// reducible if another is no higher in any barycentric coordinate.
//
// Each coordinate is cut into equal ranges. A table holds, for each range, the set of reducers that are
// certainly no higher than any value in it, so a point is struck out if the sets of its ranges intersect. The
// sieve may let a reducible point through, but never strikes out an irreducible one.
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
      : dimension_(dimension),
        sampled_points_(dimension_),
        ranges_(Points::kStride, dimension_),
        table_(dimension_ * kMostRanges),
        thresholds_(dimension_) {}

  // `points` is about how many will pass through the sieve, which says how much to spend on it.
  void reset(uint64_t determinant, uint64_t points) {
    wanted_reducers_ = std::clamp<size_t>(points / 16, 8, kMostReducers);
    range_count_ = points < 1024 ? 32 : points < 8192 ? 64 : kMostRanges;
    for (dropped_bits_ = 0; determinant >> dropped_bits_ >> 16;) ++dropped_bits_;
    scale_ = uint32_t((range_count_ << kScaleBits) / (((determinant - 1) >> dropped_bits_) + 1));
    sampled_ = 0, ranking_.clear();
    ceiling_ = UINT32_MAX;
  }

  // Keeps the batch's points that are among the lowest so far. It is one of `batches` that are sampled.
  void sample(const Points& points, size_t count, size_t batches) {
    uint32_t* __restrict sums = sums_;
    std::fill_n(sums, count + 64, 0);
    for (size_t i = 0; i < dimension_; ++i) {
      const Word* __restrict values = points.coordinates(i);
      const uint32_t dropped_bits = dropped_bits_;
      for (size_t k = 0; k < count; ++k) sums[k] += uint32_t(values[k] >> dropped_bits);
    }
    if (ranking_.empty())
      guess_ceiling(count,
                    std::max<size_t>(wanted_reducers_ * count / (count + (batches - 1) * Points::kBatch), 8));
    for (size_t first = 0; first < count; first += 32) {
      uint32_t low = 0;
      // A sum of zero wraps round, which leaves out the origin and the places past the end.
      for (uint32_t k = 0; k < 32; ++k) low |= uint32_t(sums[first + k] - 1 < ceiling_) << k;
      for (; low; low &= low - 1) {
        const size_t place = first + __builtin_ctz(low), row = sampled_++;
        if (sampled_points_.entries.size() < sampled_ * dimension_)
          sampled_points_.entries.resize(2 * sampled_ * dimension_);
        ranking_.push_back(uint64_t(sums[place]) << 32 | row);
        for (size_t i = 0; i < dimension_; ++i) sampled_points_[row][i] = points.coordinates(i)[place];
      }
      if (ranking_.size() > 3 * wanted_reducers_) keep_lowest();
    }
  }

  // Fills the table from the sample. A reducer enters each column at the first range that lies wholly at or
  // above it.
  void build() {
    if (ranking_.size() > std::min(2 * wanted_reducers_, kMostReducers)) keep_lowest();
    for (size_t i = 0; i < dimension_; ++i) std::fill_n(&table_[i * kMostRanges], range_count_, Reducers{});
    for (size_t number = 0; number < ranking_.size(); ++number) {
      const Word* reducer = sampled_points_[uint32_t(ranking_[number])];
      bool strikes_itself = true;
      for (size_t i = 0; i < dimension_; ++i) {
        const uint32_t is_positive = reducer[i] != 0;
        thresholds_[i] = range_of(reducer[i] - is_positive) + is_positive;
        strikes_itself &= thresholds_[i] <= range_of(reducer[i]);
      }
      // Invariant: no reducer is in all the sets of its own ranges, so it strikes out only points above it.
      if (strikes_itself) ++*std::max_element(thresholds_.begin(), thresholds_.end());
      for (size_t i = 0; i < dimension_; ++i) {
        if (thresholds_[i] < range_count_) insert(table_[i * kMostRanges + thresholds_[i]].word, number);
      }
    }
    for (size_t i = 0; i < dimension_; ++i) {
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
    constexpr size_t kLanes = sizeof(Reducers) / sizeof(Lane), kPointsAtOnce = 8 / kLanes;
    for (size_t i = 0; i < dimension_; ++i) {
      const Word* __restrict values = points.coordinates(i);
      uint16_t* __restrict ranges = ranges_[i];
      const uint32_t scale = scale_, dropped_bits = dropped_bits_;
      for (size_t k = 0; k < count; ++k) {
        ranges[k] = uint16_t((uint32_t(values[k] >> dropped_bits) * scale >> kScaleBits) * sizeof(Reducers));
      }
    }
    size_t found = 0;
    for (size_t first = 0; first < count; first += kPointsAtOnce) {
      Lane below[kPointsAtOnce][kLanes];
      for (auto& lanes : below) std::fill_n(lanes, kLanes, ~Lane{});
      for (size_t i = 0; i < dimension_; ++i) {
        const char* column = reinterpret_cast<const char*>(&table_[i * kMostRanges]);
        const uint16_t* ranges = ranges_[i] + first;
        for (size_t k = 0; k < kPointsAtOnce; ++k) {
          for (size_t l = 0; l < kLanes; ++l)
            below[k][l] &= reinterpret_cast<const Lane*>(column + ranges[k])[l];
        }
      }
      for (size_t k = 0; k < kPointsAtOnce; ++k) {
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
  uint32_t range_of(Word value) const { return uint32_t(value >> dropped_bits_) * scale_ >> kScaleBits; }

  // Sets a ceiling that a little more than `wanted` points stay under, by bisection.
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
    std::nth_element(ranking_.begin(), ranking_.begin() + wanted_reducers_, ranking_.end());
    ceiling_ = std::max<uint32_t>(ranking_[wanted_reducers_] >> 32, 1) - 1;
    ranking_.resize(wanted_reducers_);
  }

  size_t dimension_, wanted_reducers_ = 0, range_count_ = 0, sampled_ = 0;
  uint32_t dropped_bits_ = 0,
           scale_ = 0;    // a value loses `dropped_bits_` bits, and is then scaled to its range
  uint32_t ceiling_ = 0;  // the highest sum of coordinates that can still become a reducer
  Table<Word> sampled_points_;
  std::vector<uint64_t> ranking_;  // a sum of coordinates in the high half, its point's row in the low half
  Table<uint16_t> ranges_;         // of the batch, as offsets in bytes
  std::vector<Reducers> table_;
  std::vector<uint32_t> thresholds_;
  uint32_t sums_[Points::kBatch + 64];
};

}  // namespace slopes
