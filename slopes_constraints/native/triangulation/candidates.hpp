// One thread's part of a run: from simplices to *candidates*, the points that may be irreducible. Each
// simplex is subdivided, its parallelepiped's points are made in batches, and the sieve strikes out most of
// them. Only the survivors are converted from barycentric to lattice coordinates, and stored for the
// reduction.
#pragma once

#include "triangulation/plan.hpp"
#include "triangulation/reduction.hpp"
#include "triangulation/sieve.hpp"

namespace slopes {

template <class T>
using Wide = std::conditional_t<sizeof(T) == 4, int64_t, int128>;

// Stores points of the cone by degree, unless they exceed a bound. What reduces a point within the bounds is
// within them too, so the others are not needed.
template <class T>
class CandidateStore {
 public:
  DegreeClasses<T> classes;

  explicit CandidateStore(const TriangulationPlan& plan) : plan_(plan), dimension_(plan.dimension()) {}

  void add(const T* point) {
    for (size_t b = 0; b < plan_.bounds.size(); ++b) {
      if (value(plan_.bounds[b], point) > plan_.bounds[b][dimension_]) return;
    }
    classes[level(value(plan_.degree.data(), point))].append(point, dimension_);
  }

 private:
  using WideWord = std::conditional_t<sizeof(T) == 4, uint64_t, uint128>;

  // The sum may wrap round on the way, but `fits_in` has checked the value itself.
  Wide<T> value(const int64_t* form, const T* point) const {
    WideWord sum = 0;
    for (size_t j = 0; j < dimension_; ++j) sum += WideWord(form[j]) * WideWord(point[j]);
    return Wide<T>(sum);
  }

  const TriangulationPlan& plan_;
  size_t dimension_;
};

// Whether T holds every candidate and its values on the facets, and an integer twice as wide holds its degree
// and its values on the bounded forms. The plan's generators decide that: a candidate is a sum of fractions
// of `dimension` of them, and in a point of subdivision those fractions add up to less than 1.
template <class T>
bool fits_in(const TriangulationPlan& plan, Ticker& tick) {
  const size_t size = plan.dimension();
  const int128 narrow = Checked<T>::kMax / size, wide = narrow * Checked<T>::kMax;
  for (size_t g = 0; g < plan.generators.size(); ++g) {
    tick(1 + plan.facets.size() / 8);
    const int64_t* generator = plan.generators[g];
    bool inside = dot(plan.degree.data(), generator, size) <= wide;
    for (size_t j = 0; j < size; ++j) inside &= generator[j] <= narrow && generator[j] >= -narrow;
    for (size_t f = 0; f < plan.facets.size(); ++f) inside &= dot(plan.facets[f], generator, size) <= narrow;
    for (size_t b = 0; b < plan.bounds.size(); ++b) inside &= dot(plan.bounds[b], generator, size) <= wide;
    if (!inside) return false;
  }
  return true;
}

template <class T>
class CandidateStream {
 public:
  CandidateStore<T> store;

  CandidateStream(const TriangulationPlan& plan, Control& control)
      : store(plan),
        plan_(plan),
        dimension_(plan.dimension()),
        tick_(control),
        instructions_(control.instructions),
        allowance_(control, INFINITY),
        subdivision_(plan.generators, plan.bounds, plan.inside, plan.least_saving, allowance_),
        simplex_(dimension_),
        points_(dimension_),
        sieve_(dimension_),
        barycentric_(Points::kStride, dimension_),
        lattice_(Points::kStride, dimension_),
        point_(dimension_) {}

  // Streams the part of a simplex's points from begin / length to end / length. Only a large simplex is
  // shared in that way: any other goes whole to the call that has its beginning.
  void stream(size_t number, uint64_t begin, uint64_t end, uint64_t length) {
    const bool is_large = plan_.sizes[number] > kLargeSimplex;
    if (begin && !is_large) return;
    tick_(dimension_ * simplex_.move_to(plan_.simplices[number], plan_.generators));
    if (is_large) return stream_part(simplex_, begin, end, length);
    subdivision_.split(
        simplex_, 0, [&](const Simplex& part) { stream_part(part, 0, 1, 1); },
        [&](const int64_t* point) { add(point); });
    subdivision_.generators.entries.resize(plan_.generators.entries.size());
  }

