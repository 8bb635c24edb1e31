// Barvinok's decomposition of a vertex cone into signed unimodular ones, on the dual side.
//
// The tight rows span the dual cone. Putting a short lattice vector in the place of each in turn gives cones
// of smaller determinant, whose signed sum is the same but for cones of lower dimension. Their duals hold
// lines, and so count nothing. geometry/barvinok/plain.py is the same on Python integers.
#pragma once

#include <random>
#include <utility>

#include "counting/todd.hpp"
#include "shared/allowance.hpp"
#include "shared/basis_reduction.hpp"
#include "triangulation/simplex.hpp"

namespace slopes {

// An integer of any size, which is only ever needed modulo something.
struct LongInteger {
  bool is_negative = false;
  std::vector<uint64_t> words;  // the highest first

  uint64_t modulo(uint64_t modulus) const {
    uint64_t rest = 0;
    for (uint64_t word : words)
      rest = rest ? uint64_t((uint128(rest) << 64 | word) % modulus) : word % modulus;
    return is_negative && rest ? modulus - rest : rest;
  }
};

class SignedCones {
 public:
  using Element = PrimeField::Element;

  std::vector<ToddSum> sums;  // one for each prime

  // The generic `direction` must be the same for all the vertices of a polytope.
  SignedCones(const Table<int64_t>& forms, const std::vector<LongInteger>& constants,
              const std::vector<uint64_t>& primes, const std::vector<uint64_t>& direction,
              Allowance& allowance)
      : dimension_(forms.width),
        allowance_(allowance),
        reduction_(allowance.ticker()),
        weights_(dimension_, 1),
        forms_(forms),
        constants_(constants),
        vertex_(dimension_),
        direction_(dimension_),
        residues_(constants.size()),
        reciprocals_(primes.size()),
        fractions_(dimension_),
        candidate_(dimension_) {
    for (uint64_t prime : primes) {
      const PrimeField field = sums.emplace_back(prime, dimension_).field;
      for (uint64_t entry : direction) direction_.entries.push_back(field.from_word(entry));
      for (const LongInteger& constant : constants) {
        allowance_.spend(10 + 10 * constant.words.size());
        residues_.entries.push_back(field.from_word(constant.modulo(prime)));
      }
    }
    cones_.reserve(kDeepest);
    cones_.emplace_back(dimension_, sums.size());
  }

  void add_vertex(const uint32_t* basis) {
    start_at(basis);
    decompose(0, false);
  }

  // Returns a guess at the seconds for a vertex, from one random path down its tree of cones (Knuth).
  double guess_seconds(const uint32_t* basis, size_t primes) {
    const double size = double(dimension_), leaf = double(primes) * (40 + size * (14 + size));
    start_at(basis);
    double cones = 1, work = (6 + 2 * double(primes)) * size * size;
    for (size_t depth = 0; cones_[depth].simplex.determinant > 1; ++depth) {
      work += cones * size * size * (cones_[depth].simplex.determinant > kSmallGroup ? 40 : 8);
      choose_vector(cones_[depth]);
      std::vector<size_t> places;
      for (size_t i = 0; i < dimension_; ++i) {
        if (cones_[depth].vector[i]) places.push_back(i);
      }
      cones *= double(places.size());
      descend(depth, places[random_() % places.size()]);
    }
    return 1e-9 * (work + cones * leaf);
  }

 private:
  // Each level at least halves the determinant.
  static constexpr size_t kDeepest = 64;
  static constexpr int64_t kSmallGroup = 40;  // a determinant: so few multiples cost less than a reduction

  struct DualCone {
    Simplex simplex;
    // Each form's value at the vertex less its integer part, times the determinant of the vertex.
    std::vector<int128> heights;
    // For each prime, the direction's value on each ray and then on the vertex. A common factor is of no
    // matter.
    Table<Element> values;
    std::vector<int64_t> vector;  // the coordinates of the short vector
    int128 height = 0;            // and its height

