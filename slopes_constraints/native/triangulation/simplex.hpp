// One simplicial cone and its barycentric coordinates, kept as integers by scaling them by the determinant.
// Successive simplices share most of their rays, so one becomes the next by a few pivots of its adjugate,
// which is cheaper than inverting each anew.
#pragma once

#include <stdexcept>

#include "shared/table.hpp"

namespace slopes {

// A lattice point has the *coordinates* a when it is the sum of a[i] / determinant times ray i. They are
// integers, and the point lies in the half-open parallelepiped when each is from 0 to determinant - 1.
class Simplex {
 public:
  static constexpr uint32_t kNoRay = ~uint32_t(0);

  int64_t determinant = 1;
  std::vector<uint32_t> rays;  // positions in the table of generators
  // The coordinates of the unit vectors, which form the adjugate. Any further rows are carried along.
  Table<int64_t> points;

  explicit Simplex(size_t dimension) : rays(dimension, kNoRay), points(dimension, dimension) {
    for (size_t j = 0; j < dimension; ++j) points[j][j] = 1;
  }

  size_t dimension() const { return rays.size(); }

  // Becomes the simplex on these rays, with one pivot for each that is new. Returns how many were.
  //
  // The rays end in the given order, so the result does not depend on the simplex before. Threads and tasks
  // that share a simplex count on that: they must all number its points alike.
  size_t move_to(const uint32_t* wanted, const Table<int64_t>& generators) {
    const size_t size = dimension();
    size_t pivots = 0;
    entering_.resize(size);
    for (const uint32_t* ray = wanted; ray < wanted + size; ++ray) {
      if (std::find(rays.begin(), rays.end(), *ray) != rays.end()) continue;
      size_t leaving = size;
      for (size_t i = 0; i < size; ++i) {
        entering_[i] = narrowed<int64_t>(coordinate(generators[*ray], i));
        if (!entering_[i] || std::find(wanted, wanted + size, rays[i]) != wanted + size) continue;
        if (leaving == size || std::abs(entering_[i]) < std::abs(entering_[leaving])) leaving = i;
      }
      if (leaving == size) throw std::invalid_argument("the rays of a simplex are dependent");
      exchange(leaving, *ray, entering_.data());
      ++pivots;
    }
    for (size_t i = 0; i < size; ++i) {
      const size_t place = std::find(rays.begin() + i, rays.end(), wanted[i]) - rays.begin();
      if (place == i) continue;
      std::swap(rays[i], rays[place]);
      for (size_t j = 0; j < points.size(); ++j) std::swap(points[j][i], points[j][place]);
    }
    return pivots;
  }

  // Replaces the ray at `position` by the one with the coordinates `entering`: a fraction-free pivot.
  void exchange(size_t position, uint32_t ray, const int64_t* entering) {
    const ExactDivisor divide_exactly(determinant);
    const int64_t sign = entering[position] > 0 ? 1 : -1, pivot = sign * entering[position];
    for (size_t j = 0, size = dimension(), count = points.size(); j < count; ++j) {
      int64_t* point = points[j];
      const int64_t factor = sign * point[position];
      for (size_t i = 0; i < size; ++i)
        point[i] = divide_exactly(int128(point[i]) * pivot - int128(factor) * entering[i]);
      point[position] = factor;
    }
    rays[position] = ray, determinant = pivot;
  }

  int128 coordinate(const int64_t* vector, size_t position) const {
    Checked<int128> sum;
    for (size_t j = 0; j < dimension(); ++j) sum += wide_product(vector[j], points[j][position]);
    return sum.raw;
  }

  // Whether the facet opposite this ray belongs to the simplex, rather than to a neighbour.
  //
  // A point belongs to the simplex that it enters when it moves a little towards `inside`, an interior point
  // of the whole cone; ties are broken by the unit vectors. So each point of the cone has exactly one owner.
  bool owns_facet(size_t position, const int64_t* inside) const {
    int128 side = coordinate(inside, position);
    for (size_t j = 0; !side; ++j) side = points[j][position];
    return side > 0;
  }

 private:
  std::vector<int64_t> entering_;
};

}  // namespace slopes
