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

const Kind& kind_of(nb::handle entry) {
  const std::string name = nb::str(entry.attr("kind")).c_str();
  const auto found = kinds().find(name);
  if (found == kinds().end()) throw std::invalid_argument("no propagator is called '" + name + "'");
  return found->second;
}

Network to_network(nb::handle box, nb::handle rows, nb::handle propagators, size_t width, nb::handle shown,
                   bool minimises, nb::handle tick) {
  Network network;
  for (nb::handle range : box) network.variables.emplace_back().range = to_interval(range);
  for (nb::handle row : rows) network.rows.push_back(to_row(row[0], row[1], row[2]));
  std::map<const Kind*, size_t> counts;
  for (nb::handle entry : propagators) {
    const Kind& kind = kind_of(entry);
    network.constraints.push_back({&kind,
                                   to_terms(entry.attr("members")),
                                   to_terms(entry.attr("guards")),
                                   to_vector<int64_t>(entry.attr("numbers")),
                                   {}});
    ++counts[&kind];
  }
  network.width = width;
  network.minimises = minimises;
  network.order = to_vector<uint32_t>(shown);
  network.shown = network.order.size();
  std::vector<char> is_shown(network.variables.size());
  for (uint32_t v : network.order) is_shown[v] = true;
  for (uint32_t v = 0; v < is_shown.size(); ++v)
    if (!is_shown[v]) network.order.push_back(v);
  network.link();
  for (size_t k = 0; k < network.constraints.size(); ++k) {
    Constraint& constraint = network.constraints[k];
    const nb::object condition = propagators[k].attr("condition");
    constraint.new_propagator =
        constraint.kind->prepare({network, constraint, counts[constraint.kind], condition, tick});
  }
  return network;
}

}  // namespace

void bind_propagation(nb::module_& module) {
  nb::class_<Network> tree(module, "PropagationTree");
  tree.def("__init__", [](Network* self, nb::handle box, nb::handle rows, nb::handle propagators,
                          size_t width, nb::handle shown, bool minimises, nb::handle tick) {
    new (self) Network(to_network(box, rows, propagators, width, shown, minimises, tick));
  });
  bind_cursor<PropagationWalk>(tree, "Cursor");
}

}  // namespace slopes
