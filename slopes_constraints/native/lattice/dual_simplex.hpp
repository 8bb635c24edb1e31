// Proved bounds from linear programs in floats, after Neumaier and Shcherbina (2004).
//
// Each coordinate is scaled by its reach, so a solution s lies in the cube from -1 to 1. For any multipliers
// y, the goal g.s equals y.(As) + (g - yA).s. The ranges of the rows bound the first term, and the cube the
// second. So the simplex method only has to propose y: a poor one gives a weak bound, never a wrong one.
#pragma once

#include "lattice/frame.hpp"

namespace slopes::lattice {

// The rows: first the scaled forms, and then the faces of the cube.
struct Relaxation {
  size_t count;                 // of the forms
  Table<double> rows, columns;  // likewise
  std::vector<double> scales;   // of a frame's forms
  std::vector<double> sizes;    // each bounds its row's sum of sizes, plus the ends of any of its ranges
  double rounding;
  bool has_spare_faces = false;  // whether the forms imply the cube, so that no face need become tight again

  // The forms are all zero as yet.
  Relaxation(size_t dimension, size_t forms)
      : count(forms),
        rows(dimension, count),
        columns(count, dimension),
        sizes(count + dimension, 3),
        rounding(rounding_of(dimension)),
        units_(2 * dimension + 1) {
    units_[dimension] = 1;
  }

  // The forms are the frame's active ones, each divided by its width.
  explicit Relaxation(const Frame& frame) : Relaxation(frame.dimension, frame.active.size()) {
    has_spare_faces = true;
    for (size_t a = 0; a < count; ++a) {
      scales.push_back(1 / double(frame.high[frame.active[a]] - frame.low[frame.active[a]]));
      for (size_t k = 0; k < frame.dimension; ++k)
        rows[a][k] = columns[k][a] = frame.scaled[k][a] * frame.reach[k] / 2;
      sizes[a] = 2 * absolute_sum(rows[a], frame.dimension) + std::abs(frame.centre[a]) + 1;
    }
  }

  const double* face(size_t k) const { return units_.data() + rows.width - k; }
  const double* row(size_t a) const { return a < count ? rows[a] : face(a - count); }

 private:
  std::vector<double> units_;  // a 1 amid zeros, of which each face is a window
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
//
// A basis has a tight row in each of `size` *slots*. A coordinate whose face is not tight is *loose*. Only
// those have a part in the inverse, so with few forms a pivot is linear in the coordinates.
class DualSimplex {
 public:
  std::vector<double> row_values;  // at the last vertex: of the forms, and then of the coordinates

  DualSimplex(const Relaxation& relaxation, size_t size)
      : row_values(relaxation.count + size),
        relaxation_(&relaxation),
        count_(relaxation.count),
        size_(size),
        inverse_(size),
        tight_(size),
        goal_(size),
        guide_(size),
        sides_(size),
        multipliers_(size),
        lower_(size),
        upper_(size),
        rates_(size),
        scratch_(size) {
    start_from_cube();
  }

  void aim(const double* goal, double sign) {
    for (size_t k = 0; k < size_; ++k) goal_[k] = sign * goal[k];
    renew_guide();
  }

  // Returns a number that the goal does not exceed at any solution: minus infinity if there is none. It stops
  // at the first such number below `needed`, or after so many `steps`.
  double maximum(const RowRanges& ranges, double& work_left, double needed = -INFINITY,
                 size_t steps = SIZE_MAX) {
    if (pivots_ > kPivotsBetweenStarts + 8 * size_) {
      start_from_cube();
      renew_guide();
    }
    for (size_t step = 0; step < std::min(steps, 20 + 8 * size_); ++step) {
      work_left -= 40 + double(loose_.size() * (count_ + 3 * size_) + 50 * size_) / 5;
      find_vertex(ranges);
      if (needed > -INFINITY && inner(goal_.data(), point(), size_) < needed && proved_bound() < needed)
        break;
      const Breach breach = worst_breach(ranges);
      if (breach.excess <= kTolerance) break;
      if (make_tight(breach, ranges)) continue;
      if (is_out_of_reach(breach, ranges)) return -INFINITY;
      break;
    }
    return proved_bound();
  }

  // After a finite maximum, each tight row has a price. Where the row is some way from its upper end, or with
  // a negative price from its lower end, the goal is that much times the price below the maximum, or more.
  size_t tight_row(size_t slot) const { return tight_[slot]; }
  double price(size_t slot) const { return multipliers_[slot]; }

 private:
  static constexpr double kTolerance = 1e-11;
  static constexpr size_t kPivotsBetweenStarts = 2000;  // rounding errors pile up in the inverse
  static constexpr size_t kShort = 12;

