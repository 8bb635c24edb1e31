// The sweep over slices by rising height, splitting on known solutions (sections 4.3 and 5).
//
// slopes/sweep.py has the same steps and the argument for them. Doubles only rank the ways to
// finish a slice; whether it is finished is decided on integers.
#pragma once

#include <deque>
#include <limits>
#include <vector>

#include "shared/control.hpp"
#include "slopes/known.hpp"
#include "slopes/plan.hpp"

namespace slopes {

template <class Int>
struct Slice {
  const Family<Int>* family = nullptr;
  std::vector<Int> origin, floor;
  std::vector<size_t> splitters;  // the reducers that the constant columns admit
  size_t seen = 0;                // reducers from here on have not been looked at
  size_t target = 0;              // the splitter being passed, if there are any
  double swept = 0, left = 0;     // numbers of inner slices
};

template <class Int>
class Sweep {
 public:
  using Vector = std::vector<Int>;
  static constexpr size_t kDone = ~size_t(0);

  Sweep(Plan<Int>& plan, Control& control)
      : plan_(plan),
        control_(control),
        tick_(control),
        guarded_(plan.guarded),
        known_(plan.width, plan.guarded, plan.upper) {}

  Known<Int>& known() { return known_; }

  // Solves a slice whose family, origin and floor are set. `outer` is the slice it was cut from, if known.
  void explore(Slice<Int>& slice, const Slice<Int>* outer, size_t depth = 0) {
    if (!open(slice, outer)) return;
    if (inner_.size() <= depth) inner_.emplace_back();
    Slice<Int>& inner = inner_[depth];
    while (cut(slice, inner)) explore(inner, &slice, depth + 1);
  }

  // Solves a line or a plane outright. Returns whether the slice remains to be cut.
  bool open(Slice<Int>& slice, const Slice<Int>* outer) {
    tick_(8);
    const Family<Int>& family = *slice.family;
    for (size_t j = 0; j < guarded_; ++j) {
      if (family.steps[j] != 0) continue;
      if (slice.origin[j] < slice.floor[j] || slice.origin[j] > plan_.upper[j]) return false;
      slice.floor[j] = slice.origin[j];
    }
    if (!family.direction.empty()) {
      line(slice);
      return false;
    }
    for (size_t j = 0; j < guarded_; ++j) {
      const Int step = family.steps[j];
      if (step > 1)
        slice.floor[j] = slice.origin[j] + step * ceil_div(slice.floor[j] - slice.origin[j], step);
    }
    if (shortest_column(slice).column == kDone || known_.find_below(slice.floor.data())) return false;
    if (family.plane && walk(slice)) return false;
    slice.splitters.clear();
    slice.seen = outer ? outer->seen : 0;
    slice.swept = 0;
    if (outer) {
      tick_(outer->splitters.size() / 8);
      double cost = kInfinite;
      for (size_t number : outer->splitters) consider(slice, number, cost);
    }
    return true;
  }

