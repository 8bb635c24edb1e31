// The tests of the walk through a ball, after Wassermann's solvediophant, with proved margins.
//
// With every range scaled to run from -1 to 1, a solution v lies in the cube of m dimensions. Fixing the
// coordinates from k on fixes y[i], the part of v along each Gram-Schmidt direction from k on. Let w be the
// sum of those parts. Then two things hold:
//
//   |y|^2 <= |v|^2 <= m                (the cube lies in a ball)
//   |y|^2 = w.v <= sum of the |w[j]|   (Hölder's inequality)
//
// The constructor measures how far the floats are from this picture at any solution, and refuses the polytope
// unless each y[i] and the orthogonality are right within 10^-6. For m <= 256 that moves either side by less
// than 10^-3. Single precision in w adds at most 5 (m + 1)^2 2^-24 to the second.
#pragma once

#include "lattice/frame.hpp"

namespace slopes::lattice {

typedef float Floats __attribute__((vector_size(32), may_alias));
typedef double Doubles __attribute__((vector_size(32), may_alias));
typedef int32_t FloatBits __attribute__((vector_size(32), may_alias));

// The room of one vector register.
struct alignas(32) Cell {
  float lanes[8] = {};
};

struct BallTree {
  static constexpr size_t kMostForms = 256;
  static constexpr double kMostError = 1e-6;
  static constexpr double kMostValues = 100;  // of one coordinate at one node

  Frame frame;
  Wanted wanted;
  // A node at level k, which has k free coordinates, is a record of cells: w; the coordinates that are
  // fixed, as int16; and k + 1 doubles: |y|^2, and each free y[i] as it is while the free coordinates are 0.
  size_t w_cells, head_cells;
  std::vector<Cell> directions;  // in single precision, `w_cells` each
  std::vector<Cell> changes;     // what a unit of coordinate k adds to a node's doubles
  std::vector<double> diagonal, radius_squares;
  std::vector<Cell> root;
  Table<int64_t> by_form;  // the basis, transposed
  double holder_margin;

  // A `slack` below 1 also cuts nodes that use up the radius faster than most solutions do, and so may lose
  // solutions. Throws `Overflow` if the polytope does not suit this walk.
  BallTree(const Polytope& polytope, Wanted what, double slack, Ticker& tick)
      : frame(polytope, tick), wanted(what), by_form(frame.dimension, frame.forms) {
    const size_t size = frame.active.size(), dimension = frame.dimension;
    if (size > kMostForms || frame.hidden) overflow();
    w_cells = (size + 7) / 8, head_cells = w_cells + (dimension + 15) / 16;
    holder_margin = 2e-3 + 8 * 0x1p-24 * double((size + 1) * (size + 1));
    const Table<double> q = with_offset_direction();
    check_errors(q);
    directions.resize(dimension * w_cells), changes.resize(dimension * sum_cells(dimension));
    root.resize(cells(dimension));
    const double height = inner(q[dimension], frame.centre.data(), size), whole = double(size) + 2e-3;
    for (size_t a = 0; a < size; ++a) root[a / 8].lanes[a % 8] = float(height * q[dimension][a]);
    set_sum(&root[head_cells], 0, height * height);
    for (size_t k = 0; k < dimension; ++k) {
      for (size_t a = 0; a < size; ++a) directions[k * w_cells + a / 8].lanes[a % 8] = float(q[k][a]);
      for (size_t i = 0; i < k; ++i)
        set_sum(&changes[k * sum_cells(dimension)], i + 1, inner(q[i], frame.scaled[k], size));
      set_sum(&root[head_cells], k + 1, inner(q[k], frame.centre.data(), size));
      diagonal.push_back(inner(q[k], frame.scaled[k], size));
      if (!(diagonal[k] * kMostValues > 2 * std::sqrt(whole) && frame.reach[k] < 30000)) overflow();
      const double unused = std::max(0.0, double(k) / double(dimension) - slack);
      radius_squares.push_back(whole - unused * std::max(0.0, whole - height * height));
      for (size_t i = 0; i < frame.forms; ++i) by_form[i][k] = frame.basis[k][i];
    }
  }