  // A row that lies above its range, on side 1, or below it, on side -1.
  struct Breach {
    size_t row;
    double side, excess;
  };

  double* point() { return row_values.data() + count_; }

  void start_from_cube() {
    inverse_.entries.clear();
    loose_.clear();
    for (size_t r = 0; r < size_; ++r) tight_[r] = count_ + r;
    pivots_ = 0;
  }

  void read_range(size_t slot, const RowRanges& ranges) {
    lower_[slot] = ranges.lower[tight_[slot]];
    upper_[slot] = ranges.upper[tight_[slot]];
  }

  // Writes a form as a combination of the tight rows.
  void express(const double* form, std::vector<double>& weights) const {
    for (size_t r = 0; r < size_; ++r) weights[r] = tight_[r] < count_ ? 0 : form[tight_[r] - count_];
    for (size_t i = 0; i < loose_.size(); ++i)
      if (form[loose_[i]] != 0) add_scaled(weights.data(), form[loose_[i]], inverse_[i], size_);
  }

  // The guide is the multipliers of a slightly changed goal, which keeps ties from stalling the method.
  void renew_guide() {
    const double scale = 1e-10 * largest_size(goal_.data(), size_);
    express(goal_.data(), multipliers_);
    for (size_t r = 0; r < size_; ++r) {
      sides_[r] = multipliers_[r] < 0 ? -1 : 1;
      guide_[r] = std::abs(multipliers_[r]) + scale * double(64 + r * 37 % 61) / 64;
    }
    is_proved_ = false;
  }

  // The lattice has many programs of a few coordinates, on which vector code is slower.
  double short_inner(const double* a, const double* b) const {
    if (size_ >= kShort) return inner(a, b, size_);
    double sum = 0;
    for (size_t k = 0; k < kShort && k < size_; ++k) sum += a[k] * b[k];
    return sum;
  }

  void find_vertex(const RowRanges& ranges) {
    double* ends = scratch_.data();
    for (size_t r = 0; r < size_; ++r) {
      read_range(r, ranges);
      ends[r] = sides_[r] > 0 ? upper_[r] : lower_[r];
      if (tight_[r] >= count_) row_values[tight_[r]] = ends[r];
    }
    for (size_t i = 0; i < loose_.size(); ++i) point()[loose_[i]] = short_inner(inverse_[i], ends);
    if (2 * count_ < size_) {
      for (size_t a = 0; a < count_; ++a) row_values[a] = inner(relaxation_->rows[a], point(), size_);
      return;
    }
    std::fill_n(row_values.begin(), count_, 0);
    const auto add = [&](size_t k, double value) {
      add_scaled(row_values.data(), value, relaxation_->columns[k], count_);
    };
    for (size_t k : loose_) add(k, point()[k]);
    if (loose_.size() == size_) return;
    for (size_t r = 0; r < size_; ++r)
      if (tight_[r] >= count_ && ends[r] != 0) add(tight_[r] - count_, ends[r]);
  }

  Breach worst_breach(const RowRanges& ranges) const {
    size_t worst = 0;
    double excess = kTolerance;
    const auto consider = [&](size_t row) {
      const double own = std::max(row_values[row] - ranges.upper[row], ranges.lower[row] - row_values[row]);
      worst = own > excess ? row : worst;
      excess = own > excess ? own : excess;
    };
    for (size_t a = 0; a < count_; ++a) consider(a);
    if (!relaxation_->has_spare_faces)
      for (size_t k : loose_) consider(count_ + k);
    return {worst, row_values[worst] > ranges.upper[worst] ? 1.0 : -1.0, excess};
  }

  // Returns the slot that gives way, or `size_` if none can. A tight row that does not mend the breach even
  // at its other end goes there, and stays tight.
  size_t leaving_slot(const Breach& breach) {
    const double smallest = 1e-9 * largest_size(rates_.data(), size_) + 1e-30;
    double* haste = scratch_.data();  // the sooner a row's guide falls to zero, the greater
    for (size_t r = 0; r < size_; ++r) {
      const double rate = breach.side * sides_[r] * rates_[r];
      const double own = rate / (guide_[r] + 1e-13);
      haste[r] = (rate > smallest) & (lower_[r] < upper_[r]) ? own : 0;
    }
    for (double excess = breach.excess;;) {
      const double most = largest_size(haste, size_);
      const size_t slot = size_t(std::find(haste, haste + size_, most) - haste);
      if (!(most > 0) || slot == size_) return size_;
      excess -= std::abs(rates_[slot]) * (upper_[slot] - lower_[slot]);
      if (excess <= kTolerance) return slot;
      haste[slot] = 0;
    }
  }