    DualCone(size_t dimension, size_t primes)
        : simplex(dimension), heights(dimension), values(dimension + 1, primes), vector(dimension) {}
  };

  void start_at(const uint32_t* basis) {
    allowance_.spend(dimension_ * dimension_ * (6 + sums.size()));
    vertex_.move_to(basis, forms_);
    DualCone& cone = cones_[0];
    cone.simplex.determinant = vertex_.determinant;
    std::fill(cone.heights.begin(), cone.heights.end(), 0);
    if (vertex_.determinant > 1) {
      cone.simplex.points = vertex_.points;
      find_heights(basis);
    }
    for (size_t p = 0; p < sums.size(); ++p) {
      const PrimeField f = sums[p].field;
      Element* values = cone.values[p];
      std::fill_n(values, dimension_ + 1, 0);
      for (size_t j = 0; j < dimension_; ++j) {
        for (size_t i = 0; i < dimension_; ++i) {
          if (const int64_t entry = vertex_.points[j][i])
            values[i] = f.plus(values[i], f.times(direction_[p][j], f.from_signed(entry)));
        }
      }
      for (size_t i = 0; i < dimension_; ++i)
        values[dimension_] = f.minus(values[dimension_], f.times(values[i], residues_[p][basis[i]]));
      reciprocals_[p] = vertex_.determinant > 1 ? f.inverse(f.from_signed(vertex_.determinant)) : f.one;
      if (!reciprocals_[p]) overflow();
    }
  }

  void find_heights(const uint32_t* basis) {
    const int64_t determinant = vertex_.determinant;
    for (size_t i = 0; i < dimension_; ++i) candidate_[i] = int64_t(constants_[basis[i]].modulo(determinant));
    for (size_t j = 0; j < dimension_; ++j)
      fractions_[j] = -int64_t(dot(vertex_.points[j], candidate_.data(), dimension_) % determinant);
    for (size_t i = 0; i < dimension_; ++i)
      cones_[0].heights[i] = dot(forms_[basis[i]], fractions_.data(), dimension_);
  }

  void decompose(size_t depth, bool is_negative) {
    DualCone& cone = cones_[depth];
    if (cone.simplex.determinant == 1) return add_unimodular(cone, is_negative);
    choose_vector(cone);
    for (size_t i = 0; i < dimension_; ++i) {
      if (!cone.vector[i]) continue;
      descend(depth, i);
      decompose(depth + 1, is_negative != (cone.vector[i] < 0));
    }
  }

  // The work below a cone grows almost as its determinant, so the best vector has the least sum of sizes.
  void choose_vector(DualCone& cone) {
    const int64_t determinant = cone.simplex.determinant;
    if (determinant >> 61) overflow();
    const Table<int64_t>& rows = cone.simplex.points;
    int128 least = Checked<int128>::kMax;
    // Takes entries up to the determinant in size, and brings them within half of it.
    auto consider = [&] {
      int128 size = 0;
      for (int64_t& entry : candidate_) {
        entry += 2 * entry > determinant ? -determinant : 2 * entry < -determinant ? determinant : 0;
        size += std::abs(entry);
      }
      if (!size || size >= least) return;
      least = size;
      cone.vector = candidate_;
    };
    auto residue = [&](int64_t entry) { return std::abs(entry) > determinant ? entry % determinant : entry; };
    if (determinant > kSmallGroup) reduction_.reduce(cone.simplex.points[0], dimension_, weights_);
    for (size_t j = 0; j < dimension_; ++j) {
      for (size_t i = 0; i < dimension_; ++i) candidate_[i] = residue(rows[j][i]);
      consider();
      fractions_ = candidate_;
      if (determinant > kSmallGroup) {
        for (size_t k = 0; k < 2 * j; ++k) {
          for (size_t i = 0; i < dimension_; ++i)
            candidate_[i] = residue(fractions_[i] + (k % 2 ? 1 : -1) * residue(rows[k / 2][i]));
          consider();
        }
        continue;
      }
      int64_t times = 1;
      for (; 2 * times < determinant && !is_zero(candidate_); ++times) {
        for (size_t i = 0; i < dimension_; ++i) candidate_[i] += fractions_[i];
        consider();
      }
      if (!is_zero(candidate_)) break;  // it most likely went through the whole group
    }
    // With no positive entry, the vector and the cone would span a line.
    if (*std::max_element(cone.vector.begin(), cone.vector.end()) <= 0) {
      for (int64_t& entry : cone.vector) entry = -entry;
    }
    cone.height = dot(cone.vector.data(), cone.heights.data(), dimension_) / determinant;
    allowance_.spend(8 * dimension_ * dimension_ + size_t(std::exchange(reduction_.work, 0)));
  }

