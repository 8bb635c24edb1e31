// Keeps the irreducible points among candidates that include them all.
//
// A point *reduces* another when it is no higher on any facet. A reducible point is a sum of two or more
// irreducible ones, so one of at most half its degree reduces it. Candidates therefore wait in classes by
// degree, and each class is tested only against the survivors of the classes up to half its degree.
#pragma once

#include "shared/control.hpp"
#include "shared/growing.hpp"
#include "shared/table.hpp"
#include "shared/threshold_index.hpp"

namespace slopes {

// Points of the cone by the `level` of their degree. Their entries and values on the facets must fit in T.
template <class T>
struct DegreeClasses {
  std::vector<Growing<T>> classes;

  Growing<T>& operator[](size_t number) {
    if (number >= classes.size()) classes.resize(number + 1);
    return classes[number];
  }

  size_t entries() const {
    size_t total = 0;
    for (const Growing<T>& points : classes) total += points.size();
    return total;
  }

  void move_from(DegreeClasses& other) {
    for (size_t number = 0; number < other.classes.size(); ++number) (*this)[number].take_from(other[number]);
  }
};

template <class T>
class Reduction {
 public:
  DegreeClasses<T> points;
  // The classes up to this one hold only irreducible points. Degree 1 is never a sum.
  size_t certain = 1;

  Reduction(const Table<int64_t>& facets, Control& control)
      : dimension_(facets.width),
        facet_count_(facets.size()),
        padded_((facet_count_ + kLanes - 1) / kLanes * kLanes),
        control_(control),
        coefficients_(padded_, dimension_),
        shifts_(padded_),
        levels_(padded_) {
    for (size_t f = 0; f < facet_count_; ++f) {
      for (size_t j = 0; j < dimension_; ++j) coefficients_[j][f] = Word(facets[f][j]);
    }
    index_.instructions = control.instructions;
  }

  // Drops the points that another reduces. `is_final` says that every irreducible point is present, so the
  // survivors are certain. With several `shares`, it tests and keeps only one share of each class, though all
  // points serve as reducers.
  //
  // Invariant: only a point that another reduces is dropped, so an irreducible one survives every pass.
  void run(bool is_final, size_t share = 0, size_t shares = 1) {
    index_.reset(facet_count_, padded_);
    reducers_.clear();
    choose_shifts();
    std::vector<Growing<T>> kept(points.classes.size());
    const size_t total = points.entries();
    size_t indexed = 0, tested = 0;
    for (size_t number = 0; number < kept.size(); ++number) {
      Growing<T>& own = points[number];
      if (own.empty()) continue;
      // The class of half this degree: levels are exact below two octaves, and above that halving drops one.
      const size_t half = number < 2 << kOctaveBits ? number / 2 : number - (1 << kOctaveBits);
      while (indexed <= half) index_reducers(points[indexed++]);
      tested += own.size();
      if (shares > 1) {
        const size_t count = own.size() / dimension_, begin = count * share / shares,
                     end = count * (share + 1) / shares;
        kept[number].append(own.data() + begin * dimension_, (end - begin) * dimension_);
      }
      drop_reducible(shares > 1 ? kept[number] : own);
      if (!is_final || shares > 1) continue;
      control_.fraction = double(tested) / double(total);
      if (number > certain) certain = number, control_.found += own.size() / dimension_;
    }
    if (shares > 1) points.classes.swap(kept);
  }

 private:
  using Word = std::make_unsigned_t<T>;
  static constexpr size_t kLanes = 8, kPointsPerTask = 256, kWorthThreads = 16 * kPointsPerTask;

  struct Tester {
    Ticker tick;
    std::vector<T> values;
    std::vector<uint32_t> slots;
    size_t last_hit_block = 0;  // neighbouring candidates come from one simplex, and so do a block's reducers
  };

  // The sums may wrap round on the way, but the values themselves fit.
  void evaluate(const T* point, T* values) const {
    size_t f = 0;
    for (; f + 4 * kLanes <= padded_; f += 4 * kLanes) evaluate_from<4>(f, point, values);
    for (; f + 2 * kLanes <= padded_; f += 2 * kLanes) evaluate_from<2>(f, point, values);
    if (f < padded_) evaluate_from<1>(f, point, values);
  }

  template <size_t kVectors>
  void evaluate_from(size_t facet, const T* point, T* values) const {
    typedef Word Lanes __attribute__((vector_size(kLanes * sizeof(Word)), aligned(sizeof(Word)), may_alias));
    Lanes sums[kVectors] = {};
    for (size_t j = 0; j < dimension_; ++j) {
      const Lanes* column = reinterpret_cast<const Lanes*>(coefficients_[j] + facet);
      for (size_t k = 0; k < kVectors; ++k) sums[k] += Word(point[j]) * column[k];
    }
    std::memcpy(values + facet, sums, sizeof sums);
  }

