// Runs the subset-sum walk: on threads, as one share of many, or at once for a small equation. The walk's
// tree is cut at one depth, and the branches there are numbered in the order of the walk. Share s of n takes
// those numbered s modulo n, and its threads claim them one at a time.
#include <deque>

#include "sorting/sorted_array.hpp"
#include "subset_sum/walk.hpp"

namespace slopes {
namespace {

constexpr size_t kSerialWork = 1 << 20;  // words of work; a walk this short is not worth threads
constexpr size_t kEnoughBranches = 4096;

bool enter_always() { return true; }

struct Split {
  size_t depth, branches;  // no branches where they were too slow to count
};

// A shallow depth with enough branches to share out. It depends on the equation alone, so all shares agree.
template <class Entry>
Split choose_split(const Equation& equation, Control& control) {
  SubsetSumWalk<Entry> walk(equation, control);
  for (size_t depth = 1;; depth += 1 + depth / 8) {
    size_t branches = 0;
    const bool quick = walk.walk(depth, [&] { return ++branches, false; }, false, kSerialWork / 8);
    if (!quick || !branches || branches >= kEnoughBranches) return {depth, quick ? branches : 0};
  }
}

template <class Entry>
nb::tuple walk_share(const Equation& equation, size_t share, size_t shares, Control& control) {
  using Walk = SubsetSumWalk<Entry>;
  std::deque<Walk> walks;
  const nb::object stop = until_stopped([&] {
    const size_t allowance = control.threads() > 1 ? kSerialWork : Walk::kUnlimited;
    if (shares == 1 &&
        walks.emplace_back(equation, control).walk(Walk::kUnlimited, enter_always, true, allowance))
      return;
    const Split split = choose_split<Entry>(equation, control);
    walks.clear();
    control.found = 0;
    while (walks.size() < control.threads()) walks.emplace_back(equation, control);
    // Every thread walks the tree above the cut, and enters only the branches that it claims.
    std::atomic<size_t> unclaimed{0};
    control.in_parallel([&](size_t thread) {
      size_t seen = 0, claimed = unclaimed++;
      auto enter = [&] {
        if (seen > claimed * shares + share) {
          claimed = unclaimed++;
          if (split.branches) control.fraction = double(claimed * shares) / split.branches;
        }
        return seen++ == claimed * shares + share;
      };
      walks[thread].walk(split.depth, enter, thread == 0 && share == 0);
    });
  });
  nb::list parts;
  for (Walk& walk : walks) parts.append(to_array<Entry>(std::move(walk.rows), equation.width));
  return nb::make_tuple(parts, stop);
}

nb::tuple subset_sum(nb::handle row, nb::handle upper, size_t share, size_t shares, nb::handle budget,
                     size_t threads) {
  const Equation equation(to_vector<int64_t>(row), to_bounds(upper, UINT32_MAX));
  Control control = control_for(budget, threads);
  return (equation.largest < 256 ? walk_share<uint8_t> : walk_share<uint32_t>)(equation, share, shares,
                                                                               control);
}

// Too short to be worth releasing the GIL for.
nb::object small_equation(nb::handle coefficients, nb::handle upper, size_t allowance) {
  const std::vector<int64_t> row = to_vector<int64_t>(coefficients);
  const std::vector<uint32_t> bounds = to_bounds(upper, UINT32_MAX);
  const Equation equation(row, bounds);
  if (equation.largest >= 256) return nb::none();
  Control control([](size_t, double) { return 1.0; }, 1, PTRDIFF_MAX);
  SubsetSumWalk<uint8_t> walk(equation, control);
  if (!walk.walk(walk.kUnlimited, enter_always, true, allowance)) return nb::none();
  const size_t width = row.size();
  for (size_t j = 0; j < width; ++j) {
    // A zero coefficient gives a unit vector, which the walk leaves out.
    if (row[j] || !bounds[j]) continue;
    walk.rows.resize(walk.rows.size() + width);
    walk.rows[walk.rows.size() - width + j] = 1;
  }
  Growing<int64_t> result;
  append_sorted<uint8_t>(result, {{walk.rows.data(), walk.rows.size() / width}}, numbers_below(width), width,
                         control);
  return to_array<int64_t>(std::move(result), width);
}

}  // namespace

void bind_subset_sum(nb::module_& module) {
  module.def("subset_sum", subset_sum);
  module.def("small_equation", small_equation);
}

}  // namespace slopes
