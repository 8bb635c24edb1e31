// The vertices of the polytope where each row's slack, forms * t + constants, is nonnegative.
//
// Row r is loosened by the r-th power of an infinitesimal. That keeps the integer points, and makes the
// polytope simple and of full dimension. So a vertex is a *basis*: as many tight rows as there are
// dimensions.
#pragma once

#include <unordered_set>

#include "shared/bit_sets.hpp"
#include "triangulation/simplex.hpp"

namespace slopes {

class VertexWalk {
 public:
  Table<uint32_t> bases;        // those visited so far
  bool is_unbounded = false;    // the rows leave a line or a ray, which ends the walk
  std::vector<int> slack_bits;  // for each row, enough bits for its slack at those vertices

  VertexWalk(Table<int64_t> forms, std::vector<int64_t> constants)
      : bases(forms.width),
        slack_bits(forms.size()),
        forms_(std::move(forms)),
        constants_(std::move(constants)),
        dimension_(forms_.width),
        rows_(forms_.size()),
        simplex_(dimension_),
        slacks_(rows_),
        places_(rows_),
        found_(words_for(rows_)),
        known_(64, BySet{&found_}, BySet{&found_}) {
    simplex_.points.entries.insert(simplex_.points.entries.end(), forms_.entries.begin(),
                                   forms_.entries.end());
  }
  VertexWalk(const VertexWalk&) = delete;

  bool is_finished() const { return is_unbounded || is_empty_ || (found_.size() && pending_.empty()); }

  // Returns the estimated seconds of work done, which are about `seconds` unless the walk ends.
  double advance(double seconds) {
    const double step = 1e-9 * double(300 + 80 * dimension_ + 5 * dimension_ * (rows_ + dimension_));
    double work = 0;
    for (; work < seconds && !is_finished(); work += step) {
      placed_ < dimension_ ? place_a_row() : found_.size() ? visit_a_vertex() : approach_polytope();
    }
    return work;
  }

 private:
  static constexpr size_t kSlack = ~size_t(0);

  // Hashes and compares sets by their numbers.
  struct BySet {
    const Table<uint64_t>* sets;
    size_t operator()(size_t k) const {
      uint64_t hash = 0;
      for (size_t w = 0; w < sets->width; ++w)
        hash = (hash ^ hash >> 29 ^ (*sets)[k][w]) * 0x9E3779B97F4A7C15;
      return hash;
    }

    bool operator()(size_t a, size_t b) const {
      return std::equal((*sets)[a], (*sets)[a] + sets->width, (*sets)[b]);
    }
  };

  static int bits_of(uint128 x) {
    return x >> 64 ? 128 - __builtin_clzll(uint64_t(x >> 64)) : x ? 64 - __builtin_clzll(uint64_t(x)) : 0;
  }

  // How a row's slack changes with that of each tight row, times the determinant.
  const int64_t* rates(size_t row) const { return simplex_.points[dimension_ + row]; }

  void exchange(size_t place, size_t row) {
    const std::vector<int64_t> entering(rates(row), rates(row) + dimension_);
    simplex_.exchange(place, uint32_t(row), entering.data());
  }

  void place_a_row() {
    size_t row = 0;
    while (row < rows_ && !rates(row)[placed_]) ++row;
    if (!(is_unbounded = row == rows_)) exchange(placed_++, row);
  }

  void find_slacks() {
    std::fill(places_.begin(), places_.end(), kSlack);
    for (size_t i = 0; i < dimension_; ++i) places_[simplex_.rays[i]] = i;
    for (size_t row = 0; row < rows_; ++row) {
      if (places_[row] != kSlack) continue;
      Checked<int128> slack = wide_product(simplex_.determinant, constants_[row]);
      for (size_t i = 0; i < dimension_; ++i)
        slack -= wide_product(rates(row)[i], constants_[simplex_.rays[i]]);
      slacks_[row] = slack.raw;
    }
  }

  // The coefficient of an infinitesimal in a row's slack.
  int64_t loosening(size_t row, size_t power) const {
    return power == row ? simplex_.determinant : places_[power] == kSlack ? 0 : -rates(row)[places_[power]];
  }

  bool is_broken(size_t row) const {
    int128 leading = slacks_[row];
    for (size_t power = 0; !leading; ++power) leading = loosening(row, power);
    return leading < 0;
  }

  // One step of the dual simplex method without an objective. Bland's rule keeps it from cycling.
  void approach_polytope() {
    find_slacks();
    size_t row = 0, leaving = 0;
    while (row < rows_ && (places_[row] != kSlack || !is_broken(row))) ++row;
    if (row == rows_) return note_neighbour(0, simplex_.rays[0]);
    while (leaving < rows_ && (places_[leaving] == kSlack || rates(row)[places_[leaving]] <= 0)) ++leaving;
    if (!(is_empty_ = leaving == rows_)) exchange(places_[leaving], row);
  }

  // Whether one falling slack comes to zero before another along an edge.
  bool blocks_sooner(size_t row, size_t other, size_t edge) const {
    const int64_t fall = -rates(row)[edge], other_fall = -rates(other)[edge];
    Checked<int128> gap = wide_product(slacks_[row], other_fall) - wide_product(slacks_[other], fall);
    for (size_t power = 0; gap == 0; ++power)
      gap = wide_product(loosening(row, power), other_fall) - wide_product(loosening(other, power), fall);
    return gap < 0;
  }

  void visit_a_vertex() {
    for_each_member(found_[pending_.back()], found_.width,
                    [&](size_t row) { bases.entries.push_back(uint32_t(row)); });
    pending_.pop_back();
    simplex_.move_to(bases[bases.size() - 1], forms_);
    find_slacks();
    for (size_t row = 0; row < rows_; ++row) {
      if (places_[row] == kSlack)
        slack_bits[row] =
            std::max(slack_bits[row], bits_of(slacks_[row]) - bits_of(simplex_.determinant) + 1);
    }
    for (size_t edge = 0; edge < dimension_; ++edge) {
      size_t blocking = rows_;
      for (size_t row = 0; row < rows_; ++row) {
        if (rates(row)[edge] < 0 && (blocking == rows_ || blocks_sooner(row, blocking, edge))) blocking = row;
      }
      if ((is_unbounded = blocking == rows_)) return;
      note_neighbour(edge, blocking);
    }
  }

  void note_neighbour(size_t place, size_t row) {
    const size_t number = found_.size();
    found_.entries.resize((number + 1) * found_.width);
    for (size_t i = 0; i < dimension_; ++i) insert(found_[number], i == place ? row : simplex_.rays[i]);
    known_.insert(number).second ? pending_.push_back(number) : found_.entries.resize(number * found_.width);
  }

  Table<int64_t> forms_;
  std::vector<int64_t> constants_;
  size_t dimension_, rows_, placed_ = 0;
  Simplex simplex_;  // of the tight rows, carrying every row along
  bool is_empty_ = false;
  std::vector<int128> slacks_;            // times the determinant
  std::vector<size_t> places_, pending_;  // `places_` has each tight row's position in the simplex
  Table<uint64_t> found_;                 // the bases, as sets of rows
  std::unordered_set<size_t, BySet, BySet> known_;
};

}  // namespace slopes
