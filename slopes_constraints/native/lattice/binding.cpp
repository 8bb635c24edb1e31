// The lattice search for Python: a polytope to fit step by step, and the two trees that walk a fitted one.
#include <nanobind/stl/vector.h>

#include <numeric>

#include "lattice/ball_walk.hpp"
#include "lattice/fitting.hpp"
#include "lattice/linear_walk.hpp"
#include "lattice/tightening.hpp"

namespace slopes {
namespace {

using namespace lattice;

int64_t to_end(nb::handle number) {
  const int64_t value = to_native<int64_t>(number);
  if (value >= kLargestValue || value <= -kLargestValue) overflow();
  return value;
}

Polytope to_polytope(nb::handle basis, nb::handle origin, nb::handle ranges, size_t hidden) {
  Polytope polytope;
  polytope.basis = to_table(basis, nb::len(origin));
  polytope.hidden = hidden;
  for (nb::handle value : origin) polytope.origin.push_back(to_native<int128>(value));
  for (nb::handle range : ranges) {
    polytope.has_range.push_back(!range.is_none());
    polytope.low.push_back(range.is_none() ? 0 : to_end(range[0]));
    polytope.high.push_back(range.is_none() ? 0 : to_end(range[1]));
  }
  return polytope;
}

nb::list origin_of(const Polytope& polytope) {
  nb::list origin;
  for (int128 value : polytope.origin) origin.append(narrowed<int64_t>(value));
  return origin;
}

nb::object range_of(const Polytope& polytope, size_t form) {
  if (!polytope.has_range.at(form)) return nb::none();
  return nb::make_tuple(polytope.low[form], polytope.high[form]);
}

nb::tuple state_of(const Polytope& polytope) {
  nb::list basis, ranges;
  for (size_t k = 0; k < polytope.dimension(); ++k)
    basis.append(std::vector(polytope.basis[k], polytope.basis[k + 1]));
  for (size_t i = 0; i < polytope.forms(); ++i) ranges.append(range_of(polytope, i));
  return nb::make_tuple(basis, origin_of(polytope), ranges, polytope.hidden);
}

// Runs step(ticker) without the GIL, in vector code.
template <class Step>
void run_step(nb::handle python_tick, const Step& step) {
  Control control = ticking(python_tick, 1);
  Ticker tick(control);
  nb::gil_scoped_release released;
  with_float_code([&] { step(tick); });
}

void bind_polytope(nb::module_& module) {
  nb::class_<Polytope>(module, "Polytope")
      .def("__init__", [](Polytope* self, nb::handle basis, nb::handle origin,
                          nb::handle ranges) { new (self) Polytope(to_polytope(basis, origin, ranges, 0)); })
      .def("__getstate__", state_of)
      .def("__setstate__",
           [](Polytope* self, nb::tuple state) {
             new (self) Polytope(to_polytope(state[0], state[1], state[2], nb::cast<size_t>(state[3])));
           })
      .def("copy", [](const Polytope& self) { return self; })
      .def_prop_ro("dimension", &Polytope::dimension)
      .def_prop_ro("origin", origin_of)
      .def("range_of", range_of)
      .def("fit",
           [](Polytope& self, nb::handle python_tick) {
             bool is_possible = false;
             double work = 0;
             run_step(python_tick, [&](Ticker& tick) {
               Fitting fitting(self, tick);
               is_possible = fitting.fit();
               work = fitting.work();
             });
             return nb::make_tuple(is_possible, work * 1e-9);
           })
      .def("tighten",
           [](Polytope& self, double seconds, nb::handle python_tick) {
             double shrinking = 1, left = seconds * 1e9;
             run_step(python_tick, [&](Ticker& tick) { shrinking = tighten(self, left, tick); });
             return nb::make_tuple(shrinking, seconds - left * 1e-9);
           })
      .def("hide_all_but",
           [](Polytope& self, nb::handle forms, nb::handle python_tick) {
             const std::vector<size_t> shown = to_vector<size_t>(forms);
             run_step(python_tick, [&](Ticker& tick) { Fitting(self, tick).hide_all_but(shown); });
           })
      .def("bkz_tour", [](Polytope& self, size_t block, nb::handle python_tick) {
        double work = 0;
        run_step(python_tick, [&](Ticker& tick) {
          Fitting fitting(self, tick);
          fitting.bkz_tour(block);
          work = fitting.work();
        });
        return work * 1e-9;
      });
}

void bind_trees(nb::module_& module) {
  nb::class_<LinearTree> linear(module, "LinearTree");
  linear
      .def("__init__",
           [](LinearTree* self, const Polytope& polytope, size_t width, bool minimises,
              nb::handle python_tick) {
             run_step(python_tick,
                      [&](Ticker& tick) { new (self) LinearTree(polytope, {width, minimises}, tick); });
           })
      .def("estimate", [](const LinearTree& self, size_t sample, double seconds, nb::handle python_tick) {
        double total = 0, left = seconds * 1e9;
        run_step(python_tick, [&](Ticker& tick) { total = expected_work(self, sample, left, tick); });
        return nb::make_tuple(total * 1e-9, seconds - left * 1e-9);
      });
  bind_cursor<LinearWalk>(linear, "Cursor");

  nb::class_<BallTree> ball(module, "BallTree");
  ball.def("__init__",
           [](BallTree* self, const Polytope& polytope, size_t width, bool minimises, double slack,
              nb::handle python_tick) {
             run_step(python_tick,
                      [&](Ticker& tick) { new (self) BallTree(polytope, {width, minimises}, slack, tick); });
           })
      .def("estimate", [](const BallTree& self, size_t sample) {
        double total = 0, left = 0;
        with_float_code([&] { total = BallWalk(self, {}).expected_work(sample, left); });
        return nb::make_tuple(total * 1e-9, -left * 1e-9);
      });
  bind_cursor<BallWalk>(ball, "Cursor");
}

}  // namespace

void bind_lattice(nb::module_& module) {
  bind_polytope(module);
  bind_trees(module);
}

}  // namespace slopes
