// The walk over the minimal solutions of one slice aX = By + Cz + V (section 4.4), as in
// engine/slopes/walk.py. They form a staircase of rising z and falling y, whose steps are the *spacings*.
// Points and spacings list every column. The starting solution comes from a lattice point of the slice, not
// from formula (4), whose products would need twice the digits.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "shared/checked.hpp"

namespace slopes {

template <class Int>
void add_multiple(std::vector<Int>& point, Int times, const std::vector<Int>& step) {
  for (size_t j = 0; j < point.size(); ++j) point[j] += times * step[j];
}

template <class Int>
class Plane {
 public:
  using Vector = std::vector<Int>;

  // Only the first `guarded` columns must be nonnegative. The spacings can be too many to list, so they come
  // as `runs` after the first: each is a stride from one spacing to the next, and how often it repeats.
  Plane(size_t guarded, Vector first_spacing, Vector minimum_spacing,
        std::vector<std::pair<Vector, Int>> runs)
      : guarded_(guarded), minimum_spacing_(std::move(minimum_spacing)), corners_{std::move(first_spacing)} {
    for (auto& [stride, length] : runs) {
      corners_.push_back(corners_.back());
      add_multiple(corners_.back(), length, stride);
      strides_.push_back(std::move(stride));
    }
    before_last_ = corners_.back();
    add_multiple(before_last_, Int(-1), strides_.back());
  }

  // A column that rises with z alone.
  size_t z_column() const {
    size_t j = 0;
    while (corners_[0][j] != 0 || minimum_spacing_[j] == 0) ++j;
    return j;
  }

  // Moves any lattice point of the slice to the starting solution.
  void move_to_start(Vector& point) const {
    Int rises = -Int::kMax;
    for (size_t j = 0; j < guarded_; ++j) {
      if (corners_[0][j] == 0 && minimum_spacing_[j] != 0)
        rises = std::max(rises, ceil_div(-point[j], minimum_spacing_[j]));
    }
    add_multiple(point, rises, minimum_spacing_);
    slide_to_least_y(point);
  }

  // Moves to the next minimal solution, if there is one. `run` remembers where the last spacing was found.
  //
  // Invariant: the point has the least y for its z. The next is the one of least z that has a lower y, so z
  // rises by the last spacing until some spacing fits, and the first that fits is taken (Lemma 1).
  bool advance(Vector& point, size_t& run) const {
    if (!stays_nonnegative(point, before_last_)) {
      const Vector& last = corners_.back();
      for (size_t j = 0; j < guarded_; ++j) {
        if (last[j] == 0 && point[j] + before_last_[j] < 0) return false;
      }
      add_multiple(point, times_needed(point, before_last_, last), last);
    }
    // No column decreases from one spacing to the next, so those that fit are the later ones.
    while (!stays_nonnegative(point, corners_[run + 1])) ++run;
    while (run > 0 && stays_nonnegative(point, corners_[run])) --run;
    const Int strides = times_needed(point, corners_[run], strides_[run]);
    for (size_t j = 0; j < point.size(); ++j) point[j] += corners_[run][j] + strides * strides_[run][j];
    if (stays_nonnegative(point, corners_[0])) slide_to_least_y(point);
    return true;
  }

 private:
  bool stays_nonnegative(const Vector& point, const Vector& spacing) const {
    bool all = true;
    for (size_t j = 0; j < guarded_; ++j) all &= point[j] + spacing[j] >= 0;
    return all;
  }

  // The least t >= 0 for which point + spacing + t * step is nonnegative. There must be one.
  Int times_needed(const Vector& point, const Vector& spacing, const Vector& step) const {
    Int times = 0;
    for (size_t j = 0; j < guarded_; ++j) {
      const Int missing = -(point[j] + spacing[j]);
      if (missing > 0) times = std::max(times, floor_div(missing - 1, step[j]) + 1);
    }
    return times;
  }

  // Moves to the least y that is allowed at this z.
  void slide_to_least_y(Vector& point) const {
    Int times = Int::kMax;
    for (size_t j = 0; j < guarded_; ++j) {
      if (corners_[0][j] != 0) times = std::min(times, floor_div(point[j], -corners_[0][j]));
    }
    add_multiple(point, times, corners_[0]);
  }

  size_t guarded_;
  Vector minimum_spacing_, before_last_;  // the latter is the last spacing but one
  std::vector<Vector> corners_;           // the spacings at which runs begin and end
  std::vector<Vector> strides_;
};

}  // namespace slopes
