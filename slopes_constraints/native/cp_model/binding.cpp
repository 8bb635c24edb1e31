// The reading of a CpModel for Python.
#include "cp_model/scan.hpp"
#include "shared/python.hpp"

namespace slopes {
namespace {

using namespace cp_model;

std::string_view view_of(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

nb::list to_list(const Numbers& numbers) {
  nb::list list;
  for (int64_t number : numbers) list.append(number);
  return list;
}

nb::tuple scan_cp_model(nb::bytes model) {
  Scan scan(view_of(model));
  const nb::object box = to_array<int64_t>(std::move(scan.box), 2);
  const nb::tuple rows = nb::make_tuple(
      to_array<int64_t>(std::move(scan.counts), 3), to_array<int64_t>(std::move(scan.terms), 2),
      to_array<int64_t>(std::move(scan.ends), 2), to_array<int64_t>(std::move(scan.guards), 2));
  const auto to_bytes = [](const std::string& text) { return nb::bytes(text.data(), text.size()); };
  const nb::tuple clauses = nb::make_tuple(to_list(scan.clause_lengths), to_list(scan.literals));
  const nb::tuple others =
      nb::make_tuple(to_bytes(scan.others), to_list(scan.other_indices), to_list(scan.other_kinds));
  return nb::make_tuple(box, rows, clauses, others, to_bytes(scan.rest));
}

nb::tuple sums_in(nb::bytes message, uint64_t number) {
  nb::list sums;
  Lists lists;
  wire::for_each_field(view_of(message), [&](wire::Field field) {
    if (field.number != number) return;
    lists.read(field.contents);
    nb::list terms;
    for (const auto& [variable, coefficient] : lists.terms())
      terms.append(nb::make_tuple(variable, coefficient));
    sums.append(nb::make_tuple(nb::tuple(terms), lists.last.empty() ? 0 : lists.last.back()));
  });
  return nb::tuple(sums);
}

using Array = nb::ndarray<const int64_t, nb::ndim<2>>;

// It checks what the search gives, and so shares no code with that.
bool meets_rows(Array points, Array box, Array counts, Array terms, Array intervals, Array guards) {
  if (points.shape(1) != box.shape(0)) return false;
  for (size_t p = 0; p < points.shape(0); ++p) {
    for (size_t j = 0; j < box.shape(0); ++j)
      if (points(p, j) < box(j, 0) || points(p, j) > box(j, 1)) return false;
    for (size_t r = 0, term = 0, interval = 0, guard = 0; r < counts.shape(0); ++r) {
      Checked<int128> sum = 0;
      for (int64_t k = 0; k < counts(r, 0); ++k, ++term)
        sum += int128(points(p, terms(term, 0))) * terms(term, 1);
      bool is_met = false;
      for (int64_t k = 0; k < counts(r, 1); ++k, ++interval)
        is_met |= intervals(interval, 0) <= sum.raw && sum.raw <= intervals(interval, 1);
      for (int64_t k = 0; k < counts(r, 2); ++k, ++guard)
        is_met |= points(p, guards(guard, 0)) != guards(guard, 1);
      if (!is_met) return false;
    }
  }
  return true;
}

}  // namespace

void bind_cp_model(nb::module_& module) {
  module.def("scan_cp_model", scan_cp_model);
  module.def("meets_rows", meets_rows);
  module.def("sums_in", sums_in);
}

}  // namespace slopes
