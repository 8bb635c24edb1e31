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
    for (int64_t entry : to_vector<int64_t>(vector)) {
      if (entry >= kEntryLimit<T> || entry <= -kEntryLimit<T>) overflow();
      row.push_back(T(entry));
    }
  }
  return rows;
}

template <class T>
nb::tuple complete(nb::handle basis, nb::handle upper, size_t guarded, Control& control,
                   Instructions instructions) {
  // No entry reaches the limit without an overflow, so a bound beyond it is no bound.
  std::vector<T> bounds;
  for (nb::handle bound : upper) {
    const bool binds = !bound.is_none() && nb::borrow(bound) < nb::int_(kEntryLimit<T>);
    bounds.push_back(binds ? T(to_native<int64_t>(bound)) : Completion<T>::kUnbounded);
  }
  Completion<T> completion(rows_within_limit<T>(basis), bounds, guarded, control, instructions);
  const nb::object stop = until_stopped([&] { completion.run(); });
  return nb::make_tuple(to_array<T>(completion.take_rows(), bounds.size()), stop);
}

template <class T>
nb::tuple complete_graver(nb::handle basis, Control& control, Instructions instructions) {
  Graver<T> graver(rows_within_limit<T>(basis), control, instructions);
  const nb::object stop = until_stopped([&] { graver.run(); });
  return nb::make_tuple(to_array<T>(graver.take_rows(), nb::len(nb::object(basis[0]))), stop);
}

}  // namespace

void bind_completion(nb::module_& module) {
  module.def("best_instructions", [] { return int(best_instructions()); });
  module.def("completion", [](nb::handle basis, nb::handle upper, size_t guarded, int bits, int instructions,
                              nb::handle budget, size_t threads) {
    Control control = control_for(budget, threads);
    const auto run = bits == 32 ? complete<int32_t> : complete<int64_t>;
    return run(basis, upper, guarded, control, std::min(Instructions(instructions), best_instructions()));
  });
  module.def("graver", [](nb::handle basis, int bits, int instructions, nb::handle budget, size_t threads) {
    Control control = control_for(budget, threads);
    const auto run = bits == 32 ? complete_graver<int32_t> : complete_graver<int64_t>;
    return run(basis, control, std::min(Instructions(instructions), best_instructions()));
  });
}

}  // namespace slopes
