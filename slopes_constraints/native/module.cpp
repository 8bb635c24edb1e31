// The extension module: the inner loops that are too slow in Python. _core.pyi describes its functions. An
// `Overflow` becomes Python's OverflowError, on which the caller can retry in wider arithmetic.
#include "shared/python.hpp"

NB_MODULE(_core, module) {
  nanobind::register_exception_translator([](const std::exception_ptr& error, void*) {
    try {
      std::rethrow_exception(error);
    } catch (const slopes::Overflow&) {
      PyErr_SetString(PyExc_OverflowError, "a number does not fit the machine's integers");
    }
  });
  slopes::bind_slopes(module);
  slopes::bind_subset_sum(module);
  slopes::bind_rays(module);
  slopes::bind_completion(module);
  slopes::bind_triangulation(module);
  slopes::bind_lattice(module);
  slopes::bind_branching(module);
  slopes::bind_propagation(module);
  slopes::bind_cp_model(module);
  slopes::bind_counting(module);
  slopes::bind_spaces(module);
  slopes::bind_terms(module);
  slopes::bind_assemble(module);
}