  // Sets `inner` to the next slice to solve, and raises the floor past it. False when none is left.
  bool cut(Slice<Int>& slice, Slice<Int>& inner) {
    const size_t column = next_column(slice);
    if (column == kDone) return false;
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
  static constexpr size_t kSalvaged = 8'000'000;  // entries; copying more would delay a stop

  struct Exhaustion {
    size_t column;
    double slices;
  };

  // The column with the fewest values left, or kDone where the slice is empty above its floor.
  Exhaustion shortest_column(const Slice<Int>& slice) const {
    const Vector& steps = slice.family->steps;
    Exhaustion best{kDone, kInfinite};
    auto offer = [&](size_t j, double room) {
      const double slices = room / steps[j].approximately() + 1;
      if (slices < best.slices) best = {j, slices};
    };
    for (size_t j = 0; j < guarded_; ++j) {
      if (slice.floor[j] > plan_.upper[j]) return {kDone, 0};
      if (steps[j] != 0) offer(j, (plan_.upper[j] - slice.floor[j]).approximately());
    }
    for (const Vector& weights : slice.family->invariants) {
      Int slack = 0;
      for (size_t j = 0; j < guarded_; ++j) slack += weights[j] * (slice.origin[j] - slice.floor[j]);
      if (slack < 0) return {kDone, 0};
      for (size_t j = 0; j < guarded_; ++j) {
        if (weights[j] != 0) offer(j, slack.approximately() / weights[j].approximately());
      }
    }
    return best;
  }

  // About how many slices it takes to pass the solution in one column; zero only if it is passed.
  static double need(const Slice<Int>& slice, const Int* solution, size_t j) {
    if (solution[j] <= slice.floor[j]) return 0;
    return (solution[j] - slice.floor[j]).approximately() / slice.family->steps[j].approximately();
  }

  double cost_to_pass(const Slice<Int>& slice, const Int* solution) const {
    double cost = 0;
    for (size_t j = 0; j < guarded_; ++j) cost += need(slice, solution, j);
    return cost;
  }

  void consider(Slice<Int>& slice, size_t number, double& best_cost) const {
    const Int* solution = known_.reducer(number);
    for (size_t j = 0; j < guarded_; ++j) {
      if (slice.family->steps[j] == 0 && solution[j] > slice.floor[j]) return;
    }
    slice.splitters.push_back(number);
    const double cost = cost_to_pass(slice, solution);
    if (cost < best_cost) best_cost = cost, slice.target = number;
  }

  size_t next_column(Slice<Int>& slice) {
    const Exhaustion exhaustion = shortest_column(slice);
    if (exhaustion.column == kDone || known_.find_below(slice.floor.data())) return kDone;
    double cost = slice.splitters.empty() ? kInfinite : cost_to_pass(slice, known_.reducer(slice.target));
    tick_(known_.search_work() + (known_.reducers() - slice.seen) / 8);
    for (; slice.seen < known_.reducers(); ++slice.seen) consider(slice, slice.seen, cost);
    slice.left = std::min(cost, exhaustion.slices);
    if (exhaustion.slices <= cost) return exhaustion.column;
    // No known solution is below the floor, so the target is above it somewhere.
    const Int* target = known_.reducer(slice.target);
    size_t column = 0;
    for (size_t j = 1; j < guarded_; ++j) {
      if (need(slice, target, j) > need(slice, target, column)) column = j;
    }
    return column;
  }

  // Walks a slice of form (11). Gives up where the bounds reject so much that lines are cheaper.
  bool walk(const Slice<Int>& slice) {
    const Plane<Int>& plane = *slice.family->plane;
    double patience = shortest_column(slice).slices;
    base_ = slice.floor;
    // Only the origin and multiples of a ray, which is known, have z = 0.
    if (is_zero(base_)) base_[plane.z_column()] = 1;
    above_ = slice.origin;
    add_multiple(above_, Int(-1), base_);
    point_.resize(plan_.width);
    fresh_.clear();
    plane.start(above_);
    size_t run = 0;
    try {
      do {
        tick_(known_.search_work());
        for (size_t j = 0; j < plan_.width; ++j) point_[j] = above_[j] + base_[j];
        if (!below(point_.data(), plan_.upper.data(), guarded_)) {
          if (--patience < 0) {
            control_.found -= fresh_.size() / plan_.width;
            return false;
          }
        } else if (!known_.find_below(point_.data())) {
          accept();
        }
      } while (plane.advance(above_, run));
    } catch (...) {
      salvage();
      throw;
    }
    commit();
    return true;
  }

  void line(const Slice<Int>& slice) {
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
    fresh_.clear();
    try {
      for (Int jump = 0; next_in_bounds(direction, jump, slice.floor);) {
        tick_(known_.search_work());
        const Int* reducer = known_.find_below(point_.data());
        if (!reducer && !is_zero(point_)) accept();
        if (!falls) break;
        // A reducer keeps reducing until a falling column drops below it.
        jump = reducer ? Int::kMax : 1;
        for (size_t j = 0; reducer && j < guarded_; ++j) {
          if (direction[j] < 0) jump = std::min(jump, floor_div(point_[j] - reducer[j], -direction[j]) + 1);
        }
      }
    } catch (...) {
      salvage();
      throw;
    }
    commit();
  }

  // Moves at least `jump` along the line, to the first point within the bounds if there is one.
  bool next_in_bounds(const Vector& direction, Int jump, const Vector& floor) {
    for (size_t j = 0; j < guarded_; ++j) {
      if (direction[j] < 0 && point_[j] > plan_.upper[j]) {
        jump = std::max(jump, ceil_div(point_[j] - plan_.upper[j], -direction[j]));
      }
    }
    add_multiple(point_, jump, direction);
    return below(floor.data(), point_.data(), guarded_) && below(point_.data(), plan_.upper.data(), guarded_);
  }

  static bool is_zero(const Vector& vector) {
    return std::all_of(vector.begin(), vector.end(), [](Int entry) { return entry == 0; });
  }

  // The candidates of one line or plane are incomparable, so they wait in `fresh_` until it ends.
  void accept() {
    fresh_.append(point_.data(), point_.size());
    ++control_.found;
  }

  void commit() {
    size_t done = 0;
    try {
      for (; done < fresh_.size(); done += plan_.width) {
        tick_(8);
        known_.add(&fresh_[done]);
      }
    } catch (...) {
      salvage(done);
      throw;
    }
  }

  // Keeps the waiting candidates of a stopped run for its partial result.
  void salvage(size_t from = 0) {
    known_.rows().append(fresh_.data() + from,
                         std::min(fresh_.size() - from, kSalvaged / plan_.width * plan_.width));
  }

  Plan<Int>& plan_;
  Control& control_;
  Ticker tick_;
  size_t guarded_;
  Known<Int> known_;
  std::deque<Slice<Int>> inner_;
  Vector base_, above_, point_;
  Growing<Int> fresh_;
};

}  // namespace slopes
