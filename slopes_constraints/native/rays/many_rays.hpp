// The double description method of geometry/rays.py, for the many rays of a sparse system. It admits one
// column at a time: the rays that are negative there go, and each adjacent pair of a positive and a negative
// ray gives a *crossing*, their combination that is zero there. Entries have 16 bits, since completion
// surveys the rays only where they are cheap.
#pragma once

#include <deque>
#include <numeric>

#include "rays/adjacency.hpp"
#include "shared/table.hpp"

namespace slopes {

class ManyRays {
 public:
  using Entry = int16_t;

  std::vector<Entry> rays;

  // `simplex` holds the rays of the cone in which only the `free` columns are nonnegative.
  ManyRays(std::vector<Entry> simplex, std::vector<size_t> free, size_t width, Control& control)
      : rays(std::move(simplex)),
        admitted_(std::move(free)),
        dimension_(admitted_.size()),
        width_(width),
        control_(control),
        tick_(control) {
    for (size_t j = 0; j < width; ++j) {
      if (!std::count(admitted_.begin(), admitted_.end(), j)) waiting_.push_back(j);
    }
  }

  // Returns whether it finished. With more than `few` rays, it gives up once they seem unlikely to end as 0/1
  // vectors: a final ray has an entry above 1, or any ray has one above the dimension.
  //
  // Invariant: `rays` holds each extreme ray of the cone in which the admitted columns are nonnegative, once.
  // A column that no ray makes negative is implied by those, and is dropped without being admitted.
  bool run(size_t few) {
    while (!waiting_.empty() && !rays.empty()) {
      std::vector<uint32_t> positive(width_), negative(width_);
      size_t certain = 0;
      for (size_t i = 0; i < count(); ++i) {
        tick_();
        const Entry* entries = ray(i);
        Entry least = 0, most = 0;
        for (size_t j = 0; j < width_; ++j) {
          positive[j] += entries[j] > 0, negative[j] += entries[j] < 0;
          least = std::min(least, entries[j]), most = std::max(most, entries[j]);
        }
        // A ray that is nowhere negative stays to the end.
        if (count() > few && ((!least && most > 1) || most > Entry(dimension_))) return false;
        certain += !least && most == 1;
      }
      control_.found = certain;
      auto cost = [&](size_t j) { return negative[j] ? positive[j] : 0; };
      const auto next = std::min_element(waiting_.begin(), waiting_.end(),
                                         [&](size_t a, size_t b) { return cost(a) < cost(b); });
      if (negative[*next]) {
        cut_rays(*next);
        admitted_.push_back(*next);
      }
      waiting_.erase(next);
    }
    return true;
  }

 private:
  size_t count() const { return rays.size() / width_; }
  const Entry* ray(size_t number) const { return &rays[number * width_]; }

  void cut_rays(size_t column) {
    const std::vector<uint32_t> order = order_by_support_size();
    const std::vector<uint32_t> positive = index_supports(order, column);
    std::deque<AdjacencySearch> searches;
    const bool threaded = positive.size() * supports_.negative_numbers.size() > 1 << 20;
    while (searches.size() < (threaded ? control_.threads() : 1)) {
      searches.emplace_back(supports_, control_);
    }
    std::atomic<size_t> next{0};
    control_.in_parallel_if(threaded, [&](size_t thread) {
      for (size_t i; (i = next++) < positive.size();) searches[thread].search(positive[i]);
    });
    for (const AdjacencySearch& search : searches) {
      for (const auto& [high, low] : search.pairs) add_crossing(order[high], order[low], column);
    }
    keep_rows(rays, width_, [&](size_t i) { return ray(i)[column] >= 0; });
  }

  std::vector<uint32_t> order_by_support_size() {
    std::vector<std::vector<uint32_t>> by_size(admitted_.size() + 1);
    for (size_t i = 0; i < count(); ++i) {
      tick_();
      size_t size = 0;
      for (size_t j : admitted_) size += ray(i)[j] != 0;
      by_size[size].push_back(i);
    }
    std::vector<uint32_t> order;
    for (const auto& numbers : by_size) order.insert(order.end(), numbers.begin(), numbers.end());
    return order;
  }

  // Fills `supports_` with the rays in this order, and returns the places in it of the positive ones.
  std::vector<uint32_t> index_supports(const std::vector<uint32_t>& order, size_t column) {
    Supports& s = supports_;
    s.columns = admitted_.size(), s.words = words_for(s.columns);
    s.largest_joint = s.columns + 2 - dimension_;
    s.all.assign(order.size() * s.words, 0);
    s.negative.clear(), s.negative_numbers.clear(), s.is_negative.clear();
    s.all_index.reset(s.columns, s.columns);
    s.all_index.instructions = control_.instructions;
    std::vector<uint32_t> positive;
    for (uint32_t place = 0; place < order.size(); ++place) {
      tick_(2);
      const Entry* entries = ray(order[place]);
      uint64_t* support = &s.all[place * s.words];
      for (size_t k = 0; k < s.columns; ++k)
        support[k / 64] |= uint64_t(entries[admitted_[k]] != 0) << k % 64;
      s.all_index.add([&](size_t k) { return entries[admitted_[k]] != 0; });
      s.is_negative.push_back(entries[column] < 0);
      if (entries[column] > 0) positive.push_back(place);
      if (entries[column] >= 0) continue;
      s.negative_numbers.push_back(place);
      s.negative.insert(s.negative.end(), support, support + s.words);
    }
    s.all_index.flush();
    return positive;
  }

  void add_crossing(size_t high, size_t low, size_t column) {
    tick_(2);
    crossing_.resize(width_);
    // No entry is INT16_MIN, so a sum of two products fits in 32 bits.
    const int32_t up = ray(high)[column], down = -ray(low)[column];
    const Entry *a = ray(high), *b = ray(low);
    int32_t most = 0, unit_entries = 0, divisor = 0;
    for (size_t j = 0; j < width_; ++j) {
      crossing_[j] = down * a[j] + up * b[j];
      most = std::max(most, std::abs(crossing_[j]));
      unit_entries += std::abs(crossing_[j]) == 1;
    }
    for (size_t j = 0; !unit_entries && j < width_ && divisor != 1; ++j)
      divisor = std::gcd(divisor, crossing_[j]);
    for (size_t j = 0; divisor > 1 && j < width_; ++j) crossing_[j] /= divisor;
    if (most / std::max(divisor, 1) > INT16_MAX) overflow();
    if (count() >= UINT32_MAX) throw std::bad_alloc();
    rays.insert(rays.end(), crossing_.begin(), crossing_.end());
  }

  std::vector<size_t> admitted_, waiting_;
  size_t dimension_, width_;
  Control& control_;
  Ticker tick_;
  Supports supports_;
  std::vector<int32_t> crossing_;
};

}  // namespace slopes
