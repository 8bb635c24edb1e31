// The Graver basis by project and lift, as in engine/completion/plain_graver.py. It is the union of the
// orthants' Hilbert bases, so a lift (lift.hpp) serves all the orthants at once: an admitted column takes two
// places in a key, its positive and its negative part, and only rows that share an orthant are paired.
//
// Of v and -v only one is stored, and only one is searched for.
#pragma once

#include <numeric>

#include "completion/lifted_rows.hpp"

namespace slopes {

template <class T>
class Graver {
 public:
  using Row = std::vector<T>;

  // `basis` is triangular, with its pivots in the first columns.
  Graver(std::vector<Row> basis, Control& control)
      : basis_(std::move(basis)),
        width_(basis_[0].size()),
        control_(control),
        tick_(control),
        waiting_(width_ - basis_.size()),
        rows_(width_, control) {
    std::iota(waiting_.begin(), waiting_.end(), basis_.size());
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
    if (!is_determined_) rows_.entries.clear();
    return std::move(rows_.entries);
  }

 private:
  void admit_pivot(size_t column) {
    if (rows_.take_remainders(basis_[column], column)) lift(column);
    rows_.entries.append(basis_[column].data(), width_);
    admitted_.push_back(column);
  }

  // The sum of a column's absolute values serves as the estimate of its lift's size.
  void admit_cheapest() {
    std::vector<float> sizes(width_);
    for (size_t i = 0, total = rows_.size(); i < total; ++i) {
      tick_();
      const T* entries = rows_[i];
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
    rows_.state.reset(key.size(), control_.instructions);
    for (size_t i = 0, total = rows_.size(); i < total; ++i) {
      tick_(4);
      for (const T sign : {1, -1}) {
        for (size_t k = 0; k < admitted_.size(); ++k) {
          const T entry = sign * rows_[i][admitted_[k]];
          key[2 * k] = std::max<T>(entry, 0), key[2 * k + 1] = std::max<T>(-entry, 0);
        }
        rows_.state.elements.add_initial(key.data(), sign * rows_[i][column], key.size());
      }
    }
    control_.found = rows_.size();
    is_determined_ = admitted_.size() + 1 >= basis_.size();
    rows_.lift(is_determined_, false, 0);
  }

  std::vector<Row> basis_;
  size_t width_;
  Control& control_;
  Ticker tick_;
  std::vector<size_t> admitted_, waiting_;
  bool is_determined_ = false;  // by the admitted columns and the one being lifted
  LiftedRows<T, 2> rows_;
};

}  // namespace slopes
