// Barvinok's decomposition of a vertex cone into signed unimodular ones, on the dual side.
//
// The tight rows span the dual cone. Putting a short lattice vector in the place of each in turn gives cones
// of smaller determinant, whose signed sum is the same but for cones of lower dimension. Their duals hold
// lines, and so count nothing. counting/barvinok/cones.py is the same on Python integers.
//
// A *consumer* is handed the cones. Their rays can be far longer than a word, so it follows them down the
// tree in numbers of its own, such as residues. The rays of a cone, and the vertex with them, are scaled by
// its determinant. A consumer has three methods:
//
//   start(vertex, basis)
//     The cone at depth 0 is that of these tight rows. Its ray i is column i of `vertex.points`.
//   descend(depth, place, vector, determinant)
//     A part of the cone at this depth, which has this determinant, is now the cone at the next. With p for
//     `vector[place]`, the part's determinant is |p|, and its ray at `place` is multiplied by sign(p).
//     Each other ray i becomes sign(p) (p ray[i] - vector[i] ray[place]) / determinant.
//   take(depth, is_negative, steps)
//     The cone at this depth is unimodular. Its integer points are the sums of its rays, from an apex that
//     lies `steps[i]` / `vertex.determinant` along each ray from the vertex.
#pragma once

#include <random>
#include <utility>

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
  SignedCones(const Table<int64_t>& forms, const std::vector<LongInteger>& constants, Allowance& allowance)
      : dimension_(forms.width),
        allowance_(allowance),
        reduction_(allowance.ticker()),
        weights_(dimension_, 1),
        forms_(forms),
        constants_(constants),
        vertex_(dimension_),
        fractions_(dimension_),
        candidate_(dimension_) {
    cones_.reserve(kDeepest);
    cones_.emplace_back(dimension_);
  }

  template <class Consumer>
  void decompose_vertex(const uint32_t* basis, Consumer& consumer) {
    start_at(basis);
    consumer.start(vertex_, basis);
    decompose(0, false, consumer);
  }

  // Guesses the nanoseconds for a vertex, from one random path down its tree of cones (Knuth). The consumer
  // needs `start_work` for the vertex, and `cone_work` for each cone that it takes.
  double guess_work(const uint32_t* basis, double start_work, double cone_work) {
    const double size = double(dimension_);
    start_at(basis);
    double cones = 1, work = start_work + 6 * size * size;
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
    return work + cones * cone_work;
  }

 private:
  // Each level at least halves the determinant.
  static constexpr size_t kDeepest = 64;
  static constexpr int64_t kSmallGroup = 40;  // a determinant: so few multiples cost less than a reduction

  struct DualCone {
    Simplex simplex;
    // Each form's value at the vertex less its integer part, times the determinant of the vertex.
    std::vector<int128> heights;
    std::vector<int64_t> vector;  // the coordinates of the short vector
    int128 height = 0;            // and its height

    explicit DualCone(size_t dimension) : simplex(dimension), heights(dimension), vector(dimension) {}
  };

  void start_at(const uint32_t* basis) {
    allowance_.spend(6 * dimension_ * dimension_);
    vertex_.move_to(basis, forms_);
    DualCone& cone = cones_[0];
    cone.simplex.determinant = vertex_.determinant;
    std::fill(cone.heights.begin(), cone.heights.end(), 0);
    if (vertex_.determinant > 1) {
      cone.simplex.points = vertex_.points;
      find_heights(basis);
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

  template <class Consumer>
  void decompose(size_t depth, bool is_negative, Consumer& consumer) {
    DualCone& cone = cones_[depth];
    if (cone.simplex.determinant == 1) return consumer.take(depth, is_negative, steps_to_apex(cone));
    choose_vector(cone);
    for (size_t i = 0; i < dimension_; ++i) {
      if (!cone.vector[i]) continue;
      descend(depth, i);
      consumer.descend(depth, i, cone.vector.data(), cone.simplex.determinant);
      decompose(depth + 1, is_negative != (cone.vector[i] < 0), consumer);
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

  void descend(size_t depth, size_t place) {
    if (depth + 1 == cones_.size()) cones_.emplace_back(dimension_);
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
  }

  // The integer points of a unimodular cone start where each form is rounded up from its value at the vertex.
  const int64_t* steps_to_apex(const DualCone& cone) {
    const int64_t determinant = vertex_.determinant;
    for (size_t i = 0; i < dimension_; ++i) {
      const int128 height = cone.heights[i];
      const int64_t rest =
          height == int64_t(height) ? int64_t(height) % determinant : int64_t(height % determinant);
      fractions_[i] = rest > 0 ? determinant - rest : -rest;
    }
    return fractions_.data();
  }

  size_t dimension_;
  Allowance& allowance_;
  BasisReduction reduction_;
  std::vector<double> weights_;
  const Table<int64_t>& forms_;
  const std::vector<LongInteger>& constants_;
  Simplex vertex_;
  std::vector<DualCone> cones_;  // the path from the vertex's own cone
  std::vector<int64_t> fractions_, candidate_;
  std::minstd_rand random_;
};

}  // namespace slopes