  // Exchanges a tight row for the broken one. Returns false if no tight row can give way.
  bool make_tight(const Breach& breach, const RowRanges& ranges) {
    express(relaxation_->row(breach.row), rates_);
    const size_t slot = leaving_slot(breach);
    if (slot == size_) return false;
    const double ratio = (guide_[slot] + 1e-13) / std::abs(rates_[slot]);
    for (size_t r = 0; r < size_; ++r) {
      const double side = sides_[r];
      const double guide = guide_[r] - ratio * breach.side * side * rates_[r];
      sides_[r] = guide < 0 ? -side : side;
      guide_[r] = std::abs(guide);
    }
    exchange(slot, breach.row);
    read_range(slot, ranges);
    sides_[slot] = breach.side;
    guide_[slot] = ratio;
    return true;
  }

  // `rates_` must express the row.
  void exchange(size_t slot, size_t row) {
    if (row >= count_) {
      const size_t i = size_t(std::find(loose_.begin(), loose_.end(), row - count_) - loose_.begin());
      if (i + 1 < loose_.size()) std::copy_n(inverse_[loose_.size() - 1], size_, inverse_[i]);
      loose_[i] = loose_.back();
      loose_.pop_back();
      inverse_.entries.resize(loose_.size() * size_);
    }
    if (tight_[slot] >= count_) {
      loose_.push_back(tight_[slot] - count_);
      inverse_.entries.resize(loose_.size() * size_);
      inverse_[loose_.size() - 1][slot] = 1;
    }
    const double scale = 1 / rates_[slot];
    for (size_t i = 0; i < loose_.size(); ++i) {
      const double times = inverse_[i][slot] * scale;
      if (times == 0) continue;
      add_scaled(inverse_[i], -times, rates_.data(), size_);
      inverse_[i][slot] = times;
    }
    tight_[slot] = row;
    ++pivots_;
    is_proved_ = false;
  }

  double proved_bound() {
    if (!is_proved_) {
      express(goal_.data(), multipliers_);
      margin_ = margin_of(goal_.data(), 1, multipliers_);
      is_proved_ = true;
    }
    const double bound = greatest_sum(multipliers_) + margin_;
    return std::isfinite(bound) ? bound : INFINITY;
  }

  // Whether the tight rows prove, with `rates_` as multipliers, that the row cannot get into its range.
  bool is_out_of_reach(const Breach& breach, const RowRanges& ranges) {
    for (double& rate : rates_) rate *= -breach.side;
    const double margin = margin_of(relaxation_->row(breach.row), -breach.side, rates_) +
                          relaxation_->rounding * relaxation_->sizes[breach.row];
    const double end = breach.side > 0 ? -ranges.upper[breach.row] : ranges.lower[breach.row];
    return greatest_sum(rates_) + margin < end;
  }

  double greatest_sum(const std::vector<double>& multipliers) const {
    double sum = 0;
    for (size_t r = 0; r < size_; ++r)
      sum += std::max(multipliers[r] * lower_[r], multipliers[r] * upper_[r]);
    return sum;
  }

  // Covers (g - yA).s, where g is the goal times the sign, and every rounding in the rows, the ranges and the
  // sums.
  double margin_of(const double* goal, double sign, const std::vector<double>& multipliers) {
    double* rest = scratch_.data();
    for (size_t k = 0; k < size_; ++k) rest[k] = sign * goal[k];
    double size = absolute_sum(goal, size_);
    for (size_t r = 0; r < size_; ++r) {
      if (tight_[r] >= count_) {
        rest[tight_[r] - count_] -= multipliers[r];
      } else {
        add_scaled(rest, -multipliers[r], relaxation_->rows[tight_[r]], size_);
      }
      size += std::abs(multipliers[r]) * relaxation_->sizes[tight_[r]];
    }
    return absolute_sum(rest, size_) + 2 * relaxation_->rounding * size;
  }

  const Relaxation* relaxation_;
  size_t count_, size_, pivots_ = 0;
  std::vector<size_t> loose_;
  Table<double> inverse_;  // row i expresses coordinate `loose_[i]` by the tight rows
  std::vector<size_t> tight_;
  std::vector<double> goal_;
  std::vector<double> guide_, sides_, multipliers_, lower_, upper_, rates_;  // by slot
  std::vector<double> scratch_;
  double margin_ = 0;
  bool is_proved_ = false;  // whether `multipliers_` and `margin_` belong to this basis
};

// Rounds a proved upper bound down, but not past the limits, which makes the conversion safe.
inline int64_t floor_within(double bound, int64_t least, int64_t most) {
  if (!(bound < 0x1p62)) return most;
  return bound < -0x1p62 ? least : std::clamp(int64_t(std::floor(bound)), least, most);
}

}  // namespace slopes::lattice
