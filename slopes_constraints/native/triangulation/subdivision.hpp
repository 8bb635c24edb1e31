// Splits a simplex at low points (low_point.hpp), for as long as that saves more points than it costs. The
// parts cover the simplex, so every irreducible point in it is a ray of some part or lies in a part's
// parallelepiped, and together those parallelepipeds hold fewer points.
#pragma once

#include "triangulation/low_point.hpp"

namespace slopes {

// The bounds leave a point within them no more than `most` in the coordinate at `position`.
struct Truncation {
  size_t position = 0;
  int64_t most = 0;
};

class Subdivision {
 public:
  // The rays of the simplices. The points of subdivision are appended.
  Table<int64_t> generators;

  // `bounds` and `inside` are those of a `TriangulationPlan`. A split must save `least_saving` points.
  Subdivision(Table<int64_t> rays, const Table<int64_t>& bounds, const std::vector<int64_t>& inside,
              double least_saving, Allowance& allowance)
      : generators(std::move(rays)),
        bounds_(bounds),
        inside_(inside),
        dimension_(generators.width),
        least_saving_(least_saving),
        allowance_(allowance),
        search_(dimension_, allowance),
        point_(dimension_) {}

  // Returns the coordinate that the bounds cut shortest. A bounded form is nonnegative on every ray, so no
  // one ray's part of its value may exceed the bound.
  Truncation truncation(const Simplex& simplex) const {
    Truncation tightest{0, simplex.determinant - 1};
    for (size_t b = 0; b < bounds_.size(); ++b) {
      for (size_t i = 0; i < dimension_; ++i) {
        const int128 value = dot(bounds_[b], generators[simplex.rays[i]], dimension_);
        if (value <= bounds_[b][dimension_]) continue;
        const int128 most = int128(bounds_[b][dimension_]) * simplex.determinant / value;
        if (most < tightest.most) tightest = {i, int64_t(most)};
      }
    }
    return tightest;
  }

  // About how many points the simplex gives.
  int64_t count_points(const Simplex& simplex) const { return truncation(simplex).most + 1; }

  // Calls take_part(part) for simplices that together make up this one, and splits none of up to `small`
  // points. Calls take_point(point) for each point of subdivision that the simplex owns: no part gives it
  // again.
  template <class TakePart, class TakePoint>
  void split(const Simplex& simplex, int64_t small, const TakePart& take_part, const TakePoint& take_point) {
    if (double(count_points(simplex)) <= std::max(least_saving_, double(small))) return take_part(simplex);
    for (std::vector<Simplex> pending{simplex}; !pending.empty();) {
      Simplex next = std::move(pending.back());
      pending.pop_back();
      if (count_points(next) <= small || !split_once(next, pending)) {
        take_part(next);
      } else if (owns_low_point(next)) {
        take_point(point_.data());
      }
    }
  }

 private:
  static constexpr double kMostKeptShare = 0.9;  // a low point must shrink the determinant below this share

  // Appends the parts in which a low point replaces one ray, if they are cheaper than the whole.
  bool split_once(Simplex& simplex, std::vector<Simplex>& pending) {
    const double size = double(count_points(simplex)),
                 target = std::min(size - least_saving_, kMostKeptShare * size);
    if (target <= 0 || !search_.find(simplex, target / size)) return false;
    const std::vector<int64_t>& low = search_.best;
    const size_t number = generators.size(), before = pending.size();
    if (number >= Simplex::kNoRay) throw std::bad_alloc();
    const ExactDivisor divide_exactly(simplex.determinant);
    for (size_t j = 0; j < dimension_; ++j) {
      Checked<int128> sum;
      for (size_t i = 0; i < dimension_; ++i) sum += wide_product(low[i], generators[simplex.rays[i]][j]);
      point_[j] = divide_exactly(sum.raw);
    }
    generators.append(point_.data());
    double parts_size = 0;
    for (size_t i = 0; i < dimension_; ++i) {
      if (!low[i]) continue;
      allowance_.spend(200 + 6 * dimension_ * dimension_);
      pending.push_back(simplex);
      pending.back().exchange(i, uint32_t(number), low.data());
      parts_size += double(count_points(pending.back()));
    }
    // Under bounds a part is not always cheaper by its share of the determinant.
    if (parts_size <= size) return true;
    pending.erase(pending.begin() + before, pending.end());
    generators.entries.resize(number * dimension_);
    return false;
  }

  bool owns_low_point(const Simplex& simplex) const {
    for (size_t i = 0; i < dimension_; ++i) {
      if (!search_.best[i] && !simplex.owns_facet(i, inside_.data())) return false;
    }
    return true;
  }

  const Table<int64_t>& bounds_;
  const std::vector<int64_t>& inside_;
  size_t dimension_;
  double least_saving_;
  Allowance& allowance_;
  LowPointSearch search_;
  std::vector<int64_t> point_;
};

}  // namespace slopes
