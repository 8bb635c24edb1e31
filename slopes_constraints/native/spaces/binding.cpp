// Search spaces: variables with listed Python values, tests on them, and their solutions as dictionaries.
#include "spaces/dictionaries.hpp"
#include "spaces/walk.hpp"

namespace slopes {
namespace {

using namespace spaces;

nb::object advance(Walk& walk, size_t most_rows, double most_work) {
  std::vector<PyObject*> values;
  walk.advance(values, most_rows, most_work);
  nb::object rows = nb::steal(PyTuple_New(Py_ssize_t(values.size())));
  if (!rows.is_valid()) throw nb::python_error();
  for (size_t k = 0; k < values.size(); ++k) PyTuple_SET_ITEM(rows.ptr(), k, Py_NewRef(values[k]));
  return rows;
}

nb::list order_of(const Walk& walk) {
  nb::list order;
  for (size_t v : walk.order()) order.append(v);
  return order;
}

nb::object sifted(nb::handle tree, size_t places, const nb::tuple& values, nb::handle tick) {
  constexpr size_t kNodesBetweenTicks = 1 << 16;
  const Formula formula(tree, std::vector<size_t>(places));
  nb::list kept;
  size_t nodes = 0;
  for (nb::handle object : values) {
    const Value argument = Value::of(object.ptr());
    const Value value = formula(&argument);
    if (!value.is_known()) return nb::none();
    if (value.is_true()) kept.append(object);
    nodes += formula.size();
    if (nodes < kNodesBetweenTicks) continue;
    nodes = 0;
    tick();
  }
  return kept;
}

}  // namespace

void bind_spaces(nb::module_& module) {
  nb::dict codes;
  for (int code = 0; code < kArgument; ++code) codes[kWords[code]] = code;
  module.attr("FORMULA_CODES") = codes;
  module.def("sifted", &sifted);
  module.def("dictionaries", [](const nb::dict& current, const nb::tuple& factors, size_t start,
                                size_t count) { return Dictionaries(current, factors, start).take(count); });
  nb::class_<Walk>(module, "SpaceWalk")
      .def(nb::init<const nb::tuple&, const nb::tuple&, nb::handle>())
      .def("advance", &advance)
      .def("order", &order_of)
      .def("fraction_done", &Walk::fraction_done)
      .def_ro("found", &Walk::found)
      .def_ro("tests_made", &Walk::tests_made)
      .def_ro("step_work", &Walk::step_work)
      .def_ro("test_work", &Walk::test_work)
      .def_ro("is_finished", &Walk::is_finished);
}

}  // namespace slopes
