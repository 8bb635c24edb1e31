// Hands the plan of engine/slopes/run.py to the native sweep, on 64-bit or 128-bit integers. The families of
// slices can be very many, so each is fetched from Python only when the sweep first reaches it.
#include <map>

#include "shared/python.hpp"
#include "slopes/run.hpp"

namespace slopes {
namespace {

// Reads Python's vectors with the guarded columns first, and owns the families.
template <class Int>
class PlanReader {
 public:
  using Vector = std::vector<Int>;

  PlanReader(nb::handle order, size_t guarded) : order_(to_vector<size_t>(order)), guarded_(guarded) {}

  Vector vector(nb::handle entries) const {
    const nb::list list = nb::cast<nb::list>(entries);
    Vector result;
    result.reserve(order_.size());
    for (size_t j : order_) result.push_back(to_native<typename Int::Raw>(list[j]));
    return result;
  }

  // Only the guarded columns' bounds are ever looked at.
  Vector bounds(nb::handle entries) const {
    Vector result(order_.size());
    for (size_t j = 0; j < guarded_; ++j) result[j] = to_native<typename Int::Raw>(entries[order_[j]]);
    return result;
  }

  // Reads (number, steps, direction, plane, invariants), or just (number,) for a family that was read before.
  const Family<Int>* family(nb::handle description) {
    const size_t number = nb::cast<size_t>(description[0]);
    // A family comes whole only once. If reading it then overflowed, the run is already ending.
    if (nb::len(description) == 1) return families_.count(number) ? &families_[number] : throw Overflow();
    Family<Int> family;
    family.number = number;
    family.steps = vector(description[1]);
    if (!description[2].is_none()) family.direction = vector(description[2]);
    if (const nb::object plane = description[3]; !plane.is_none()) {
      std::vector<std::pair<Vector, Int>> runs;
      for (nb::handle run : plane[2]) runs.emplace_back(vector(run[0]), to_native<typename Int::Raw>(run[1]));
      family.plane.emplace(guarded_, vector(plane[0]), vector(plane[1]), std::move(runs));
    }
    for (nb::handle weights : description[4]) family.invariants.push_back(vector(weights));
    family.descents = decltype(family.descents)(guarded_);
    return &(families_[number] = std::move(family));
  }

 private:
  std::vector<size_t> order_;
  size_t guarded_;
  std::map<size_t, Family<Int>> families_;
};

nb::object to_rows(Growing<Checked<int64_t>>& entries, size_t width) {
  return to_array<int64_t>(std::move(entries), width);
}

// Rows that need more than 64 bits come as two words for each entry, the low one first.
nb::object to_rows(Growing<Checked<int128>>& entries, size_t width) {
  const bool wide =
      std::any_of(entries.begin(), entries.end(), [](auto entry) { return entry.raw > INT64_MAX; });
  if (wide) {
    return to_array<uint64_t>(std::move(entries), width);
  }
  Growing<int64_t> narrow(entries.size());
  for (size_t i = 0; i < entries.size(); ++i) narrow[i] = int64_t(entries[i].raw);
  return to_array<int64_t>(std::move(narrow), width);
}

nb::tuple run_sweep(nb::handle order, size_t guarded, nb::handle root, nb::handle descend, nb::handle seeds,
                    nb::handle floor, nb::handle upper, int bits, nb::handle budget, size_t threads) {
  Control control = control_for(budget, threads);
  auto sweep = [&](auto zero) {
    using Int = decltype(zero);
    PlanReader<Int> reader(order, guarded);
    Plan<Int> plan;
    plan.width = nb::len(order);
    plan.guarded = guarded;
    plan.upper = reader.bounds(upper);
    plan.root = reader.family(root);
    plan.fetch = [&](size_t family, size_t column) {
      nb::gil_scoped_acquire gil;
      const nb::object descent = descend(family, column);
      return typename Plan<Int>::Descent{reader.vector(descent[0]), reader.family(descent[1])};
    };
    std::vector<std::vector<Int>> known;
    for (nb::handle seed : seeds) known.push_back(reader.vector(seed));
    const std::vector<Int> lowest = reader.bounds(floor);
    SlopesRun<Int> run(plan, control, known);
    const nb::object stop = until_stopped([&] { run.run(lowest); });
    return nb::make_tuple(to_rows(run.rows(), plan.width), stop);
  };
  return bits == 64 ? sweep(Checked<int64_t>()) : sweep(Checked<int128>());
}

}  // namespace

void bind_slopes(nb::module_& module) { module.def("slopes", run_sweep); }

}  // namespace slopes
