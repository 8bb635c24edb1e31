// Branch and bound for Python.
#include "branching/walk.hpp"

namespace slopes {
namespace {

using namespace branching;

Range to_range(nb::handle pair) {
  return {pair[0].is_none() ? INT64_MIN : to_native<int64_t>(pair[0]),
          pair[1].is_none() ? INT64_MAX : to_native<int64_t>(pair[1])};
}

Sum to_sum(nb::handle terms) {
  Sum sum;
  for (nb::handle term : terms) sum.push_back({nb::cast<size_t>(term[0]), to_native<int64_t>(term[1])});
  return sum;
}

void make_program(Program* self, nb::handle box, nb::handle rows, nb::handle tallies, nb::handle objective,
                  size_t width, nb::handle python_tick) {
  python_tick();
  std::vector<Range> ranges, allowed;
  std::vector<Sum> sums;
  for (nb::handle range : box) ranges.push_back(to_range(range));
  if (!width || width > ranges.size()) throw std::invalid_argument("the width does not suit the box");
  for (nb::handle row : rows) {
    sums.push_back(to_sum(row[0]));
    allowed.push_back(to_range(row[1]));
  }
  for (nb::handle tally : tallies) {
    sums.push_back(to_sum(tally));
    allowed.push_back({INT64_MIN, INT64_MAX});
  }
  new (self) Program(ranges, std::move(sums), allowed, nb::len(tallies), to_sum(objective), width);
}

}  // namespace

void bind_branching(nb::module_& module) {
  nb::class_<Program> tree(module, "BranchingTree");
  tree.def("__init__", make_program).def("lower_bound", [](const Program& self) {
    int64_t bound = 0;
    double left = 0;
    {
      nb::gil_scoped_release released;
      with_float_code([&] { bound = lower_bound(self, left); });
    }
    return nb::make_tuple(bound, -left * 1e-9);
  });
  bind_cursor<BranchingWalk>(tree, "Cursor");
}

}  // namespace slopes
