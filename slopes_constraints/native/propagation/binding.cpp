// The propagation search for Python.
#include "propagation/walk.hpp"

namespace slopes {
namespace {

using namespace propagation;

std::pair<int64_t, int64_t> to_pair(nb::handle pair) {
  const nb::tuple ends(pair);
  if (ends.size() != 2) throw std::invalid_argument("expected a pair");
  return {to_native<int64_t>(ends[0]), to_native<int64_t>(ends[1])};
}

Interval to_interval(nb::handle pair) {
  const auto [low, high] = to_pair(pair);
  return {low, high};
}

std::vector<Term> to_terms(nb::handle pairs) {
  std::vector<Term> terms;
  terms.reserve(nb::len(pairs));
  for (nb::handle pair : pairs) {
    const auto [variable, number] = to_pair(pair);
    terms.push_back({uint32_t(variable), number});
  }
  return terms;
}

// `listed` has the fields of `ListedRows`, or nothing.
void add_listed_rows(Network& network, nb::handle listed) {
  if (!nb::len(listed)) return;
  using Array = nb::ndarray<const int64_t, nb::ndim<2>, nb::c_contig>;
  const auto counts = nb::cast<Array>(listed[0]), terms = nb::cast<Array>(listed[1]);
  const auto ends = nb::cast<Array>(listed[2]), guards = nb::cast<Array>(listed[3]);
  const auto take_terms = [](const Array& pairs, size_t& at, int64_t count) {
    std::vector<Term> taken(count);
    for (Term& term : taken) {
      term = {uint32_t(pairs(at, 0)), pairs(at, 1)};
      ++at;
    }
    return taken;
  };
  std::vector<Interval> intervals;
  for (size_t r = 0, term = 0, end = 0, guard = 0; r < counts.shape(0); ++r) {
    intervals.clear();
    for (; int64_t(intervals.size()) < counts(r, 1); ++end) intervals.push_back({ends(end, 0), ends(end, 1)});
    network.add_row(take_terms(terms, term, counts(r, 0)), intervals,
                    take_terms(guards, guard, counts(r, 2)));
  }
}

const Kind& kind_of(nb::handle entry) {
  const std::string name = nb::str(entry.attr("kind")).c_str();
  const auto found = kinds().find(name);
  if (found == kinds().end()) throw std::invalid_argument("no propagator is called '" + name + "'");
  return found->second;
}

void build(Network* self, nb::handle box, nb::handle rows, nb::handle listed, nb::handle propagators,
           size_t width, nb::handle shown, nb::handle objective, nb::handle hints, bool seeks_one,
           nb::handle tick) {
  Network network;
  network.variables.reserve(nb::len(box));
  for (nb::handle range : box) network.variables.emplace_back().range = to_interval(range);
  for (nb::handle row : rows) {
    std::vector<Interval> intervals;
    for (nb::handle pair : row[1]) intervals.push_back(to_interval(pair));
    network.add_row(to_terms(row[0]), intervals, to_terms(row[2]));
  }
  add_listed_rows(network, listed);
  if (std::vector<Term> terms = to_terms(objective); !terms.empty()) {
    network.rows.push_back({terms, {}, network.range_of(terms), {}, 0, false});
    network.minimises = true;
  }
  for (const auto [v, value] : to_terms(hints)) network.variables.at(v).hint = value;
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
  network.seeks_one = seeks_one;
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
  new (self) Network(std::move(network));
}

}  // namespace

void bind_propagation(nb::module_& module) {
  nb::class_<Network> tree(module, "PropagationTree");
  tree.def("__init__", build,
           nb::keep_alive<1, 11>());  // The tick may be a bound method that nothing else holds.
  bind_cursor<PropagationWalk>(tree, "Cursor");
}

}  // namespace slopes
