// Hands the cones and plans of engine/triangulation to the native loops. A plan travels through Python as
// arrays, so that its cost can be judged before the run, and so that other processes can take shares of it.
#include "shared/python.hpp"
#include "triangulation/run.hpp"

namespace slopes {
namespace {

TriangulationPlan to_plan(nb::handle plan) {
  return {from_array<int64_t>(plan.attr("facets")),         from_array<int64_t>(plan.attr("bounds")),
          from_array<int64_t>(plan.attr("generators")),     from_array<int64_t>(plan.attr("seeds")),
          from_array<uint32_t>(plan.attr("simplices")),     from_array<int64_t>(plan.attr("sizes")).entries,
          from_array<int64_t>(plan.attr("degree")).entries, from_array<int64_t>(plan.attr("inside")).entries,
          nb::cast<double>(plan.attr("least_saving"))};
}

nb::object plan_triangulation(nb::handle forms, nb::handle bounds, nb::handle rays, bool places,
                              double least_saving, double seconds, nb::handle tick) {
  const size_t size = width_of(forms);
  const Table<int64_t> all = to_table(forms, size), extreme = to_table(rays, size);
  Control control = ticking(tick, 1);
  Allowance allowance(control, seconds);
  Planner planner(all, to_table(bounds, size + 1), extreme, least_saving, allowance);
  if (!within_allowance([&] { with_vector_code(best_instructions(), [&](auto) { planner.run(places); }); }))
    return nb::none();
  TriangulationPlan& plan = planner.plan;
  return nb::make_tuple(
      take_array(plan.facets), take_array(plan.bounds), take_array(plan.generators), take_array(plan.seeds),
      take_array(plan.simplices), to_array<int64_t>(std::move(plan.sizes), 1),
      to_array<int64_t>(std::move(plan.degree), size), to_array<int64_t>(std::move(plan.inside), size),
      least_saving, planner.expected_points, planner.expected_simplices);
}

// Runs `search`, and returns the reduction's points: after a stop, only those that are certain.
template <class T, class Search>
nb::tuple collect_points(Reduction<T>& reduction, size_t dimension, const Search& search) {
  const nb::object stop = until_stopped(search);
  auto& classes = reduction.points.classes;
  if (!stop.is_none()) classes.resize(std::min(classes.size(), reduction.certain + 1));
  Growing<T> rows;
  for (Growing<T>& points : classes) {
    rows.take_from(points);
    Growing<T>().swap(points);
  }
  return nb::make_tuple(to_array<T>(std::move(rows), dimension), stop);
}

// Calls `action` with a zero of the integer type of this many bits, if the plan's points fit in it.
template <class Action>
nb::tuple in_arithmetic(int bits, const TriangulationPlan& plan, Control& control, const Action& action) {
  Ticker tick(control);
  if (!(bits == 32 ? fits_in<int32_t>(plan, tick) : fits_in<int64_t>(plan, tick))) overflow();
  return bits == 32 ? action(int32_t()) : action(int64_t());
}

nb::tuple parallelepiped_points(nb::handle python_plan, size_t share, size_t shares, int bits,
                                int instructions, nb::handle budget, size_t threads) {
  const TriangulationPlan plan = to_plan(python_plan);
  Control control = control_for(budget, threads, instructions);
  return in_arithmetic(bits, plan, control, [&](auto zero) {
    TriangulationRun<decltype(zero)> run(plan, control);
    return collect_points(run.reduction, plan.dimension(), [&] { run.run(share, shares); });
  });
}

nb::tuple irreducible_points(nb::handle python_plan, nb::handle candidates, size_t share, size_t shares,
                             int bits, int instructions, nb::handle budget, size_t threads) {
  const TriangulationPlan plan = to_plan(python_plan);
  Control control = control_for(budget, threads, instructions);
  return in_arithmetic(bits, plan, control, [&](auto zero) {
    using T = decltype(zero);
    const auto rows = nb::cast<nb::ndarray<const T, nb::ndim<2>, nb::c_contig>>(candidates);
    Reduction<T> reduction(plan.facets, control);
    if (shares > 1) reduction.certain = 0;
    return collect_points(reduction, plan.dimension(), [&] {
      CandidateStore<T> store(plan);
      Ticker tick(control);
      for (size_t i = 0; i < rows.shape(0); ++i) tick(), store.add(rows.data() + i * plan.dimension());
      reduction.points.move_from(store.classes);
      if (shares == 1) control.found = reduction.points[1].size() / plan.dimension();
      reduction.run(true, share, shares);
    });
  });
}

}  // namespace

void bind_triangulation(nb::module_& module) {
  module.def("plan_triangulation", plan_triangulation);
  module.def("parallelepiped_points", parallelepiped_points);
  module.def("irreducible_points", irreducible_points);
}

}  // namespace slopes
