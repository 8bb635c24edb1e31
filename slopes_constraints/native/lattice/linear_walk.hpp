// Walks the lattice points by linear programming. It fixes the coordinates from the last to the first, each
// within proved bounds on the slice that the later ones leave. The first coordinate's range is worked out in
// integers, so every point that is given is a solution, and each has one tuple of coordinates.
#pragma once

#include <deque>
#include <random>

#include "lattice/dual_simplex.hpp"

namespace slopes::lattice {

struct LinearTree {
  Frame frame;
  Relaxation relaxation;
  Wanted wanted;

  LinearTree(const Polytope& polytope, Wanted what, Ticker& tick)
      : frame(polytope, tick), relaxation(frame), wanted(what) {}
};

// The range of a coordinate on a slice.
class SliceRanges {
 public:
  std::vector<int64_t> high;  // the frame's, but for the objective's cap

  explicit SliceRanges(const LinearTree& tree)
      : high(tree.frame.high), frame_(tree.frame), relaxation_(tree.relaxation), ranges_(relaxation_) {}

  // `values` holds the forms where the coordinates up to k are zero.
  Range of(size_t k, const int64_t* values, double& work_left) {
    work_left -= 20 + 2 * double(relaxation_.count);
    if (!k) return exact_range(values);
    ranges_.set(frame_, relaxation_, values, high.data());
    const Range widest = frame_.widest_range(k);
    const auto greatest = [&](size_t side) {
      const double most = simplex(k, side).maximum(ranges_, work_left) * frame_.reach[k];
      return floor_within(most, widest.first - 1, widest.last);
    };
    const int64_t last = greatest(0);
    return {last < widest.first ? widest.first : -greatest(1), last};
  }

 private:
  DualSimplex& simplex(size_t k, size_t side) {
    // A search comes down from the last coordinate, and may never reach the first ones.
    const size_t place = 2 * (frame_.dimension - 1 - k) + side;
    while (simplices_.size() <= place) {
      const size_t level = frame_.dimension - 1 - simplices_.size() / 2;
      const double sign = simplices_.size() % 2 ? -1 : 1;
      simplices_.emplace_back(relaxation_, level + 1).aim(relaxation_.face(level), sign);
    }
    return simplices_[place];
  }

  Range exact_range(const int64_t* values) const {
    Range range = frame_.widest_range(0);
    for (size_t form : frame_.active) {
      int64_t step = frame_.basis[0][form];
      int64_t least = frame_.low[form] - values[form], most = high[form] - values[form];
      if (step < 0) step = -step, std::swap(least, most), least = -least, most = -most;
      if (range.last * step < least || range.first * step > most) return {1, 0};
      if (range.first * step < least) range.first = ceil_div(Checked(least), Checked(step)).raw;
      if (range.last * step > most) range.last = floor_div(Checked(most), Checked(step)).raw;
      if (range.is_empty()) break;
    }
    return range;
  }

  const Frame& frame_;
  const Relaxation& relaxation_;
  RowRanges ranges_;
  std::deque<DualSimplex> simplices_;
};

class LinearWalk {
 public:
  LinearWalk(const LinearTree& tree, const Place& place)
      : frame_(tree.frame),
        wanted_(tree.wanted),
        ranges_(tree),
        levels_(frame_.dimension),
        values_(frame_.forms, frame_.dimension + 1),
        level_(frame_.dimension),
        is_at_root_(place.empty()) {
    std::copy(frame_.origin.begin(), frame_.origin.end(), values_[level_]);
    for (const int64_t* at = place.data(); at < place.data() + place.size(); at += 5) {
      levels_[--level_] = {at[0], {at[1], at[2]}, {at[3], at[4]}, wanted_.minimises};
      fix(level_, at[0]);
    }
  }

  size_t width() const { return wanted_.width; }
  bool is_finished() const { return !is_at_root_ && level_ == frame_.dimension; }
  double share_left() const { return is_finished() ? 0 : 1; }

  void advance(Turn& turn) {
    with_float_code([&] {
      if (wanted_.minimises) lower_cap(turn.cap);
      if (std::exchange(is_at_root_, false)) descend(turn);
      while (level_ < frame_.dimension && !turn.is_spent()) {
        Level& level = levels_[level_];
        if (std::exchange(level.is_stale, false)) narrow(level, turn);
        if (level.below.is_empty() && level.above.is_empty()) {
          ++level_;
        } else if (level_) {
          // From the middle outwards, since the middle slices hold the most points.
          level.value = level.below.size() > level.above.size() ? level.below.last-- : level.above.first++;
          fix(level_, level.value);
          descend(turn);
        } else {
          give_points(level.above, turn);
        }
      }
    });
  }

  Place place() const {
    Place place;
    for (size_t k = frame_.dimension; k-- > level_;)
      append(place, levels_[k].value, levels_[k].below, levels_[k].above);
    return place;
  }