  static size_t sum_cells(size_t level) { return level / 4 + 1; }
  size_t cells(size_t level) const { return head_cells + sum_cells(level); }

  static double sum(const Cell* sums, size_t place) {
    double value;
    std::memcpy(&value, reinterpret_cast<const char*>(sums) + 8 * place, 8);
    return value;
  }
  static void set_sum(Cell* sums, size_t place, double value) {
    std::memcpy(reinterpret_cast<char*>(sums) + 8 * place, &value, 8);
  }

  int16_t coordinate(const Cell* node, size_t k) const {
    int16_t value;
    std::memcpy(&value, reinterpret_cast<const char*>(node + w_cells) + 2 * k, 2);
    return value;
  }

  // Writes the node that comes from giving coordinate k this value.
  void make_child(const Cell* parent, size_t k, int value, Cell* child) const {
    const double y = sum(parent + head_cells, k + 1) + value * diagonal[k];
    const double norm = sum(parent + head_cells, 0) + y * y;
    const Floats *from = reinterpret_cast<const Floats*>(parent), *direction = direction_of(k);
    Floats* to = reinterpret_cast<Floats*>(child);
    const size_t floats = w_cells, head = head_cells, sums = sum_cells(k);
    const Doubles* change = reinterpret_cast<const Doubles*>(&changes[k * sum_cells(frame.dimension)]);
    for (size_t c = 0; c < floats; ++c) to[c] = from[c] + float(y) * direction[c];
    for (size_t c = floats; c < head; ++c) child[c] = parent[c];
    for (size_t c = 0; c < sums; ++c) {
      reinterpret_cast<Doubles*>(child + head)[c] =
          reinterpret_cast<const Doubles*>(parent + head)[c] + double(value) * change[c];
    }
    set_sum(child + head, 0, norm);
    const int16_t small = int16_t(value);
    std::memcpy(reinterpret_cast<char*>(child + floats) + 2 * k, &small, 2);
  }

  const Floats* direction_of(size_t k) const {
    return reinterpret_cast<const Floats*>(&directions[k * w_cells]);
  }

 private:
  // The directions, and last the one in which the lattice's affine hull lies off the cube's centre, or zero.
  Table<double> with_offset_direction() const {
    const size_t size = frame.active.size();
    Table<double> q = frame.directions;
    std::vector<double> rest = frame.centre;
    for (size_t k = 0; k < 2 * frame.dimension; ++k) {
      const double* direction = q[k % frame.dimension];
      add_scaled(rest.data(), -inner(rest.data(), direction, size), direction, size);
    }
    const double length = std::sqrt(inner(rest.data(), rest.data(), size));
    for (double& entry : rest) entry = length > 1e-3 ? entry / length : 0;
    q.append(rest.data());
    return q;
  }

  void check_errors(const Table<double>& q) const {
    const size_t size = q.width;
    double extent = absolute_sum(frame.centre.data(), size);
    for (size_t j = 0; j < frame.dimension; ++j)
      extent += absolute_sum(frame.scaled[j], size) * frame.reach[j];
    for (size_t k = 0; k < q.size(); ++k) {
      double error = rounding_of(size + frame.dimension) * extent;
      for (size_t j = 0; j < k; ++j) {
        // The first term is what y[k] leaves out. The second, on both sides, bounds the Gram matrix.
        error += std::abs(inner(q[k], frame.scaled[j], size)) * frame.reach[j];
        if (!(std::abs(inner(q[k], q[j], size)) < kMostError / (2 * kMostForms))) overflow();
      }
      if (!(error < kMostError && inner(q[k], q[k], size) < 1 + kMostError / 4)) overflow();
    }
  }
};

}  // namespace slopes::lattice
