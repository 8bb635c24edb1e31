// The subset-sum walk for one equation, as in engine/subset_sum.py. A *unit* adds 1 to one column. The walk
// adds units to the side of the equation that is behind, and never goes back to an earlier column of that
// side, so each solution has one path. A bit set of the sums of all subsets of the path's units shows when a
// solution would be reducible, so solutions are never compared.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "shared/checked.hpp"
#include "shared/control.hpp"
#include "shared/growing.hpp"

namespace slopes {

struct Equation {
  struct Unit {
    uint32_t size, column, bound;  // `size` is the coefficient without its sign
  };

  static constexpr int64_t kLargest = 1 << 24;

  size_t width;
  uint32_t largest = 0;
  std::vector<Unit> sides[2];  // the positive and the negative columns, larger ones first

  // A column whose coefficient or bound is zero is left out.
  Equation(const std::vector<int64_t>& row, const std::vector<uint32_t>& upper) : width(row.size()) {
    for (uint32_t j = 0; j < width; ++j) {
      if (row[j] > kLargest || row[j] < -kLargest) overflow();
      if (!row[j] || !upper[j]) continue;
      sides[row[j] < 0].push_back({uint32_t(std::abs(row[j])), j, upper[j]});
      largest = std::max(largest, uint32_t(std::abs(row[j])));
    }
    for (auto& side : sides) {
      std::sort(side.begin(), side.end(),
                [](Unit a, Unit b) { return a.size != b.size ? a.size > b.size : a.column < b.column; });
    }
  }
};

// `Entry` must hold the largest coefficient, which no entry of a minimal solution exceeds.
template <class Entry>
class SubsetSumWalk {
 public:
  static constexpr size_t kUnlimited = ~size_t(0);

  Growing<Entry> rows;

  SubsetSumWalk(const Equation& equation, Control& control)
      : equation_(equation), control_(control), tick_(control), point_(equation.width) {}

  // Walks depth first. So that workers can divide the tree, it enters a branch of `split_depth` units only
  // if `enter()` agrees, and records shorter solutions only if `record_shallow`. Gives up, and returns false,
  // after `allowance` words of work.
  template <class Enter>
  bool walk(size_t split_depth, const Enter& enter, bool record_shallow, size_t allowance = kUnlimited) {
    std::fill(point_.begin(), point_.end(), 0);
    margin_ = equation_.largest / 64 + 2;
    sums_.assign(std::max<size_t>(256, 8 * margin_), 0);
    sums_[margin_] = 1;
    path_.assign(16, Step{});
    path_[0] = {0, 0, {0, 0}, 0, 0, margin_};
    size_t depth = 0, work = 0;
    for (;;) {
      Step& step = path_[depth];
      const bool side = step.balance > 0;
      const std::vector<Equation::Unit>& units = equation_.sides[side];
      const uint64_t* sums = &sums_[step.sums_offset];
      const Equation::Unit* unit = nullptr;
      while (step.next < units.size()) {
        const Equation::Unit& next = units[step.next++];
        if (point_[next.column] == next.bound) continue;
        // Invariant: no nonempty subset of the path's units sums to zero. So a unit that cancels a subset is
        // refused, unless it balances the whole path. That solution is minimal: otherwise its part without
        // the last unit would sum to zero.
        //
        // The bit of a sum s is s + `negative`. Reads past either end of the set land in its margin of zeros.
        const int64_t cancelling = step.negative + (side ? int64_t(next.size) : -int64_t(next.size));
        if (!(sums[cancelling >> 6] >> (cancelling & 63) & 1)) {
          if (depth + 1 == split_depth && !enter()) continue;
          unit = &next;
          break;
        }
        if (std::abs(step.balance) == next.size && (record_shallow || depth >= split_depth))
          record(next.column);
      }
      if (!unit) {
        if (!depth) {
          report_found();
          return true;
        }
        --point_[step.column];
        --depth;
        continue;
      }
      const size_t words = descend(depth++, side, *unit);
      if ((work += words + 8) > allowance) {
        report_found();
        return false;
      }
      tick_(1 + words / 32);
    }
  }

 private:
  static constexpr size_t kMostWords = size_t(1) << 25;

  // One node of the path.
  struct Step {
    int64_t balance, negative;  // the sum of its units, and the total size of the negative ones
    uint32_t first[2];          // for each side, the first place that may still be used
    uint32_t next, column;      // the place to try next, and the column of the unit that led here
    size_t sums_offset;         // where its bit set starts in `sums_`

    // The sum of its units' sizes: the highest bit that its set can have.
    size_t total_size() const { return size_t(balance + 2 * negative); }
  };

  // Adds the unit to the path, and returns the length in words of the new bit set. For a unit of either sign
  // that is the old set joined with itself shifted up, since a negative unit also moves the set's zero.
  size_t descend(size_t depth, bool side, const Equation::Unit& unit) {
    if (depth + 1 == path_.size()) path_.resize(2 * path_.size());
    const Step& step = path_[depth];
    Step& child = path_[depth + 1];
    child = step;
    child.balance += side ? -int64_t(unit.size) : unit.size;
    child.negative += side ? unit.size : 0;
    child.first[side] = step.next - 1;
    child.next = child.first[child.balance > 0];
    child.column = unit.column;
    ++point_[unit.column];
    child.sums_offset += step.total_size() / 64 + 1 + margin_;
    const size_t words = child.total_size() / 64 + 1;
    if (child.sums_offset + words + margin_ > sums_.size()) {
      if (child.sums_offset > kMostWords) overflow();
      sums_.resize(2 * (child.sums_offset + words + margin_));
    }
    const uint64_t* from = &sums_[step.sums_offset];
    const uint64_t* shifted = from - unit.size / 64;
    uint64_t* __restrict to = &sums_[child.sums_offset];
    const unsigned shift = unit.size % 64;
    // The carry is shifted in two steps, since a shift by 64 is undefined.
    for (size_t i = 0; i < words; ++i)
      to[i] = from[i] | shifted[i] << shift | *(shifted + i - 1) >> 1 >> (63 - shift);
    to[words] = to[words + 1] = 0;
    for (size_t i = 2; i < margin_; ++i) to[words + i] = 0;
    return words;
  }

  // Appends the solution that one more unit in this column completes.
  void record(uint32_t column) {
    rows.append(point_.data(), point_.size());
    ++rows[rows.size() - point_.size() + column];
    tick_(point_.size() / 64);
    if (++unreported_ == 256) report_found();
  }

  void report_found() { control_.found += std::exchange(unreported_, 0); }

  const Equation& equation_;
  Control& control_;
  Ticker tick_;
  std::vector<Entry> point_;
  std::vector<Step> path_;
  std::vector<uint64_t> sums_;          // for each step, the bit set of the signed sums of its units
  size_t margin_ = 0, unreported_ = 0;  // the margin is the number of zero words between two bit sets
};

}  // namespace slopes