  // Gives away about half of the values that wait at the highest level.
  Place split() {
    Place place;
    for (size_t k = frame_.dimension; k-- > std::max(level_, frame_.hidden);) {
      Level& level = levels_[k];
      Range& larger = level.below.size() > level.above.size() ? level.below : level.above;
      const int64_t waiting = level.below.size() + level.above.size();
      if (waiting > (k == level_)) {
        const int64_t count = (waiting + 1) / 2;
        append(place, 0, kNothing, {larger.last - count + 1, larger.last});
        larger.last -= count;
        return place;
      }
      append(place, level.value, kNothing, kNothing);
    }
    return {};
  }

 private:
  static constexpr Range kNothing{1, 0};

  struct Level {
    int64_t value;
    Range below, above;  // the values that wait; the first coordinate has them all `above`
    bool is_stale;       // whether the cap has fallen since they were worked out
  };

  static void append(Place& place, int64_t value, Range below, Range above) {
    place.insert(place.end(), {value, below.first, below.last, above.first, above.last});
  }

  void fix(size_t k, int64_t value) {
    for (size_t i = 0; i < frame_.forms; ++i) values_[k][i] = values_[k + 1][i] + value * frame_.basis[k][i];
  }

  void descend(Turn& turn) {
    const Range range = ranges_.of(level_ - 1, values_[level_], turn.work_left);
    if (range.is_empty()) return;
    const int64_t middle = --level_ ? range.first + range.size() / 2 : range.first;
    levels_[level_] = {0, {range.first, middle - 1}, {middle, range.last}, false};
  }

  void narrow(Level& level, Turn& turn) {
    if (level.below.is_empty() && level.above.is_empty()) return;
    const Range range = ranges_.of(level_, values_[level_ + 1], turn.work_left);
    for (Range* waiting : {&level.below, &level.above})
      *waiting = {std::max(waiting->first, range.first), std::min(waiting->last, range.last)};
  }

  void lower_cap(int64_t cap) {
    if (cap >= ranges_.high.back()) return;
    if (cap < frame_.low.back()) {
      level_ = frame_.dimension, is_at_root_ = false;
      return;
    }
    ranges_.high.back() = cap;
    for (Level& level : levels_) level.is_stale = true;
  }

  void give_points(Range& range, Turn& turn) {
    const size_t width = wanted_.width;
    const int64_t *start = values_[1], *step = frame_.basis[0];
    const bool wants_one = wanted_.minimises || frame_.hidden;
    const int64_t count =
        wants_one ? 1 : std::min(range.size(), int64_t(1 + (turn.entries_left - 1) / width));
    const int64_t first = wanted_.minimises && step[frame_.forms - 1] < 0 ? range.last : range.first;
    int64_t* point = turn.new_points(size_t(count) * width);
    for (size_t j = 0; j < width; ++j) point[j] = start[j] + first * step[j];
    for (int64_t k = 1; k < count; ++k, point += width)
      for (size_t j = 0; j < width; ++j) point[width + j] = point[j] + step[j];
    range.first += count;
    if (wants_one) level_ = std::max<size_t>(1, frame_.hidden);
    if (wanted_.minimises) lower_cap(start[frame_.forms - 1] + first * step[frame_.forms - 1] - 1);
  }

  const Frame& frame_;
  Wanted wanted_;
  SliceRanges ranges_;
  std::vector<Level> levels_;
  Table<int64_t> values_;  // row k: the forms where the coordinates below k are zero
  size_t level_;           // the coordinate whose values are being tried
  bool is_at_root_;
};

// Estimates the work of a whole walk from a sample of each level's nodes. It gives up, with infinity, once
// `work_left` is spent.
inline double expected_work(const LinearTree& tree, size_t sample, double& work_left, Ticker& tick) {
  const Frame& frame = tree.frame;
  SliceRanges ranges(tree);
  std::minstd_rand random;
  Table<int64_t> nodes(frame.forms);
  nodes.append(frame.origin.data());
  double total = 0, weight = 1;  // how many nodes each one of the sample stands for
  for (size_t k = frame.dimension; k-- && nodes.size();) {
    std::vector<Range> found;
    double count = 0;
    const double before = work_left;
    for (size_t n = 0; n < nodes.size(); ++n) {
      tick(16 + k * frame.forms / 8);
      count += double(found.emplace_back(ranges.of(k, nodes[n], work_left)).size());
      if (work_left < 0) return INFINITY;
    }
    total += weight * (before - work_left + (k ? 0 : count * double(tree.wanted.width)));
    const double stride = std::max(1.0, count / double(sample));
    Table<int64_t> children(frame.forms);
    double next = stride * double(random() % 1024) / 1024;
    for (size_t n = 0; k && n < nodes.size(); next -= double(found[n++].size())) {
      for (; next < double(found[n].size()); next += stride) {
        const int64_t value = found[n].first + int64_t(next);
        for (size_t i = 0; i < frame.forms; ++i)
          children.entries.push_back(nodes[n][i] + value * frame.basis[k][i]);
      }
    }
    nodes = std::move(children), weight *= stride;
  }
  return total;
}

}  // namespace slopes::lattice
