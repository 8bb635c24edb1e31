// Hands completion/survey.py's simplex to the native double description.
#include "rays/many_rays.hpp"
#include "shared/python.hpp"

namespace slopes {
namespace {

nb::object extreme_rays(nb::handle simplex, nb::handle free, size_t few, int instructions, nb::handle budget,
                        size_t threads) {
  const size_t width = nb::len(nb::object(simplex[0]));
  std::vector<int16_t> entries;
  entries.reserve(1 << 20);
  for (nb::handle ray : simplex) {
    for (int64_t entry : to_vector<int64_t>(ray)) {
      if (entry > INT16_MAX || entry < -INT16_MAX) overflow();
      entries.push_back(int16_t(entry));
    }
  }
  Control control = control_for(budget, threads);
  DoubleDescription method(std::move(entries), to_vector<size_t>(free), width, control,
                           std::min(Instructions(instructions), best_instructions()));
  bool finished;
  {
    nb::gil_scoped_release released;
    finished = method.run(few);
  }
  return finished ? to_array<int16_t>(std::move(method.rays), width) : nb::none();
}

}  // namespace

void bind_rays(nb::module_& module) { module.def("extreme_rays", extreme_rays); }

}  // namespace slopes
