// Numbers, arrays and exceptions between Python and the native loops. A binding converts its arguments with
// these, releases the GIL, and takes it again only to call back into Python.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <limits>
#include <memory>
#include <optional>
#include <vector>

#include "shared/allowance.hpp"
#include "shared/table.hpp"

namespace slopes {

namespace nb = nanobind;

void bind_slopes(nb::module_& module);
void bind_subset_sum(nb::module_& module);
void bind_rays(nb::module_& module);
void bind_completion(nb::module_& module);
void bind_triangulation(nb::module_& module);
void bind_lattice(nb::module_& module);
void bind_branching(nb::module_& module);
void bind_propagation(nb::module_& module);
void bind_cp_model(nb::module_& module);
void bind_counting(nb::module_& module);
void bind_spaces(nb::module_& module);
void bind_terms(nb::module_& module);
void bind_assemble(nb::module_& module);

// T is int64_t or int128. Throws `Overflow` if the number does not fit.
template <class T>
T to_native(nb::handle number) {
  int beyond = 0;
  const long long value = PyLong_AsLongLongAndOverflow(number.ptr(), &beyond);
  if (value == -1 && PyErr_Occurred()) throw nb::python_error();
  if (!beyond) return value;
  if constexpr (sizeof(T) > 8) {
    const uint128 high = to_native<int64_t>(number >> nb::int_(64));
    return T(high << 64 | PyLong_AsUnsignedLongLongMask(number.ptr()));
  }
  overflow();
}

// Checks only that each number fits in 64 bits. The caller must know that it fits in T.
template <class T>
std::vector<T> to_vector(nb::handle numbers) {
  std::vector<T> vector;
  vector.reserve(nb::len(numbers));
  for (nb::handle number : numbers) vector.push_back(T(to_native<int64_t>(number)));
  return vector;
}

// None stands for no bound, and so does a number from `limit` on, which no entry reaches. Both become the
// greatest T.
template <class T>
std::vector<T> to_bounds(nb::handle upper, T limit) {
  std::vector<T> bounds;
  bounds.reserve(nb::len(upper));
  for (nb::handle bound : upper) {
    const bool binds = !bound.is_none() && nb::borrow(bound) < nb::int_(limit);
    bounds.push_back(binds ? nb::cast<T>(bound) : std::numeric_limits<T>::max());
  }
  return bounds;
}

// There must be a row.
inline size_t width_of(nb::handle rows) { return nb::len(nb::object(rows[0])); }

// From a sequence of rows. The least int64 counts as an overflow, so that every entry can be negated.
inline Table<int64_t> to_table(nb::handle rows, size_t width) {
  Table<int64_t> table(width);
  for (nb::handle row : rows) {
    for (nb::handle number : row) table.entries.push_back(narrowed<int64_t>(to_native<int64_t>(number)));
  }
  return table;
}

template <class T>
Table<T> from_array(nb::handle array) {
  const auto rows = nb::cast<nb::ndarray<const T, nb::ndim<2>, nb::c_contig>>(array);
  Table<T> table(rows.shape(1));
  table.entries.assign(rows.data(), rows.data() + rows.size());
  return table;
}

// A NumPy array that takes over the entries without copying. An entry wider than `Entry` fills several
// columns.
template <class Entry, class Entries>
nb::object to_array(Entries entries, size_t width) {
  constexpr size_t kWords = sizeof(typename Entries::value_type) / sizeof(Entry);
  const size_t count = width ? entries.size() / width : 0;
  auto owned = std::make_unique<Entries>(std::move(entries));
  owned->reserve(1);  // NumPy wants an address even for no entries
  void* data = owned->data();
  nb::capsule owner(owned.get(), [](void* kept) noexcept { delete static_cast<Entries*>(kept); });
  owned.release();
  return nb::cast(nb::ndarray<nb::numpy, Entry>(data, {count, width * kWords}, owner));
}

// Leaves the table empty.
template <class T>
nb::object take_array(Table<T>& table) {
  return to_array<T>(std::move(table.entries), table.width);
}

// Reports to a Python `Budget`, which must outlive the result.
inline Control control_for(nb::handle budget, size_t threads, int instructions = int(Instructions::kAvx512)) {
  auto report = [budget](size_t found, double fraction) {
    nb::gil_scoped_acquire gil;
    return nb::cast<double>(budget.attr("report")(found, fraction));
  };
  return Control(report, threads, nb::cast<size_t>(budget.attr("room")()), Instructions(instructions));
}

// For a step that finds no solutions, and only calls `python_tick`, which must outlive the result.
inline Control ticking(nb::handle python_tick, size_t threads) {
  auto report = [python_tick](size_t, double) {
    nb::gil_scoped_acquire gil;
    python_tick();
    return 0.01;
  };
  return Control(report, threads, PTRDIFF_MAX);
}

// Runs a search without the GIL. Returns the Python exception that stopped it, or None.
template <class Search>
nb::object until_stopped(const Search& search) {
  try {
    nb::gil_scoped_release released;
    search();
  } catch (nb::python_error& error) {
    return nb::borrow(error.value());
  } catch (const std::bad_alloc&) {
    return nb::handle(PyExc_MemoryError)();
  }
  return nb::none();
}

// Runs a step without the GIL. Returns whether its `Allowance` was enough.
template <class Step>
bool within_allowance(const Step& step) {
  try {
    nb::gil_scoped_release released;
    step();
  } catch (const OutOfAllowance&) {
    return false;
  }
  return true;
}

}  // namespace slopes
