// The sweep over slices by rising height (sections 4.3 and 5), as in engine/slopes/sweep.py.
//
// A slice is cut into inner slices, down to planes and lines. Its *floor* holds each column's lowest value
// that is not yet swept. It is finished when one column is exhausted, or when the floor has *passed* a known
// solution, that is, reached it in every column: all that remains is then reducible (Example 5). Doubles only
// rank these ways to finish; whether a slice is finished is decided on integers.
#pragma once

#include <deque>
#include <limits>
#include <vector>

#include "shared/control.hpp"
#include "shared/table.hpp"
#include "slopes/known.hpp"
#include "slopes/plan.hpp"

namespace slopes {

template <class Int>
struct Slice {
  const Family<Int>* family = nullptr;
  std::vector<Int> origin, floor;  // `origin` is any lattice point of the slice
  std::vector<size_t> splitters;   // the reducers that the floor can pass: no constant column is too low
  size_t seen = 0;                 // reducers from here on have not been considered as splitters
  size_t target = 0;               // the splitter that is cheapest to pass, if there are any
  double swept = 0, left = 0;      // the inner slices cut so far, and an estimate of the rest
};

template <class Int>
class Sweep {
 public:
  using Vector = std::vector<Int>;
  static constexpr size_t kNoColumn = ~size_t(0);

  KnownSolutions<Int> known;

  Sweep(Plan<Int>& plan, Control& control)
      : known(plan.width, plan.guarded, plan.upper),
        plan_(plan),
        control_(control),
        tick_(control),
        guarded_(plan.guarded) {}

  // Solves a slice whose family, origin and floor are set. `outer` is the slice it was cut from, if known.
  void solve_slice(Slice<Int>& slice, const Slice<Int>* outer, size_t depth = 0) {
    if (!open_slice(slice, outer)) return;
    if (inner_.size() <= depth) inner_.emplace_back();
    Slice<Int>& inner = inner_[depth];
    while (cut_next_slice(slice, inner)) solve_slice(inner, &slice, depth + 1);
  }

  // Solves a line or a plane outright. Returns whether the slice remains to be cut.
  bool open_slice(Slice<Int>& slice, const Slice<Int>* outer) {
    tick_(8);
    const Family<Int>& family = *slice.family;
    for (size_t j = 0; j < guarded_; ++j) {
      if (family.steps[j] != 0) continue;
      if (slice.origin[j] < slice.floor[j] || slice.origin[j] > plan_.upper[j]) return false;
      slice.floor[j] = slice.origin[j];
    }
    if (!family.direction.empty()) {
      solve_line(slice);
      return false;
    }
    for (size_t j = 0; j < guarded_; ++j) {
      const Int step = family.steps[j];
      if (step > 1)
        slice.floor[j] = slice.origin[j] + step * ceil_div(slice.floor[j] - slice.origin[j], step);
    }
    if (shortest_column(slice).column == kNoColumn || known.find_below(slice.floor.data())) return false;
    if (family.plane && walk_plane(slice)) return false;
    slice.splitters.clear();
    slice.seen = outer ? outer->seen : 0;
    slice.swept = 0;
    if (outer) {
      tick_(outer->splitters.size() / 8);
      double cost = kInfinite;
      for (size_t number : outer->splitters) consider_splitter(slice, number, cost);
    }
    return true;
  }

  // Sets `inner` to the next slice to solve, and raises the floor past it. False when none is left.
  //
  // Invariant: a solution is met no later than any that lies above it. The cut takes the lowest value left in
  // its column, so a smaller solution is in the same inner slice or an earlier one. Hence a candidate that no
  // known solution reduces is minimal for good.
  bool cut_next_slice(Slice<Int>& slice, Slice<Int>& inner) {
    const size_t column = next_column(slice);
    if (column == kNoColumn) return false;
    const auto& [shift, child] = plan_.descend(*slice.family, column);
    inner.family = child;
    inner.floor = slice.floor;
    inner.origin = slice.origin;
    add_multiple(inner.origin, floor_div(slice.floor[column] - slice.origin[column], shift[column]), shift);
    slice.floor[column] += shift[column];
    ++slice.swept;
    return true;
  }

