// Hands the lattice of engine/completion/run.py to the native completion, on 32-bit or 64-bit entries. The
// instruction set is an argument, so that each form of the vector code can be tested on one processor.
#include "completion/completion.hpp"
#include "completion/graver.hpp"
#include "shared/python.hpp"

namespace slopes {
namespace {

template <class T>
std::vector<std::vector<T>> rows_within_limit(nb::handle basis) {
  std::vector<std::vector<T>> rows;
  for (nb::handle vector : basis) {
    std::vector<T>& row = rows.emplace_back();
    for (int64_t entry : to_vector<int64_t>(vector)) row.push_back(within_limit<T>(entry));
  }
  return rows;
}

template <class T, class Method>
nb::tuple rows_of(Method method, size_t width) {
  const nb::object stop = until_stopped([&] { method.run(); });
  return nb::make_tuple(to_array<T>(method.take_rows(), width), stop);
}

nb::tuple completion(nb::handle basis, nb::handle upper, size_t guarded, int bits, int instructions,
                     nb::handle budget, size_t threads) {
  Control control = control_for(budget, threads, instructions);
  auto run = [&](auto zero) {
    using T = decltype(zero);
    return rows_of<T>(
        Completion<T>(rows_within_limit<T>(basis), to_bounds(upper, kEntryLimit<T>), guarded, control),
        nb::len(upper));
  };
  return bits == 32 ? run(int32_t()) : run(int64_t());
}

nb::tuple graver(nb::handle basis, int bits, int instructions, nb::handle budget, size_t threads) {
  Control control = control_for(budget, threads, instructions);
  auto run = [&](auto zero) {
    using T = decltype(zero);
    return rows_of<T>(Graver<T>(rows_within_limit<T>(basis), control), width_of(basis));
  };
  return bits == 32 ? run(int32_t()) : run(int64_t());
}

}  // namespace

void bind_completion(nb::module_& module) {
  module.def("best_instructions", [] { return int(best_instructions()); });
  module.def("completion", completion);
  module.def("graver", graver);
}

}  // namespace slopes
