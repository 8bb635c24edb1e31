// Hands cones to the two native forms of the double description method: many_rays.hpp for a sparse system of
// equations with small entries, and few_rays.hpp for inequalities in few coordinates with large ones.
#include "rays/few_rays.hpp"
#include "rays/many_rays.hpp"
#include "shared/python.hpp"

namespace slopes {
namespace {

nb::object extreme_rays(nb::handle simplex, nb::handle free, size_t few, int instructions, nb::handle budget,
                        size_t threads) {
  const size_t width = width_of(simplex);
  std::vector<int16_t> entries;
  entries.reserve(1 << 20);
  for (nb::handle ray : simplex) {
    for (int64_t entry : to_vector<int64_t>(ray)) entries.push_back(narrowed<int16_t>(entry));
  }
  Control control = control_for(budget, threads, instructions);
  ManyRays method(std::move(entries), to_vector<size_t>(free), width, control);
  bool finished;
  {
    nb::gil_scoped_release released;
    finished = method.run(few);
  }
  return finished ? to_array<int16_t>(std::move(method.rays), width) : nb::none();
}

template <class T>
std::optional<Table<int64_t>> find_rays(const Table<int64_t>& forms, const Table<int64_t>& start,
                                        Allowance& allowance) {
  FewRays<T> method(forms, allowance);
  with_vector_code(best_instructions(),
                   [&](auto) { start.size() ? method.run_from_rays(start) : method.run(); });
  if (method.lines.size()) return std::nullopt;
  Table<int64_t> rays(forms.width);
  for (T entry : method.rays.entries) rays.entries.push_back(narrowed<int64_t>(entry));
  return rays;
}

nb::object rays_of_forms(nb::handle python_forms, double seconds, nb::handle tick, nb::handle python_start) {
  const Table<int64_t> forms = to_table(python_forms, width_of(python_forms));
  const Table<int64_t> start = to_table(python_start, forms.width);
  Control control = ticking(tick, 1);
  Allowance allowance(control, seconds);
  std::optional<Table<int64_t>> rays;
  const bool finished = within_allowance([&] {
    try {
      rays = find_rays<int64_t>(forms, start, allowance);
    } catch (const Overflow&) {  // the rays on the way can be far longer than the final ones
      rays = find_rays<int128>(forms, start, allowance);
    }
  });
  return nb::make_tuple(finished, rays ? take_array(*rays) : nb::none());
}

}  // namespace

void bind_rays(nb::module_& module) {
  module.def("extreme_rays", extreme_rays);
  module.def("rays_of_forms", rays_of_forms);
}

}  // namespace slopes
