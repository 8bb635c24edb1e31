// Project and lift, as in engine/completion/plain.py. A column is *admitted* once the rows are required to be
// nonnegative and within its bound there. Admitting one more column is a *lift* (lift.hpp).
//
// The columns with the basis's pivots come first, since they determine the whole vector. After them the order
// is free, and it is chosen to keep the lifts small.
#pragma once

#include <numeric>

#include "completion/lift.hpp"
#include "completion/remainders.hpp"

namespace slopes {

template <class T>
class Completion {
 public:
  using Row = std::vector<T>;
  static constexpr T kUnbounded = std::numeric_limits<T>::max();

  // `basis` is triangular, with its pivots in the first columns. The columns from `guarded` on are
  // nonnegative whenever the others are, and are never admitted.
  Completion(std::vector<Row> basis, Row upper, size_t guarded, Control& control, Instructions instructions)
      : basis_(std::move(basis)),
        upper_(std::move(upper)),
        width_(upper_.size()),
        control_(control),
        tick_(control),
        instructions_(instructions),
        waiting_(guarded) {
    std::iota(waiting_.begin(), waiting_.end(), 0);
    rows_.reserve(1 << 20);
  }

  // Invariant: after each step, `rows_` is the Hilbert basis of the lattice vectors that are nonnegative in
  // the admitted columns, as seen in those columns, without the rows that exceed a bound there.
  void run() {
    for (size_t column = 0; column < basis_.size(); ++column) admit_pivot(column);
    while (!waiting_.empty() && !rows_.empty()) admit_cheapest();
  }

  // The basis; after a stop, the part of it that is certain.
  Growing<T> take_rows() {
    if (admitted_.size() < basis_.size()) rows_.clear();
    if (!waiting_.empty()) keep_rows([&](const T* entries) { return is_solution(entries); });
    return std::move(rows_);
  }

 private:
  size_t count() const { return rows_.size() / width_; }
  T* row(size_t number) { return &rows_[number * width_]; }

  void admit_pivot(size_t column) {
    const Row& vector = basis_[column];
    if (take_remainders(rows_, vector, column, tick_)) lift(column, false);
    if (vector[column] <= upper_[column]) rows_.append(vector.data(), width_);
    admitted_.push_back(column);
    waiting_.erase(waiting_.begin());
  }

  void admit_cheapest() {
    // The sum of a column's positive entries serves as the estimate of its lift's size.
    std::vector<float> positive(width_);
    std::vector<T> negative(width_);
    size_t solutions = 0;
    for (size_t i = 0, total = count(); i < total; ++i) {
      tick_();
      const T* entries = row(i);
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
      keep_rows([&](const T* entries) { return entries[column] >= 0 && entries[column] <= upper_[column]; });
    }
    admitted_.push_back(column);
    waiting_.erase(cheapest);
  }

  // With `is_final`, no other column is waiting, so the lift's results count as found and survive a stop.
  void lift(size_t column, bool is_final) {
    state_.reset(admitted_.size(), instructions_);
    Lift<T> lift(state_, control_, instructions_, is_final, upper_[column]);
    size_t late_column = admitted_.size();
    for (size_t k = 0; k < admitted_.size(); ++k) {
      if (upper_[admitted_[k]] == 1 && late_column == admitted_.size()) late_column = k;
      if (upper_[admitted_[k]] != kUnbounded) state_.bounds.emplace_back(k, upper_[admitted_[k]]);
    }
    if (is_final) control_.found = 0;
    Row key(admitted_.size());
    for (size_t i = 0; i < count(); ++i) {
      tick_(2);
      for (size_t k = 0; k < key.size(); ++k) key[k] = row(i)[admitted_[k]];
      state_.elements.add_initial(key.data(), row(i)[column], late_column);
    }
    try {
      lift.run();
      append_sums(state_.elements, true);
    } catch (const Overflow&) {
      throw;
    } catch (const std::bad_alloc&) {
      throw;
    } catch (...) {
      if (is_final && state_.elements.size() * width_ < kMostSalvagedSums)
        append_sums(state_.elements, false);
      throw;
    }
    keep_rows([&](const T* entries) { return entries[column] >= 0 && entries[column] <= upper_[column]; });
  }

  // A lift works on the admitted columns alone. This builds its sums in full, each from its two parents.
  void append_sums(const Elements<T>& elements, bool may_stop) {
    for (size_t i = count(); i < elements.size(); ++i) {
      if (may_stop) tick_();
      rows_.resize(rows_.size() + width_);
      const T *a = row(elements[i].parents[0]), *b = row(elements[i].parents[1]);
      T* __restrict sum = row(i);
      T magnitude_bits = 0;
      for (size_t j = 0; j < width_; ++j) magnitude_bits |= std::abs(sum[j] = a[j] + b[j]);
      if (magnitude_bits >= kEntryLimit<T>) overflow();
    }
  }

  // A row that no other reduces in the admitted columns, and that solves the whole system, is minimal.
  bool is_solution(const T* entries) const {
    int outside = 0;
    for (size_t j = 0; j < width_; ++j) outside |= (entries[j] < 0) | (entries[j] > upper_[j]);
    return !outside;
  }

  template <class Wanted>
  void keep_rows(const Wanted& wanted) {
    size_t kept = 0;
    for (size_t i = 0, total = count(); i < total; ++i) {
      if (wanted(row(i))) std::memmove(row(kept++), row(i), width_ * sizeof(T));
    }
    rows_.resize(kept * width_);
  }

  std::vector<Row> basis_;
  Row upper_;
  size_t width_;
  Control& control_;
  Ticker tick_;
  Instructions instructions_;
  std::vector<size_t> admitted_, waiting_;
  Growing<T> rows_;
  LiftState<T> state_;
};

}  // namespace slopes
