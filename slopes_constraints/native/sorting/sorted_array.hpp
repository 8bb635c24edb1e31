// The array that the user gets: sorted rows of int64. The searches keep narrower rows, so those are sorted
// first and then widened straight into their final places, and the large array is written only once.
#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>
#include <memory>

#include "shared/growing.hpp"
#include "shared/python.hpp"
#include "sorting/sort_rows.hpp"

namespace slopes {

// Page faults take longer than writing the rows, and Linux serves them faster in bulk.
inline void prefault([[maybe_unused]] int64_t* entries, [[maybe_unused]] size_t count) {
#ifdef __linux__
  constexpr int kPopulateWrite = 23;  // older headers lack the name, and older kernels refuse harmlessly
  const uintptr_t page = getpagesize(), start = (uintptr_t(entries) / page + 1) * page;
  if (count > 4 * page)
    madvise(reinterpret_cast<void*>(start), uintptr_t(entries + count) - start, kPopulateWrite);
#endif
}

// Appends the rows in order. Entry j of each goes to `columns[j]`; the other columns are zero. Needs no GIL.
template <class T>
void append_sorted(Growing<int64_t>& result, const std::vector<RowSpan<T>>& spans,
                   const std::vector<size_t>& columns, size_t width, Control& control) {
  constexpr size_t kEntriesAtOnce = 1 << 18;
  const size_t stride = columns.size();
  std::vector<size_t> by_column = numbers_below(stride);
  const bool same_columns = stride == width && by_column == columns;
  std::sort(by_column.begin(), by_column.end(), [&](size_t a, size_t b) { return columns[a] < columns[b]; });
  const RowSorter<T> sorter(spans, by_column, control);
  const size_t count = sorter.size();
  int64_t* const entries = result.extend(count * width);
  std::atomic<size_t> next{0};
  control.in_parallel_if(count > sorter.kWorthThreads, [&, stride, width, entries](size_t) {
    Ticker tick(control);
    const size_t rows_at_once = kEntriesAtOnce / (width + 1) + 1;
    for (size_t begin; (begin = next.fetch_add(rows_at_once)) < count;) {
      const size_t end = std::min(count, begin + rows_at_once);
      prefault(entries + begin * width, (end - begin) * width);
      for (size_t i = begin; i < end; ++i) {
        tick(1 + width / 16);
        if (i + 8 < end) __builtin_prefetch(sorter.row(i + 8));
        const T* __restrict from = sorter.row(i);
        int64_t* __restrict to = entries + i * width;
        if (same_columns) {
          for (size_t j = 0; j < stride; ++j) to[j] = from[j];
        } else {
          if (stride < width) std::fill_n(to, width, 0);
          for (size_t j = 0; j < stride; ++j) to[columns[j]] = from[j];
        }
      }
    }
  });
}

}  // namespace slopes