 private:
  static constexpr double kInfinite = std::numeric_limits<double>::infinity();
  static constexpr size_t kMostSalvaged = 8'000'000;  // entries; copying more would delay a stop

  // A way to finish a slice: cut it at every value that is left in one column.
  struct Exhaustion {
    size_t column;
    double slices;
  };

  // The column with the fewest values left, or kNoColumn where the slice is empty above its floor.
  Exhaustion shortest_column(const Slice<Int>& slice) const {
    const Vector& steps = slice.family->steps;
    Exhaustion best{kNoColumn, kInfinite};
    auto offer = [&](size_t j, double room) {
      const double slices = room / steps[j].approximately() + 1;
      if (slices < best.slices) best = {j, slices};
    };
    for (size_t j = 0; j < guarded_; ++j) {
      if (slice.floor[j] > plan_.upper[j]) return {kNoColumn, 0};
      if (steps[j] != 0) offer(j, (plan_.upper[j] - slice.floor[j]).approximately());
    }
    for (const Vector& weights : slice.family->invariants) {
      Int slack = 0;
      for (size_t j = 0; j < guarded_; ++j) slack += weights[j] * (slice.origin[j] - slice.floor[j]);
      if (slack < 0) return {kNoColumn, 0};
      for (size_t j = 0; j < guarded_; ++j) {
        if (weights[j] != 0) offer(j, slack.approximately() / weights[j].approximately());
      }
    }
    return best;
  }

  // About how many slices it takes to pass the solution in one column; zero only if it is passed.
  static double slices_to_pass(const Slice<Int>& slice, const Int* solution, size_t j) {
    if (solution[j] <= slice.floor[j]) return 0;
    return (solution[j] - slice.floor[j]).approximately() / slice.family->steps[j].approximately();
  }

  // The same for all columns together. It is finite for a splitter.
  double cost_to_pass(const Slice<Int>& slice, const Int* solution) const {
    double cost = 0;
    for (size_t j = 0; j < guarded_; ++j) cost += slices_to_pass(slice, solution, j);
    return cost;
  }

  // Keeps the reducer as a splitter if the floor can pass it, and as the target if it beats `best_cost`.
  void consider_splitter(Slice<Int>& slice, size_t number, double& best_cost) const {
    const Int* solution = known.reducer(number);
    for (size_t j = 0; j < guarded_; ++j) {
      if (slice.family->steps[j] == 0 && solution[j] > slice.floor[j]) return;
    }
    slice.splitters.push_back(number);
    const double cost = cost_to_pass(slice, solution);
    if (cost < best_cost) best_cost = cost, slice.target = number;
  }

  // The column to cut next, on the cheaper of the two ways to finish; kNoColumn if the slice is finished.
  size_t next_column(Slice<Int>& slice) {
    const Exhaustion exhaustion = shortest_column(slice);
    if (exhaustion.column == kNoColumn || known.find_below(slice.floor.data())) return kNoColumn;
    double cost = slice.splitters.empty() ? kInfinite : cost_to_pass(slice, known.reducer(slice.target));
    tick_(known.search_work() + (known.reducers() - slice.seen) / 8);
    for (; slice.seen < known.reducers(); ++slice.seen) consider_splitter(slice, slice.seen, cost);
    slice.left = std::min(cost, exhaustion.slices);
    if (exhaustion.slices <= cost) return exhaustion.column;
    // No known solution is below the floor, so the target is above it somewhere.
    const Int* target = known.reducer(slice.target);
    size_t column = 0;
    for (size_t j = 1; j < guarded_; ++j) {
      if (slices_to_pass(slice, target, j) > slices_to_pass(slice, target, column)) column = j;
    }
    return column;
  }

