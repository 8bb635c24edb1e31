// Prepares the lift of a column that holds a pivot of the triangular basis.
//
// Adding that basis vector changes this column and no admitted one, so only remainders modulo the pivot
// count. A row with a remainder enters the lift twice: with the least positive value and the greatest
// negative one.
#pragma once

#include "completion/elements.hpp"

namespace slopes {

template <class T>
void subtract_multiple(T* entries, T times, const std::vector<T>& vector) {
  for (size_t j = 0; times && j < vector.size(); ++j) {
    entries[j] = (Checked<T>(entries[j]) - Checked<T>(times) * vector[j]).raw;
    if (entries[j] >= kEntryLimit<T> || entries[j] <= -kEntryLimit<T>) overflow();
  }
}

// Returns whether any row has a remainder. If none has, there is nothing to lift.
template <class T>
bool take_remainders(Growing<T>& rows, const std::vector<T>& vector, size_t column, Ticker& tick) {
  const size_t width = vector.size(), before = rows.size();
  for (size_t start = 0; start < before; start += width) {
    tick();
    const T entry = rows[start + column];
    if (entry == 0) continue;
    subtract_multiple(&rows[start], floor_div(Checked<T>(entry), Checked<T>(vector[column])).raw, vector);
    if (rows[start + column] == 0) continue;
    rows.resize(rows.size() + width);
    T* copy = &rows[rows.size() - width];
    std::copy_n(&rows[start], width, copy);
    subtract_multiple<T>(copy, 1, vector);
  }
  return rows.size() > before;
}

}  // namespace slopes
