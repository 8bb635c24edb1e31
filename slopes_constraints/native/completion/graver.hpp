// The Graver basis by project and lift, as in engine/completion/plain_graver.py. It is the union of the
// orthants' Hilbert bases, so a lift (lift.hpp) serves all the orthants at once: an admitted column takes two
// places in a key, its positive and its negative part, and only rows that share an orthant are paired.
//
// Of v and -v only one is stored, and only one is searched for.
#pragma once

#include <numeric>

#include "completion/lift.hpp"
#include "completion/remainders.hpp"

namespace slopes {

template <class T>
class Graver {
 public:
  using Row = std::vector<T>;

  // `basis` is triangular, with its pivots in the first columns.
  Graver(std::vector<Row> basis, Control& control, Instructions instructions)
      : basis_(std::move(basis)),
        width_(basis_[0].size()),
        control_(control),
        tick_(control),
        instructions_(instructions),
        waiting_(width_ - basis_.size()) {
    std::iota(waiting_.begin(), waiting_.end(), basis_.size());
    rows_.reserve(1 << 20);
  }

  // Invariant: after each step, `rows_` is the Graver basis of the lattice as seen in the admitted columns.
  void run() {
    for (size_t column = 0; column < basis_.size(); ++column) admit_pivot(column);
    is_determined_ = true;
    while (!waiting_.empty()) admit_cheapest();
  }

  // The basis, or after a stop a part of it: once the admitted columns determine a vector, one that is
  // minimal in them is minimal in all.
  Growing<T> take_rows() {
    if (!is_determined_) rows_.clear();
    return std::move(rows_);
  }

 private:
  size_t count() const { return rows_.size() / width_; }
  T* row(size_t number) { return &rows_[number * width_]; }

  void admit_pivot(size_t column) {
    if (take_remainders(rows_, basis_[column], column, tick_)) lift(column);
    rows_.append(basis_[column].data(), width_);
    admitted_.push_back(column);
  }

  // The sum of a column's absolute values serves as the estimate of its lift's size.
  void admit_cheapest() {
    std::vector<float> sizes(width_);
    for (size_t i = 0, total = count(); i < total; ++i) {
      tick_();
      const T* entries = row(i);
      for (size_t j = 0; j < width_; ++j) sizes[j] += std::abs(entries[j]);
    }
    const auto cheapest = std::min_element(waiting_.begin(), waiting_.end(),
                                           [&](size_t a, size_t b) { return sizes[a] < sizes[b]; });
    lift(*cheapest);
    admitted_.push_back(*cheapest);
    waiting_.erase(cheapest);
  }

  // Row i is element 2i, and its negative is element 2i + 1.
  void lift(size_t column) {
    Row key(2 * admitted_.size());
    state_.reset(key.size(), instructions_);
    state_.is_mirrored = true;
    for (size_t i = 0, total = count(); i < total; ++i) {
      tick_(4);
      for (const T sign : {1, -1}) {
        for (size_t k = 0; k < admitted_.size(); ++k) {
          const T entry = sign * row(i)[admitted_[k]];
          key[2 * k] = std::max<T>(entry, 0), key[2 * k + 1] = std::max<T>(-entry, 0);
        }
        state_.elements.add_initial(key.data(), sign * row(i)[column], key.size());
      }
    }
    control_.found = count();
    is_determined_ = admitted_.size() + 1 >= basis_.size();
    try {
      Lift<T>(state_, control_, instructions_, false, 0).run();
    } catch (const Overflow&) {
      throw;
    } catch (const std::bad_alloc&) {
      throw;
    } catch (...) {
      if (is_determined_ && state_.elements.size() * width_ < kMostSalvagedSums) append_sums(false);
      throw;
    }
    append_sums(true);
  }

  void append_sums(bool may_stop) {
    for (size_t i = count(); 2 * i < state_.elements.size(); ++i) {
      if (may_stop) tick_();
      rows_.resize(rows_.size() + width_);
      const auto [x, y] = state_.elements[2 * i].parents;
      const T *a = row(x / 2), *b = row(y / 2);
      const T a_sign = x % 2 ? -1 : 1, b_sign = y % 2 ? -1 : 1;
      T* __restrict sum = row(i);
      T magnitude_bits = 0;
      for (size_t j = 0; j < width_; ++j) magnitude_bits |= std::abs(sum[j] = a_sign * a[j] + b_sign * b[j]);
      if (magnitude_bits >= kEntryLimit<T>) overflow();
    }
  }

  std::vector<Row> basis_;
  size_t width_;
  Control& control_;
  Ticker tick_;
  Instructions instructions_;
  std::vector<size_t> admitted_, waiting_;
  bool is_determined_ = false;  // by the admitted columns and the one being lifted
  Growing<T> rows_;
  LiftState<T> state_;
};

}  // namespace slopes
