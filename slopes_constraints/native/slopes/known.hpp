// The solutions that a Slopes sweep has found, and its minimality test. A *reducer* of a point is a known
// solution that is nowhere higher than it. Only the guarded columns (see plan.hpp) are compared.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "shared/growing.hpp"
#include "shared/threshold_index.hpp"

namespace slopes {

template <class Int>
bool is_below(const Int* low, const Int* high, size_t columns) {
  bool all = true;
  for (size_t j = 0; j < columns; ++j) all &= low[j] <= high[j];
  return all;
}

template <class Int>
class KnownSolutions {
 public:
  Growing<Int> rows;

  KnownSolutions(size_t width, size_t guarded, const std::vector<Int>& upper)
      : width_(width), guarded_(guarded), slots_(guarded) {
    index_.reset(guarded, guarded);
    tightest_column_ = std::min_element(upper.begin(), upper.begin() + guarded) - upper.begin();
    half_bound_ = floor_div(upper[tightest_column_], Int(2));
  }

  size_t size() const { return rows.size() / width_; }
  const Int* row(size_t number) const { return &rows[number * width_]; }

  // The rows that candidates are compared with.
  size_t reducers() const { return reducers_.size(); }
  const Int* reducer(size_t number) const { return row(reducers_[number]); }

  // Of the two parts of a reducible solution, one takes at most half of the tightest bound. So a row above
  // that half is not needed as a reducer. A `seed`, known before the sweep, is the exception: the sweep will
  // meet it again, and must then find it reduced.
  void add(const Int* entries, bool seed = false) {
    rows.append(entries, width_);
    if (!seed && entries[tightest_column_] > half_bound_) return;
    reducers_.push_back(size() - 1);
    index_.add([&](size_t j) { return entries[j].raw; });
  }

  // Returns a known solution below the point, or null.
  const Int* find_below(const Int* point) {
    if (reducers_.empty()) return nullptr;
    // Neighbouring candidates mostly have the same few reducers.
    for (size_t i = 0; i < recent_.size(); ++i) {
      if (!is_below(row(recent_[i]), point, guarded_)) continue;
      std::swap(recent_[i], recent_[0]);
      return row(recent_[0]);
    }
    index_.flush();
    for (size_t j = 0; j < guarded_; ++j) slots_[j] = index_.slot(j, level(point[j].raw) + 1);
    auto confirm = [&](size_t number) {
      if (!is_below(reducer(number), point, guarded_)) return false;
      recent_ = {reducers_[number], recent_[0]};
      return true;
    };
    for (size_t block = 0; block < index_.blocks(); ++block) {
      if (index_.any_outside<Portable>(block, slots_.data(), guarded_, confirm)) return row(recent_[0]);
    }
    return nullptr;
  }

  // What one search costs, for the ticker.
  size_t search_work() const { return 1 + index_.blocks() / 4; }

 private:
  size_t width_, guarded_, tightest_column_;
  Int half_bound_;
  std::vector<size_t> reducers_;  // row numbers, in the order of `index_`
  ThresholdIndex index_;
  std::vector<uint32_t> slots_;
  std::array<size_t, 2> recent_{};  // the rows that last reduced a point
};

}  // namespace slopes