  // Chooses how many low bits of each facet's values the index ignores. It spends eight thresholds on each
  // octave, and those far below the facet's median over the lowest points would be wasted.
  void choose_shifts() {
    constexpr size_t kSample = 15, kKeptBits = 4;
    std::vector<const T*> low;
    for (size_t number = 0; number < points.classes.size() && low.size() < kSample; ++number) {
      const size_t count = points[number].size() / dimension_, step = count / kSample + 1;
      for (size_t i = 0; i < count; i += step) low.push_back(&points[number][i * dimension_]);
    }
    Table<T> values(padded_, low.size());
    for (size_t i = 0; i < low.size(); ++i) evaluate(low[i], values[i]);
    std::vector<T> column(low.size());
    for (size_t f = 0; f < facet_count_ && !low.empty(); ++f) {
      for (size_t i = 0; i < low.size(); ++i) column[i] = values[i][f];
      std::nth_element(column.begin(), column.begin() + low.size() / 2, column.end());
      for (shifts_[f] = 0; column[low.size() / 2] >> shifts_[f] >> kKeptBits;) ++shifts_[f];
    }
  }

  void index_reducers(const Growing<T>& own) {
    Ticker tick(control_);
    with_vector_code(control_.instructions, [&](auto) {
      for (const T* point = own.begin(); point < own.end(); point += dimension_) {
        tick(1 + facet_count_ / 8);
        T* values = reducers_.extend(padded_);
        evaluate(point, values);
        levels_of(values, levels_.data());
        index_.add_levels([&](size_t f) { return levels_[f]; });
      }
    });
  }

  void levels_of(const T* __restrict values, uint32_t* __restrict levels) const {
    const T* shifts = shifts_.data();
    for (size_t f = 0, padded = padded_ / kLanes * kLanes; f < padded; ++f) {
      levels[f] = level_in_lanes(T(values[f] >> shifts[f]));
    }
  }

  void drop_reducible(Growing<T>& own) {
    if (!index_.size()) return;
    index_.flush();
    const size_t count = own.size() / dimension_;
    std::vector<uint8_t> is_reducible(count);
    std::atomic<size_t> next{0};
    control_.in_parallel_if(
        count * (1 + index_.blocks() / 8) > kWorthThreads && control_.worth_threads(), [&](size_t) {
          Tester tester{Ticker(control_), std::vector<T>(padded_), std::vector<uint32_t>(padded_)};
          for (size_t begin; (begin = next.fetch_add(kPointsPerTask)) < count;) {
            with_vector_code(control_.instructions, [&](auto isa) {
              for (size_t i = begin; i < std::min(count, begin + kPointsPerTask); ++i) {
                is_reducible[i] = has_reducer<decltype(isa)>(&own[i * dimension_], tester);
              }
            });
          }
        });
    keep_rows(own, dimension_, [&](size_t i) { return !is_reducible[i]; });
  }

  template <class Isa>
  bool has_reducer(const T* point, Tester& tester) const {
    T* __restrict values = tester.values.data();
    uint32_t* __restrict slots = tester.slots.data();
    const uint32_t *first = index_.first_slots(), *empty = index_.empty_slots();
    const size_t padded = padded_ / kLanes * kLanes, blocks = index_.blocks();
    const T* shifts = shifts_.data();
    evaluate(point, values);
    for (size_t f = 0; f < padded; ++f) {
      slots[f] = std::min(first[f] + level_in_lanes(T(values[f] >> shifts[f])) + 1, empty[f]);
    }
    auto confirm = [&](size_t number) {
      const T* reducer = &reducers_[number * padded];
      T differences = 0;
      for (size_t f = 0; f < padded; ++f) differences |= values[f] - reducer[f];
      return differences >= 0;
    };
    tester.tick(blocks * (1 + facet_count_ / 32));
    const size_t last_hit = tester.last_hit_block;
    if (index_.any_outside<Isa>(last_hit, slots, facet_count_, confirm)) return true;
    for (size_t block = 0; block < blocks; ++block) {
      if (block == last_hit || !index_.any_outside<Isa>(block, slots, facet_count_, confirm)) continue;
      tester.last_hit_block = block;
      return true;
    }
    return false;
  }

  size_t dimension_, facet_count_, padded_;
  Control& control_;
  Table<Word> coefficients_;  // the facets as columns
  std::vector<T> shifts_;
  std::vector<uint32_t> levels_;
  Growing<T> reducers_;  // their values on the facets
  ThresholdIndex index_;
};

}  // namespace slopes
