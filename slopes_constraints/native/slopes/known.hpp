// The solutions a Slopes sweep has found, and its minimality test.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "shared/growing.hpp"
#include "shared/threshold_index.hpp"

namespace slopes {

template <class Int>
bool below(const Int* low, const Int* high, size_t columns) {
  bool all = true;
  for (size_t j = 0; j < columns; ++j) all &= low[j] <= high[j];
  return all;
}

template <class Int>
class Known {
 public:
  Known(size_t width, size_t guarded, const std::vector<Int>& upper)
      : width_(width), guarded_(guarded), slots_(guarded) {
    index_.reset(guarded, guarded);
    tightest_ = std::min_element(upper.begin(), upper.begin() + guarded) - upper.begin();
    half_ = floor_div(upper[tightest_], Int(2));
  }

  size_t size() const { return rows_.size() / width_; }
  const Int* row(size_t number) const { return &rows_[number * width_]; }
  Growing<Int>& rows() { return rows_; }

  // The rows that candidates are compared with.
  size_t reducers() const { return reducers_.size(); }
  const Int* reducer(size_t number) const { return row(reducers_[number]); }

  // Of the two parts of a reducible solution, one takes at most half of the tightest bound. So the rows
  // above that half need no comparing, unless the sweep will meet them again, as it does the `seeds`.
  void add(const Int* entries, bool seed = false) {
    rows_.append(entries, width_);
    if (!seed && entries[tightest_] > half_) return;
    reducers_.push_back(size() - 1);
    index_.add([&](size_t j) { return entries[j].raw; });
  }

  // Returns a known solution below the point, or null.
  const Int* find_below(const Int* point) {
    if (reducers_.empty()) return nullptr;
    // Neighbouring candidates mostly fall to the same few solutions.
    for (size_t i = 0; i < recent_.size(); ++i) {
      if (!below(row(recent_[i]), point, guarded_)) continue;
      std::swap(recent_[i], recent_[0]);
      return row(recent_[0]);
    }
    index_.flush();
    for (size_t j = 0; j < guarded_; ++j) slots_[j] = index_.slot(j, level(point[j].raw) + 1);
    auto confirm = [&](size_t number) {
      if (!below(reducer(number), point, guarded_)) return false;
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
  size_t width_, guarded_, tightest_;
  Int half_;
  Growing<Int> rows_;
  std::vector<size_t> reducers_;
  ThresholdIndex index_;
  std::vector<uint32_t> slots_;
  std::array<size_t, 2> recent_{};
};

}  // namespace slopes
