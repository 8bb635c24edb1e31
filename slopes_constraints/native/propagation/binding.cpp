// The propagation search for Python.
#include "propagation/listed_rows.hpp"
#include "propagation/walk.hpp"

namespace slopes {
namespace {

using namespace propagation;

std::vector<Term> to_terms(nb::handle pairs) {
  std::vector<Term> terms;
  terms.reserve(nb::len(pairs));
  for (nb::handle pair : pairs) terms.push_back({nb::cast<uint32_t>(pair[0]), to_native<int64_t>(pair[1])});
  return terms;
}

Interval to_interval(nb::handle pair) { return {to_native<int64_t>(pair[0]), to_native<int64_t>(pair[1])}; }

// The row allows these rising intervals, of which there is at least one.
Row to_row(nb::handle terms, nb::handle intervals, nb::handle guards) {
  Row row{to_terms(terms), to_terms(guards), to_interval(intervals[0]), {}, 0, false};
  for (nb::handle pair : intervals) row.allow(to_interval(pair));
  return row;
}

void add_listed_rows(Network& network, nb::handle listed) {
  std::vector<int64_t> ends;
  for (nb::handle entry : listed) {
    const auto parts = nb::cast<nb::tuple>(entry);
    const auto list_at = [&](size_t k) { return nb::cast<nb::list>(parts[k]); };
    const nb::list references = list_at(0), coefficients = list_at(1);
    Row row{};
    row.terms.reserve(references.size());
    for (size_t k = 0; k < references.size(); ++k) {
      const int64_t reference = to_native<int64_t>(references[k]);
      const Checked coefficient = to_native<int64_t>(coefficients[k]);
      row.terms.push_back(reference < 0 ? Term{uint32_t(~reference), (-coefficient).raw}
                                        : Term{uint32_t(reference), coefficient.raw});
    }
    ends.clear();
    for (nb::handle end : list_at(2)) ends.push_back(to_native<int64_t>(end));
    for (nb::handle guard : list_at(3)) {
      const int64_t literal = to_native<int64_t>(guard);
      row.guards.push_back({uint32_t(literal < 0 ? ~literal : literal), literal >= 0});
    }
    add_listed_row(network, std::move(row), ends);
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
  network.rows.reserve(nb::len(rows) + nb::len(listed) + 1);
  for (nb::handle range : box) network.variables.emplace_back().range = to_interval(range);
  for (nb::handle row : rows) network.rows.push_back(to_row(row[0], row[1], row[2]));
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
  tree.def("__init__", build);
  bind_cursor<PropagationWalk>(tree, "Cursor");
}

}  // namespace slopes
