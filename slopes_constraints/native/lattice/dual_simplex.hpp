// Proved bounds from linear programs in floats, after Neumaier and Shcherbina (2004).
//
// Each coordinate is scaled by its reach, so a solution s lies in the cube from -1 to 1. For any multipliers
// y, the goal g.s equals y.(As) + (g - yA).s. The ranges of the rows bound the first term, and the cube the
// second. So the simplex method only has to propose y: a poor one gives a weak bound, never a wrong one.
#pragma once

#include "lattice/frame.hpp"

namespace slopes::lattice {

// The rows: first the active forms, each divided by its width, and then the faces of the cube.
struct Relaxation {
  size_t count;  // of the active forms
  Table<double> rows, columns;
  std::vector<double> scales;
  std::vector<double> sizes;  // each bounds its row's sum of sizes, plus the ends of any of its ranges
  double rounding;

  explicit Relaxation(const Frame& frame)
      : count(frame.active.size()),
        rows(frame.dimension, count + frame.dimension),
        columns(count, frame.dimension),
        sizes(count + frame.dimension, 3),
        rounding(rounding_of(frame.dimension)) {
    for (size_t a = 0; a < count; ++a) {
      scales.push_back(1 / double(frame.high[frame.active[a]] - frame.low[frame.active[a]]));
      for (size_t k = 0; k < frame.dimension; ++k)
        rows[a][k] = columns[k][a] = frame.scaled[k][a] * frame.reach[k] / 2;
      sizes[a] = 2 * absolute_sum(rows[a], frame.dimension) + std::abs(frame.centre[a]) + 1;
    }
    for (size_t k = 0; k < frame.dimension; ++k) rows[count + k][k] = 1;
  }
};

// The range of each row on the coordinates that are not fixed yet.
struct RowRanges {
  std::vector<double> lower, upper;

  explicit RowRanges(const Relaxation& relaxation) {
    lower.assign(relaxation.sizes.size(), -1);
    upper.assign(relaxation.sizes.size(), 1);
  }

  // `values` holds the forms at the point whose free coordinates are zero.
  void set(const Frame& frame, const Relaxation& relaxation, const int64_t* values, const int64_t* high) {
    for (size_t a = 0; a < relaxation.count; ++a) {
      const size_t form = frame.active[a];
      lower[a] = double(frame.low[form] - values[form]) * relaxation.scales[a];
      upper[a] = double(high[form] - values[form]) * relaxation.scales[a];
    }
  }
};

// Maximises a goal over the first `size` coordinates. Every row has two bounds, so any basis is dual
// feasible, and the last one is a warm start for the next ranges or the next goal.
class DualSimplex {
 public:
  std::vector<double> row_values;  // at the last vertex

  DualSimplex(const Relaxation& relaxation, size_t size)
      : row_values(relaxation.count),
        relaxation_(relaxation),
        size_(size),

        tight_(size),
        goal_(size),
        guide_(size),
        sides_(size),
        multipliers_(size),
        point_(size),
        rates_(size) {
    start_from_cube();
  }

  void aim(const double* goal, double sign) {
    for (size_t k = 0; k < size_; ++k) goal_[k] = sign * goal[k];
    renew_guide();
  }

  // Returns a number that the goal does not exceed at any solution: minus infinity if there is none.
  double maximum(const RowRanges& ranges, double& work_left) {
    if (pivots_ > kPivotsBetweenStarts + 8 * size_) start_from_cube(), renew_guide();
    const size_t count = relaxation_.count;
    for (size_t step = 0; step < 20 + 8 * size_; ++step) {
      work_left -= 40 + double(size_ * (count + 3 * size_ + 50)) / 5;
      std::fill(point_.begin(), point_.end(), 0);
      for (size_t r = 0; r < size_; ++r) {
        const double end = sides_[r] > 0 ? ranges.upper[tight_[r]] : ranges.lower[tight_[r]];
        add_scaled(point_.data(), end, inverse_[r], size_);
      }
      std::fill(row_values.begin(), row_values.end(), 0);
      for (size_t k = 0; k < size_; ++k)
        add_scaled(row_values.data(), point_[k], relaxation_.columns[k], count);
      size_t worst = count;
      double excess = kTolerance;
      for (size_t a = 0; a < count; ++a) {
        const double own = std::max(row_values[a] - ranges.upper[a], ranges.lower[a] - row_values[a]);
        if (own > excess) excess = own, worst = a;
      }
      if (worst == count) break;
      const double side = row_values[worst] > ranges.upper[worst] ? 1 : -1;
      if (make_tight(worst, side)) continue;
      if (is_out_of_reach(worst, side, ranges)) return -INFINITY;
      break;
    }
    if (!is_proved_) {
      for (size_t r = 0; r < size_; ++r) multipliers_[r] = inner(goal_.data(), inverse_[r], size_);
      margin_ = margin_of(goal_.data(), multipliers_), is_proved_ = true;
    }
    const double bound = greatest_sum(multipliers_, ranges) + margin_;
    return std::isfinite(bound) ? bound : INFINITY;
  }

