// The propagation search for Python.
#include "propagation/walk.hpp"

namespace slopes {
namespace {

using namespace propagation;

std::vector<Term> to_terms(nb::handle pairs) {
  std::vector<Term> terms;
  for (nb::handle pair : pairs) terms.push_back({nb::cast<uint32_t>(pair[0]), to_native<int64_t>(pair[1])});
  return terms;
}

Interval to_interval(nb::handle pair) { return {to_native<int64_t>(pair[0]), to_native<int64_t>(pair[1])}; }

// The row allows these rising intervals, of which there is at least one.
Row to_row(nb::handle terms, nb::handle intervals, nb::handle guards) {
  Row row{to_terms(terms), to_terms(guards), to_interval(intervals[0]), {}, 0, false};
  for (nb::handle pair : intervals) {
    const Interval next = to_interval(pair);
    if (int128(next.low) - row.range.high > 1) row.gaps.push_back({row.range.high + 1, next.low - 1});
    row.range.high = next.high;
  }
  return row;
}

// Calls an `Opaque` of problem/conditions.py. It owns no Python object, so it can close no cycle of them.
class PythonTest {
 public:
  PythonTest(nb::handle opaque, nb::handle tick)
      : opaque_(opaque), test_(opaque.attr("test")), unassigned_(opaque.attr("UNASSIGNED")), tick_(tick) {
    for (nb::handle decoder : nb::object(opaque.attr("decoders"))) decoders_.push_back(decoder);
  }

  bool operator()(const int64_t* values) {
    nb::gil_scoped_acquire gil;
    if (++calls_ % kCallsBetweenTicks == 0) tick_();
    const nb::object arguments = nb::steal(PyTuple_New(Py_ssize_t(decoders_.size())));
    if (!arguments.is_valid()) throw nb::python_error();
    for (size_t i = 0; i < decoders_.size(); ++i) {
      nb::object value = values[i] == Opaque::kUnfixed ? nb::borrow(unassigned_) : nb::int_(values[i]);
      if (values[i] != Opaque::kUnfixed && !decoders_[i].is_none())
        value = nb::borrow(PyDict_GetItem(decoders_[i].ptr(), value.ptr()));
      if (!value.is_valid()) return false;  // a hole in the domain
      PyTuple_SET_ITEM(arguments.ptr(), Py_ssize_t(i), value.release().ptr());
    }
    const nb::object result = nb::steal(PyObject_Call(test_.ptr(), arguments.ptr(), nullptr));
    const int truth = result.is_valid() ? PyObject_IsTrue(result.ptr()) : -1;
    if (truth >= 0) return truth;
    if (!PyErr_ExceptionMatches(PyExc_Exception)) throw nb::python_error();
    PyErr_Clear();
    opaque_.attr("raised").attr("add")(opaque_.attr("number"));
    return true;
  }

 private:
  static constexpr size_t kCallsBetweenTicks = 16;

  nb::handle opaque_, test_, unassigned_, tick_;
  std::vector<nb::handle> decoders_;
  size_t calls_ = 0;
};

Network to_network(nb::handle box, nb::handle rows, nb::handle groups, nb::handle opaque, size_t width,
                   nb::handle shown, bool minimises, nb::handle tick) {
  Network network;
  for (nb::handle range : box) network.variables.emplace_back().range = to_interval(range);
  for (nb::handle row : rows) network.rows.push_back(to_row(row[0], row[1], row[2]));
  for (nb::handle group : groups) network.groups.push_back({to_terms(group[0]), to_terms(group[1]), {0, 0}});
  for (nb::handle each : opaque) {
    network.opaque.push_back({to_vector<uint32_t>(each.attr("scope")),
                              nb::cast<bool>(each.attr("is_partial")),
                              PythonTest(each, tick),
                              {},
                              0});
  }
  network.width = width, network.minimises = minimises;
  network.order = to_vector<uint32_t>(shown), network.shown = network.order.size();
  std::vector<char> is_shown(network.variables.size());
  for (uint32_t v : network.order) is_shown[v] = true;
  for (uint32_t v = 0; v < is_shown.size(); ++v)
    if (!is_shown[v]) network.order.push_back(v);
  network.link();
  return network;
}

}  // namespace

void bind_propagation(nb::module_& module) {
  nb::class_<Network> tree(module, "PropagationTree");
  tree.def("__init__",
           [](Network* self, nb::handle box, nb::handle rows, nb::handle groups, nb::handle opaque,
              size_t width, nb::handle shown, bool minimises, nb::handle tick) {
             new (self) Network(to_network(box, rows, groups, opaque, width, shown, minimises, tick));
           });
  bind_cursor<PropagationWalk>(tree, "Cursor");
}

}  // namespace slopes
