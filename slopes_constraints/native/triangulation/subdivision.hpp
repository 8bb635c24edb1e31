// Splits a simplex at low points, for as long as that saves more points than it costs.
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
        size_(generators.width),
        least_saving_(least_saving),
        allowance_(allowance),
        search_(size_, allowance),
        point_(size_) {}

  // Returns the coordinate that the bounds cut shortest. A form's value is at least the share of any one ray.
  Truncation truncation(const Simplex& simplex) const {
    Truncation tightest{0, simplex.determinant - 1};
    for (size_t b = 0; b < bounds_.size(); ++b) {
      for (size_t i = 0; i < size_; ++i) {
        const int128 value = dot(bounds_[b], generators[simplex.rays[i]], size_);
        if (value <= bounds_[b][size_]) continue;
        const int128 most = int128(bounds_[b][size_]) * simplex.determinant / value;
        if (most < tightest.most) tightest = {i, int64_t(most)};
      }
    }
    return tightest;
  }

  // About how many points the simplex gives.
  int64_t size_of(const Simplex& simplex) const { return truncation(simplex).most + 1; }

  // Calls take_part(part) for simplices that together make up this one, and splits none of up to `small`
  // points. Calls take_point(point) for each point of subdivision that the simplex owns: no part gives it
  // again.
  template <class TakePart, class TakePoint>
  void split(const Simplex& simplex, int64_t small, const TakePart& take_part, const TakePoint& take_point) {
    if (double(size_of(simplex)) <= std::max(least_saving_, double(small))) return take_part(simplex);
    for (std::vector<Simplex> pending{simplex}; !pending.empty();) {
      Simplex next = std::move(pending.back());
      pending.pop_back();
      if (size_of(next) <= small || !split_once(next, pending)) {
        take_part(next);
      } else if (owns_low_point(next)) {
        take_point(point_.data());
      }
    }
  }

 private:
  static constexpr double kLargestShare = 0.9;

  // Appends the parts in which a low point replaces one ray, if they are cheaper than the whole.
  bool split_once(Simplex& simplex, std::vector<Simplex>& pending) {
    const double size = double(size_of(simplex)),
                 target = std::min(size - least_saving_, kLargestShare * size);
    if (target <= 0 || !search_.find(simplex, target / size)) return false;
    const std::vector<int64_t>& low = search_.best;
    const size_t number = generators.size(), before = pending.size();
    if (number >= Simplex::kNoRay) throw std::bad_alloc();
    const ExactDivisor divided(simplex.determinant);
    for (size_t j = 0; j < size_; ++j) {
      Checked<int128> sum;
      for (size_t i = 0; i < size_; ++i) sum += wide_product(low[i], generators[simplex.rays[i]][j]);
      point_[j] = divided(sum.raw);
    }
    generators.append(point_.data());
    double parts_size = 0;
    for (size_t i = 0; i < size_; ++i) {
      if (!low[i]) continue;
      allowance_.spend(200 + 6 * size_ * size_);
      pending.push_back(simplex);
      pending.back().exchange(i, uint32_t(number), low.data());
      parts_size += double(size_of(pending.back()));
    }
    // Under bounds a part is not always cheaper by its share of the determinant.
    if (parts_size <= size) return true;
    pending.erase(pending.begin() + before, pending.end());
    generators.entries.resize(number * size_);
    return false;
  }

  bool owns_low_point(const Simplex& simplex) const {
    for (size_t i = 0; i < size_; ++i) {
      if (!search_.best[i] && !simplex.owns_facet(i, inside_.data())) return false;
    }
    return true;
  }

  const Table<int64_t>& bounds_;
  const std::vector<int64_t>& inside_;
  size_t size_;
  double least_saving_;
  Allowance& allowance_;
  LowPointSearch search_;
  std::vector<int64_t> point_;
};

}  // namespace slopes
