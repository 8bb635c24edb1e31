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
  return nb::make_tuple(box, rows, to_list(scan.clause_lengths), to_list(scan.literals),
                        nb::bytes(scan.rest.data(), scan.rest.size()), to_list(scan.rest_indices));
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

}  // namespace

void bind_cp_model(nb::module_& module) {
  module.def("scan_cp_model", scan_cp_model);
  module.def("sums_in", sums_in);
}

}  // namespace slopes
