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
  Row row{to_terms(terms), to_terms(guards), to_interval(intervals[0]), {}, 0};
  for (nb::handle pair : intervals) {
    const Interval next = to_interval(pair);
    if (int128(next.low) - row.range.high > 1) row.gaps.push_back({row.range.high + 1, next.low - 1});
    row.range.high = next.high;
  }
  return row;
}

Network to_network(nb::handle box, nb::handle rows, nb::handle groups, size_t width, nb::handle shown,
                   bool minimises) {
  Network network;
  for (nb::handle range : box) network.variables.emplace_back().range = to_interval(range);
  for (nb::handle row : rows) network.rows.push_back(to_row(row[0], row[1], row[2]));
  for (nb::handle group : groups) network.groups.push_back({to_terms(group[0]), to_terms(group[1]), {0, 0}});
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
  tree.def("__init__", [](Network* self, nb::handle box, nb::handle rows, nb::handle groups, size_t width,
                          nb::handle shown, bool minimises, nb::handle) {
    new (self) Network(to_network(box, rows, groups, width, shown, minimises));
  });
  bind_cursor<PropagationWalk>(tree, "Cursor");
}

}  // namespace slopes
