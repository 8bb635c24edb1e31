// Project and lift, as in engine/completion/plain.py. A column is *admitted* once the rows are required to be
// nonnegative and within its bound there. Admitting one more column is a *lift* (lift.hpp).
//
// The columns with the basis's pivots come first, since they determine the whole vector. After them the order
// is free, and it is chosen to keep the lifts small.
#pragma once

#include "completion/lifted_rows.hpp"

namespace slopes {

template <class T>
class Completion {
 public:
  using Row = std::vector<T>;
  static constexpr T kUnbounded = std::numeric_limits<T>::max();

  // `basis` is triangular, with its pivots in the first columns. The columns from `guarded` on are
  // nonnegative whenever the others are, and are never admitted.
  Completion(std::vector<Row> basis, Row upper, size_t guarded, Control& control)
      : basis_(std::move(basis)),
        upper_(std::move(upper)),
        width_(upper_.size()),
        control_(control),
        tick_(control),
        waiting_(numbers_below(guarded)),
        rows_(width_, control) {}

  // Invariant: after each step, `rows_` is the Hilbert basis of the lattice vectors that are nonnegative in
  // the admitted columns, as seen in those columns, without the rows that exceed a bound there.
  void run() {
    for (size_t column = 0; column < basis_.size(); ++column) admit_pivot(column);
    while (!waiting_.empty() && rows_.size()) admit_cheapest();
  }

  // The basis; after a stop, the part of it that is certain.
  Growing<T> take_rows() {
    if (admitted_.size() < basis_.size()) rows_.entries.clear();
    if (!waiting_.empty()) keep_rows(rows_.entries, width_, [&](size_t i) { return is_solution(rows_[i]); });
    return std::move(rows_.entries);
  }

 private:
  void admit_pivot(size_t column) {
    const Row& vector = basis_[column];
    if (rows_.take_remainders(vector, column)) lift(column, false);
    if (vector[column] <= upper_[column]) rows_.entries.append(vector.data(), width_);
    admitted_.push_back(column);
    waiting_.erase(waiting_.begin());
  }

  void admit_cheapest() {
    // The sum of a column's positive entries serves as the estimate of its lift's size.
    std::vector<float> positive(width_);
    std::vector<T> negative(width_);
    size_t solutions = 0;
    for (size_t i = 0, total = rows_.size(); i < total; ++i) {
      tick_();
      const T* entries = rows_[i];
      for (size_t j = 0; j < width_; ++j)
        positive[j] += std::max<T>(entries[j], 0), negative[j] |= entries[j] < 0;
      solutions += is_solution(entries);
    }
    control_.found = solutions;
    // A column that is nowhere negative is implied, and need never be compared.
    auto implied = [&](size_t j) { return !negative[j] && upper_[j] == kUnbounded; };
    waiting_.erase(std::remove_if(waiting_.begin(), waiting_.end(), implied), waiting_.end());
    if (waiting_.empty()) return;
    auto cost = [&](size_t j) { return negative[j] ? positive[j] : 0; };
    const auto cheapest = std::min_element(waiting_.begin(), waiting_.end(),
                                           [&](size_t a, size_t b) { return cost(a) < cost(b); });
    const size_t column = *cheapest;
    if (negative[column]) {
      lift(column, waiting_.size() == 1);
    } else {
      keep_within_bounds(column);
    }
    admitted_.push_back(column);
    waiting_.erase(cheapest);
  }

  // With `is_final`, no other column is waiting, so the lift's results count as found and survive a stop.
  void lift(size_t column, bool is_final) {
    rows_.state.reset(admitted_.size(), control_.instructions);
    size_t late_column = admitted_.size();
    for (size_t k = 0; k < admitted_.size(); ++k) {
      if (upper_[admitted_[k]] == 1 && late_column == admitted_.size()) late_column = k;
      if (upper_[admitted_[k]] != kUnbounded) rows_.state.bounds.emplace_back(k, upper_[admitted_[k]]);
    }
    if (is_final) control_.found = 0;
    Row key(admitted_.size());
    for (size_t i = 0; i < rows_.size(); ++i) {
      tick_(2);
      for (size_t k = 0; k < key.size(); ++k) key[k] = rows_[i][admitted_[k]];
      rows_.state.elements.add_initial(key.data(), rows_[i][column], late_column);
    }
    rows_.lift(is_final, is_final, upper_[column]);
    keep_within_bounds(column);
  }

  void keep_within_bounds(size_t column) {
    keep_rows(rows_.entries, width_,
              [&](size_t i) { return rows_[i][column] >= 0 && rows_[i][column] <= upper_[column]; });
  }

  // A row that no other reduces in the admitted columns, and that solves the whole system, is minimal.
  bool is_solution(const T* entries) const {
    int outside = 0;
    for (size_t j = 0; j < width_; ++j) outside |= (entries[j] < 0) | (entries[j] > upper_[j]);
    return !outside;
  }

  std::vector<Row> basis_;
  Row upper_;
  size_t width_;
  Control& control_;
  Ticker tick_;
  std::vector<size_t> admitted_, waiting_;
  LiftedRows<T, 1> rows_;
};

}  // namespace slopes