  void add(const int64_t* point) {
    std::copy_n(point, dimension_, point_.begin());
    store.add(point_.data());
  }

 private:
  using Points = Parallelepiped<T>;
  using Word = typename Points::Word;
  static constexpr uint64_t kWorthASieve = 48, kSampledBatches = 32;

  void stream_part(const Simplex& part, uint64_t begin, uint64_t end, uint64_t length) {
    part_ = &part;
    // Throws if the barycentric coordinates would not fit in T.
    narrowed<T>(part.determinant);
    foreign_facets_.clear();
    for (size_t i = 0; i < dimension_; ++i) {
      if (!part.owns_facet(i, plan_.inside.data())) foreign_facets_.push_back(i);
    }
    const Truncation truncation = subdivision_.truncation(part);
    with_vector_code(instructions_, [&](auto isa) {
      points_.reset(part, truncation);
      const uint128 batches = points_.batches(), size = truncation.most + 1;
      stream_batches<decltype(isa)>(uint64_t(batches * begin / length), uint64_t(batches * end / length),
                                    uint64_t(size * (end - begin) / length));
    });
  }

  template <class Isa>
  void stream_batches(uint64_t first, uint64_t end, uint64_t expected) {
    const bool sifts = expected >= kWorthASieve;
    size_t count = 0;
    if (sifts) {
      sieve_.reset(part_->determinant, expected);
      // The first batch is made last, so that it need not be made again.
      const uint64_t sampled = std::min(end - first, kSampledBatches);
      for (uint64_t k = sampled; k--;)
        sieve_.sample(points_, count = points_.make_batch(first + (end - first) / sampled * k), sampled);
      sieve_.build();
    }
    for (uint64_t batch = first; batch < end; ++batch) {
      if (!sifts || batch > first) count = points_.make_batch(batch);
      tick_(1 + count / 16);
      if (!sifts) std::iota(survivors_, survivors_ + count, 0);
      const size_t left = sifts ? sieve_.template sift<Isa>(points_, count, survivors_) : count;
      // The first point of all is the origin. Nothing strikes it out.
      store_survivors(survivors_ + !batch, left - !batch);
    }
  }

  // Drops the points on a neighbour's facet, and stores the others in lattice coordinates.
  void store_survivors(uint16_t* places, size_t count) {
    for (size_t i : foreign_facets_) {
      const Word* values = points_.coordinates(i);
      size_t kept = 0;
      for (size_t k = 0; k < count; ++k) places[kept] = places[k], kept += values[places[k]] != 0;
      count = kept;
    }
    for (size_t i = 0; i < dimension_; ++i) {
      const Word* values = points_.coordinates(i);
      for (size_t k = 0; k < count; ++k) barycentric_[i][k] = T(values[places[k]]);
    }
    const ExactDivisor divisor(part_->determinant);
    for (size_t j = 0; j < dimension_; ++j) {
      Wide<T>* __restrict sums = sums_;
      std::fill_n(sums, count, 0);
      for (size_t i = 0; i < dimension_; ++i) {
        const T entry = T(subdivision_.generators[part_->rays[i]][j]), *__restrict values = barycentric_[i];
        for (size_t k = 0; k < count; ++k) sums[k] += Wide<T>(values[k]) * entry;
      }
      // The division by the determinant is exact, and `fits_in` has checked the quotient.
      T* __restrict entries = lattice_[j];
      for (size_t k = 0; k < count; ++k)
        entries[k] = T(Word(sums[k] >> divisor.shift) * Word(divisor.inverse));
    }
    for (size_t k = 0; k < count; ++k) {
      for (size_t j = 0; j < dimension_; ++j) point_[j] = lattice_[j][k];
      store.add(point_.data());
    }
  }

  const TriangulationPlan& plan_;
  size_t dimension_;
  Ticker tick_;
  Instructions instructions_;
  Allowance allowance_;
  Subdivision subdivision_;
  Simplex simplex_;
  const Simplex* part_ = nullptr;  // the one whose points are being made
  Points points_;
  Sieve<T> sieve_;
  std::vector<size_t> foreign_facets_;  // those that belong to a neighbour
  Table<T> barycentric_, lattice_;      // the survivors' barycentric and lattice coordinates
  std::vector<T> point_;
  Wide<T> sums_[Points::kBatch];
  uint16_t survivors_[Points::kBatch + 8];
};

}  // namespace slopes