  static bool is_zero(const std::vector<int64_t>& vector) {
    return std::all_of(vector.begin(), vector.end(), [](int64_t entry) { return !entry; });
  }

  void descend(size_t depth, size_t place) {
    if (depth + 1 == cones_.size()) cones_.emplace_back(dimension_, sums.size());
    const DualCone& cone = cones_[depth];
    DualCone& part = cones_[depth + 1];
    if (std::abs(cone.vector[place]) == 1) {
      part.simplex.determinant = 1;
    } else {
      part.simplex = cone.simplex;
      part.simplex.exchange(place, Simplex::kNoRay, cone.vector.data());
    }
    part.heights = cone.heights;
    part.heights[place] = cone.height;
    for (size_t p = 0; p < sums.size(); ++p) {
      const PrimeField f = sums[p].field;
      const Element *from = cone.values[p], pivot = f.from_signed(cone.vector[place]);
      // Every value is multiplied by the pivot, which saves dividing by it.
      for (size_t i = 0; i <= dimension_; ++i) {
        const int64_t entry = i < dimension_ ? cone.vector[i] : 0;
        part.values[p][i] =
            f.minus(f.times(from[i], pivot), entry ? f.times(from[place], f.from_signed(entry)) : 0);
      }
      part.values[p][place] = f.times(from[place], f.from_signed(cone.simplex.determinant));
    }
  }

  // Its integer points start where each form is rounded up from its value at the vertex.
  void add_unimodular(const DualCone& cone, bool is_negative) {
    const int64_t determinant = vertex_.determinant;
    for (size_t i = 0; i < dimension_; ++i) {
      const int128 height = cone.heights[i];
      const int64_t rest =
          height == int64_t(height) ? int64_t(height) % determinant : int64_t(height % determinant);
      fractions_[i] = rest > 0 ? determinant - rest : -rest;
    }
    for (size_t p = 0; p < sums.size(); ++p) {
      const PrimeField f = sums[p].field;
      const Element* values = cone.values[p];
      Element rise = 0;
      for (size_t i = 0; i < dimension_; ++i) {
        if (fractions_[i]) rise = f.plus(rise, f.times(values[i], f.from_word(fractions_[i])));
      }
      sums[p].add_cone(is_negative, f.plus(values[dimension_], f.times(rise, reciprocals_[p])), values);
    }
    allowance_.spend(sums.size() * dimension_ * (14 + dimension_));
  }

  size_t dimension_;
  Allowance& allowance_;
  BasisReduction reduction_;
  std::vector<double> weights_;
  const Table<int64_t>& forms_;
  const std::vector<LongInteger>& constants_;
  Simplex vertex_;
  Table<Element> direction_, residues_;  // for each prime; `residues_` are those of the constants
  std::vector<Element> reciprocals_;     // of the vertex's determinant
  std::vector<DualCone> cones_;          // the path from the vertex's own cone
  std::vector<int64_t> fractions_, candidate_;
  std::minstd_rand random_;
};

}  // namespace slopes