 private:
  static constexpr double kTolerance = 1e-11;
  static constexpr size_t kPivotsBetweenStarts = 2000;  // rounding errors pile up in the inverse

  void start_from_cube() {
    inverse_.reset(size_, size_);
    for (size_t r = 0; r < size_; ++r) inverse_[r][r] = 1, tight_[r] = relaxation_.count + r;
    pivots_ = 0;
  }

  // The guide is the multipliers of a slightly changed goal, which keeps ties from stalling the method.
  void renew_guide() {
    const double scale = 1e-10 * largest_size(goal_.data(), size_);
    for (size_t r = 0; r < size_; ++r) {
      const double multiplier = inner(goal_.data(), inverse_[r], size_);
      sides_[r] = multiplier < 0 ? -1 : 1;
      guide_[r] = std::abs(multiplier) + scale * double(64 + r * 37 % 61) / 64;
    }
    is_proved_ = false;
  }

  // Exchanges a tight row for this broken one. Returns false if no tight row can give way.
  bool make_tight(size_t row, double side) {
    for (size_t r = 0; r < size_; ++r) rates_[r] = inner(relaxation_.rows[row], inverse_[r], size_);
    const double smallest = 1e-9 * largest_size(rates_.data(), size_) + 1e-30;
    size_t leaving = size_;
    double ratio = INFINITY;
    for (size_t r = 0; r < size_; ++r) {
      const double rate = side * sides_[r] * rates_[r];
      if (rate > smallest && guide_[r] + 1e-13 < ratio * rate)
        ratio = (guide_[r] + 1e-13) / rate, leaving = r;
    }
    if (leaving == size_) return false;
    const double scale = 1 / rates_[leaving];
    for (size_t k = 0; k < size_; ++k) inverse_[leaving][k] *= scale;
    for (size_t r = 0; r < size_; ++r) {
      guide_[r] = std::max(0.0, guide_[r] - ratio * side * sides_[r] * rates_[r]);
      if (r != leaving && rates_[r] != 0) add_scaled(inverse_[r], -rates_[r], inverse_[leaving], size_);
    }
    tight_[leaving] = row, sides_[leaving] = side, guide_[leaving] = ratio;
    ++pivots_, is_proved_ = false;
    return true;
  }

  // Whether the tight rows prove, with `rates_` as multipliers, that the row cannot get into its range.
  bool is_out_of_reach(size_t row, double side, const RowRanges& ranges) {
    std::vector<double> towards(size_);
    for (size_t k = 0; k < size_; ++k) towards[k] = -side * relaxation_.rows[row][k], rates_[k] *= -side;
    const double margin = margin_of(towards.data(), rates_) + relaxation_.rounding * relaxation_.sizes[row];
    return greatest_sum(rates_, ranges) + margin < (side > 0 ? -ranges.upper[row] : ranges.lower[row]);
  }

  double greatest_sum(const std::vector<double>& multipliers, const RowRanges& ranges) const {
    double sum = 0;
    for (size_t r = 0; r < size_; ++r)
      sum += std::max(multipliers[r] * ranges.lower[tight_[r]], multipliers[r] * ranges.upper[tight_[r]]);
    return sum;
  }

  // Covers (g - yA).s, and every rounding in the rows, the ranges and the sums.
  double margin_of(const double* goal, const std::vector<double>& multipliers) {
    std::copy_n(goal, size_, point_.begin());
    double size = absolute_sum(goal, size_);
    for (size_t r = 0; r < size_; ++r) {
      add_scaled(point_.data(), -multipliers[r], relaxation_.rows[tight_[r]], size_);
      size += std::abs(multipliers[r]) * relaxation_.sizes[tight_[r]];
    }
    return absolute_sum(point_.data(), size_) + 2 * relaxation_.rounding * size;
  }

  const Relaxation& relaxation_;
  size_t size_, pivots_ = 0;
  Table<double> inverse_;  // row r moves the vertex so that only tight row r changes, by 1
  std::vector<size_t> tight_;
  std::vector<double> goal_, guide_, sides_, multipliers_, point_, rates_;
  double margin_ = 0;
  bool is_proved_ = false;  // whether `multipliers_` and `margin_` belong to this basis
};

// Rounds a proved upper bound down, but not past the limits, which makes the conversion safe.
inline int64_t floor_within(double bound, int64_t least, int64_t most) {
  if (!(bound < 0x1p62)) return most;
  return bound < -0x1p62 ? least : std::clamp(int64_t(std::floor(bound)), least, most);
}

}  // namespace slopes::lattice
