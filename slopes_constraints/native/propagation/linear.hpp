// Linear rows: a sum lies in a range, and outside its gaps. They are built in, and not behind `Propagator`,
// because `Domains` keeps their sums and the branching reads those.
//
// Strength: bounds. Single values too, once one variable is left beside gaps or two in a unit equation. A row
// that cannot hold refutes its last open guard.
// Cost: constant while no term can be cut, and otherwise linear in the terms.
#pragma once

#include "propagation/domains.hpp"

namespace slopes::propagation {

class LinearRows {
 public:
  int64_t runs_left = 0;  // after these, only a cut that about halves a range is made

  LinearRows(const Network& network, Domains& domains) : network_(network), domains_(domains) {}

  bool propagate(uint32_t r) {
    --runs_left;
    const Row& row = network_.rows[r];
    const RowState& state = domains_.rows[r];
    domains_.work += 10;
    Interval allowed{state.low, state.high};
    if (state.is_plain)
      return narrow_terms(row, state, allowed) && (!row.pairs_values || pair_values(row, state));
    const Term* open = nullptr;
    for (const Term& guard : row.guards) {
      if (!domains_.has(guard.variable, guard.number)) return true;
      if (domains_.is_fixed(guard.variable)) continue;
      if (open) return true;
      open = &guard;
    }
    allowed = {std::max(allowed.low, state.least), std::min(allowed.high, state.most)};
    const auto first = first_gap_from(row, allowed.low), last = first_gap_from(row, allowed.high);
    if (first != row.gaps.end() && first->low <= allowed.low) allowed.low = first->high + 1;
    if (last != row.gaps.end() && last->low <= allowed.high) allowed.high = last->low - 1;
    if (allowed.low > allowed.high || (open && falls_in_hole(row, state)))
      return open && domains_.remove(open->variable, open->number);
    if (open) return true;
    if (!narrow_terms(row, state, allowed)) return false;
    return row.pairs_values ? pair_values(row, state) : remove_gaps(row, state);
  }

 private:
  static int64_t quotient(int64_t a, int64_t positive) {
    return floor_div(Checked(a), Checked(positive)).raw;
  }

  // The first gap that ends at or after the value.
  static std::vector<Interval>::const_iterator first_gap_from(const Row& row, int64_t value) {
    return std::partition_point(row.gaps.begin(), row.gaps.end(),
                                [&](Interval gap) { return gap.high < value; });
  }

  // Each term may lie above its least value by what the row has to spare, and likewise below its greatest.
  bool narrow_terms(const Row& row, const RowState& state, Interval allowed) {
    const int64_t above = allowed.high - state.least, below = state.most - allowed.low;
    if (above < 0 || below < 0) return false;
    const int64_t spare = std::min(above, below);
    if (!state.unfixed || spare >= state.widest) return true;
    domains_.work += 2 * double(row.terms.size());
    for (const auto [v, coefficient] : row.terms) {
      const auto [low, high] = domains_.ranges[v];
      const int64_t size = std::abs(coefficient);
      if (size * (high - low) <= spare) continue;
      const int64_t up = std::min(high - low, quotient(coefficient > 0 ? above : below, size));
      const int64_t down = std::min(high - low, quotient(coefficient > 0 ? below : above, size));
      if (runs_left <= 0 && up + down - (high - low) > (high - low) / 2) continue;
      if (!domains_.keep(v, high - down, low + up)) return false;
    }
    return true;
  }

  // Whether an equation with one variable left needs a value that this has lost.
  bool falls_in_hole(const Row& row, const RowState& state) const {
    if (!row.pairs_values || state.unfixed != 1) return false;
    const auto [v, sign] = last_unfixed(row);
    const auto [low, high] = domains_.ranges[v];
    const int64_t steps = state.low - state.least;
    return !domains_.has(v, sign > 0 ? low + steps : high - steps);
  }

  Term last_unfixed(const Row& row) const {
    return *std::find_if(row.terms.begin(), row.terms.end(),
                         [&](Term term) { return !domains_.is_fixed(term.variable); });
  }

  // With two variables left in an equation, a hole in the range of one is a hole in that of the other.
  bool pair_values(const Row& row, const RowState& state) {
    if (state.unfixed != 2) return true;
    Term pair[2] = {};
    int64_t rest = state.low;
    size_t found = 0;
    for (const Term& term : row.terms) {
      if (domains_.is_fixed(term.variable)) {
        rest -= term.number * domains_.ranges[term.variable].low;
      } else {
        pair[found++] = term;
      }
    }
    domains_.work += 20 + 2 * double(row.terms.size());
    const auto [x, a] = pair[0];
    const auto [y, b] = pair[1];
    // y is b * rest + slope * x, so bit i of its window stands beside bit i, or 63 - i, of that of x.
    const int64_t slope = -a * b, start = domains_.ranges[x].low;
    const int64_t other_start = b * rest + slope * (slope > 0 ? start : start + 63);
    const uint64_t own = domains_.window(x, start), other = domains_.window(y, other_start);
    const uint64_t mirrored = slope > 0 ? other : reversed(other);
    for (uint64_t lone = own ^ mirrored; lone; lone &= lone - 1) {
      const int64_t i = __builtin_ctzll(lone);
      const bool is_possible =
          own >> i & 1 ? domains_.remove(x, start + i) : domains_.remove(y, b * rest + slope * (start + i));
      if (!is_possible) return false;
    }
    return true;
  }

  static uint64_t reversed(uint64_t bits) {
    bits = (bits & 0x5555555555555555) << 1 | (bits >> 1 & 0x5555555555555555);
    bits = (bits & 0x3333333333333333) << 2 | (bits >> 2 & 0x3333333333333333);
    return __builtin_bswap64((bits & 0x0F0F0F0F0F0F0F0F) << 4 | (bits >> 4 & 0x0F0F0F0F0F0F0F0F));
  }

  // With one variable left, the gaps become holes in its range.
  bool remove_gaps(const Row& row, const RowState& state) {
    if (state.unfixed != 1 || row.gaps.empty()) return true;
    const auto [v, coefficient] = last_unfixed(row);
    if (!network_.variables[v].words) return true;
    const auto [low, high] = domains_.ranges[v];
    const int64_t least = state.least, most = state.most, size = std::abs(coefficient);
    const auto first = first_gap_from(row, least);
    // In a table most gaps are of other rows. Looking up a value costs about as much as passing 4 gaps.
    if (first_gap_from(row, most) - first > 4 * (high - low)) {
      domains_.work += 20 * double(high - low);
      for (int64_t steps = 0; steps <= high - low; ++steps) {
        const auto gap = first_gap_from(row, least + steps * size);
        const bool is_in_gap = gap != row.gaps.end() && gap->low <= least + steps * size;
        if (is_in_gap && !domains_.remove(v, coefficient > 0 ? low + steps : high - steps)) return false;
      }
      return true;
    }
    for (auto gap = first; gap != row.gaps.end() && gap->low <= most; ++gap) {
      const int64_t last = quotient(std::min(gap->high, most) - least, size);
      domains_.work += 5;
      for (int64_t steps = -quotient(least - std::max(gap->low, least), size); steps <= last; ++steps)
        if (!domains_.remove(v, coefficient > 0 ? low + steps : high - steps)) return false;
    }
    return true;
  }

  const Network& network_;
  Domains& domains_;
};

}  // namespace slopes::propagation
