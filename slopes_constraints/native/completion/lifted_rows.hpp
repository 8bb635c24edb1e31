// The rows that project and lift has so far, at full width: for a Hilbert basis or for a Graver basis.
#pragma once

#include "completion/lift.hpp"
#include "shared/table.hpp"

namespace slopes {

// Each row is `kSigns` consecutive elements of a lift: itself, and if that is 2, its negative.
template <class T, size_t kSigns>
class LiftedRows {
 public:
  using Row = std::vector<T>;

  Growing<T> entries;
  LiftState<T> state;

  LiftedRows(size_t width, Control& control) : width_(width), control_(control), tick_(control) {
    entries.reserve(1 << 20);
    state.is_mirrored = kSigns == 2;
  }

  size_t size() const { return entries.size() / width_; }
  T* operator[](size_t number) { return &entries[number * width_]; }

  // Prepares the lift of the column that holds the pivot of this vector of the triangular basis. Returns
  // whether any row has a remainder. If none has, there is nothing to lift.
  //
  // Adding the vector changes this column and no admitted one, so only remainders modulo the pivot count. A
  // row with a remainder enters the lift twice: with the least positive value and the greatest negative one.
  bool take_remainders(const Row& vector, size_t column) {
    const size_t before = entries.size();
    for (size_t start = 0; start < before; start += width_) {
      tick_();
      const Checked<T> entry = entries[start + column];
      if (entry == 0) continue;
      subtract_multiple(&entries[start], floor_div(entry, Checked<T>(vector[column])), vector);
      if (entries[start + column] == 0) continue;
      T* copy = entries.extend(width_);
      std::copy_n(&entries[start], width_, copy);
      subtract_multiple(copy, 1, vector);
    }
    return entries.size() > before;
  }

  // Lifts the elements in `state`, and appends the sums. With `salvages` it does so after a stop too. The
  // other arguments are those of `Lift`.
  void lift(bool salvages, bool counts_found, T bound) {
    try {
      Lift<T>(state, control_, counts_found, bound).run();
      append_sums(true);
    } catch (const Overflow&) {
      throw;
    } catch (const std::bad_alloc&) {
      throw;
    } catch (...) {
      if (salvages && state.elements.size() * width_ < kMostSalvaged) append_sums(false);
      throw;
    }
  }

 private:
  static constexpr size_t kMostSalvaged = 16'000'000;  // entries: writing out more would delay a stop

  static void subtract_multiple(T* row, Checked<T> times, const Row& vector) {
    for (size_t j = 0; times != 0 && j < vector.size(); ++j)
      row[j] = within_limit<T>((row[j] - times * vector[j]).raw);
  }

  // A lift works on the admitted columns alone. This builds its sums in full, each from its two parents.
  void append_sums(bool may_stop) {
    for (size_t i = size(); kSigns * i < state.elements.size(); ++i) {
      if (may_stop) tick_();
      T* __restrict sum = entries.extend(width_);
      const auto [x, y] = state.elements[kSigns * i].parents;
      const T *a = (*this)[x / kSigns], *b = (*this)[y / kSigns];
      const T a_sign = x % kSigns ? -1 : 1, b_sign = y % kSigns ? -1 : 1;
      T magnitude_bits = 0;
      for (size_t j = 0; j < width_; ++j) magnitude_bits |= std::abs(sum[j] = a_sign * a[j] + b_sign * b[j]);
      if (magnitude_bits >= kEntryLimit<T>) overflow();
    }
  }

  size_t width_;
  Control& control_;
  Ticker tick_;
};

}  // namespace slopes