  // Walks a slice of form (11), in coordinates relative to its floor. Gives up, and returns false, once the
  // bounds have rejected more points than it would take lines to sweep the slice.
  bool walk_plane(const Slice<Int>& slice) {
    const Plane<Int>& plane = *slice.family->plane;
    double rejections_left = shortest_column(slice).slices;
    walk_floor_ = slice.floor;
    // Only the origin and multiples of a ray, which is known, have z = 0.
    if (is_zero(walk_floor_)) walk_floor_[plane.z_column()] = 1;
    above_floor_ = slice.origin;
    add_multiple(above_floor_, Int(-1), walk_floor_);
    point_.resize(plan_.width);
    plane.move_to_start(above_floor_);
    size_t run = 0;
    collect_candidates([&] {
      do {
        tick_(known.search_work());
        for (size_t j = 0; j < plan_.width; ++j) point_[j] = above_floor_[j] + walk_floor_[j];
        if (!is_below(point_.data(), plan_.upper.data(), guarded_)) {
          if (--rejections_left < 0) {
            control_.found -= pending_.size() / plan_.width;
            return pending_.clear();
          }
        } else if (!known.find_below(point_.data())) {
          hold_candidate();
        }
      } while (plane.advance(above_floor_, run));
    });
    return rejections_left >= 0;
  }

  // Finds the minimal solutions on a line. If no column falls along it, only its first point can be one.
  void solve_line(const Slice<Int>& slice) {
    const Vector& direction = slice.family->direction;
    Int first = -Int::kMax, last = Int::kMax;
    bool falls = false;
    for (size_t j = 0; j < guarded_; ++j) {
      if (direction[j] > 0) first = std::max(first, ceil_div(slice.floor[j] - slice.origin[j], direction[j]));
      if (direction[j] < 0) last = std::min(last, floor_div(slice.origin[j] - slice.floor[j], -direction[j]));
      falls |= direction[j] < 0;
    }
    if (first > last) return;
    point_ = slice.origin;
    add_multiple(point_, first, direction);
    collect_candidates([&] {
      for (Int jump = 0; next_in_bounds(direction, jump, slice.floor);) {
        tick_(known.search_work());
        const Int* reducer = known.find_below(point_.data());
        if (!reducer && !is_zero(point_)) hold_candidate();
        if (!falls) break;
        // A reducer keeps reducing until a falling column drops below it.
        jump = reducer ? Int::kMax : 1;
        for (size_t j = 0; reducer && j < guarded_; ++j) {
          if (direction[j] < 0) jump = std::min(jump, floor_div(point_[j] - reducer[j], -direction[j]) + 1);
        }
      }
    });
  }

  // Moves at least `jump` along the line, to the first point within the bounds if there is one.
  bool next_in_bounds(const Vector& direction, Int jump, const Vector& floor) {
    for (size_t j = 0; j < guarded_; ++j) {
      if (direction[j] < 0 && point_[j] > plan_.upper[j]) {
        jump = std::max(jump, ceil_div(point_[j] - plan_.upper[j], -direction[j]));
      }
    }
    add_multiple(point_, jump, direction);
    return is_below(floor.data(), point_.data(), guarded_) &&
           is_below(point_.data(), plan_.upper.data(), guarded_);
  }

  void hold_candidate() {
    pending_.append(point_.data(), point_.size());
    ++control_.found;
  }

  // The candidates that `search` holds on one line or plane are incomparable, so they wait until it ends.
  template <class Search>
  void collect_candidates(const Search& search) {
    pending_.clear();
    size_t done = 0;
    try {
      search();
      for (; done < pending_.size(); done += plan_.width) {
        tick_(8);
        known.add(&pending_[done]);
      }
    } catch (...) {  // those that still wait belong to the partial result
      known.rows.append(pending_.data() + done,
                        std::min(pending_.size() - done, kMostSalvaged / plan_.width * plan_.width));
      throw;
    }
  }

  Plan<Int>& plan_;
  Control& control_;
  Ticker tick_;
  size_t guarded_;
  std::deque<Slice<Int>> inner_;             // one for each depth, to reuse its memory
  Vector walk_floor_, above_floor_, point_;  // a walk's point is the sum of the first two
  Growing<Int> pending_;
};

}  // namespace slopes
