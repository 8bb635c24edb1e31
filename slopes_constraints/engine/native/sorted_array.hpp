// The array that the user gets: sorted rows of int64.
#pragma once

#include <sys/mman.h>

#include <cstdlib>
#include <memory>

#include "python.hpp"
#include "sort_rows.hpp"

namespace slopes {

class SortedArray {
 public:
  // Entry j of each of `rows` goes to `columns[j]`; the other columns are zero. Needs no GIL.
  template <class T>
  void fill(const T* rows, size_t count, const std::vector<size_t>& columns, size_t width, Ticker& tick) {
    const size_t stride = columns.size();
    std::vector<size_t> by_column(stride);
    for (size_t j = 0; j < stride; ++j) by_column[j] = j;
    const bool in_place = stride == width && by_column == columns;
    std::sort(by_column.begin(), by_column.end(),
              [&](size_t a, size_t b) { return columns[a] < columns[b]; });
    const RowSorter<T> sorter(rows, count, stride, by_column, tick);
    allocate(count, width);
    for (size_t i = 0; i < count; ++i) {
      tick(1 + width / 16);
      if (i + 8 < count) __builtin_prefetch(sorter.row(i + 8));
      const T* __restrict from = sorter.row(i);
      int64_t* __restrict to = entries_.get() + i * width;
      if (in_place) {
        for (size_t j = 0; j < stride; ++j) to[j] = from[j];
      } else {
        if (stride < width) std::fill_n(to, width, 0);
        for (size_t j = 0; j < stride; ++j) to[columns[j]] = from[j];
      }
    }
  }

  nb::object release() {
    nb::capsule owner(entries_.get(), [](void* entries) noexcept { std::free(entries); });
    return nb::cast(nb::ndarray<nb::numpy, int64_t>(entries_.release(), {count_, width_}, owner));
  }

 private:
  static constexpr size_t kHugePage = 2 << 20;

  struct Free {
    void operator()(int64_t* entries) const { std::free(entries); }
  };

  // Page faults take longer than writing the rows, so a large array asks for huge pages.
  void allocate(size_t count, size_t width) {
    count_ = count, width_ = width;
    const size_t size = count * width * sizeof(int64_t), whole = (size / kHugePage + 1) * kHugePage;
    const bool huge = size >= kHugePage / 2;
    entries_.reset(
        static_cast<int64_t*>(huge ? std::aligned_alloc(kHugePage, whole) : std::malloc(size + 8)));
    if (!entries_) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
    if (huge) madvise(entries_.get(), whole, MADV_HUGEPAGE);
#endif
  }

  std::unique_ptr<int64_t, Free> entries_;
  size_t count_ = 0, width_ = 0;
};

}  // namespace slopes
