// Removes values that no solution has, until nothing more follows. It is sound, since each rule only drops a
// value that would break its row or group. And it is a full check once every variable is fixed, since the
// last change to a broken row or group queues it.
#pragma once

#include <utility>

#include "propagation/domains.hpp"

namespace slopes::propagation {

class Propagator {
 public:
  Propagator(const Network& network, Domains& domains)
      : network_(network), domains_(domains), is_opaque_queued_(network.opaque.size()) {}

  // Whether the last run went on to the end. Bounds can creep towards each other in very small steps, and
  // after a while those are left to the branching.
  bool is_settled() const { return rows_left_ > 0; }

  // Returns false if there is no solution. Either way it leaves the queues empty.
  bool run() {
    rows_left_ = int64_t(1000 + 4 * network_.entries);
    bool is_possible = true;
    size_t next = 0;
    std::vector<uint32_t>& queue = domains_.queued_rows;
    while (is_possible) {
      if (!domains_.newly_fixed.empty()) {
        is_possible = spread_value(take_last(domains_.newly_fixed));
      } else if (next < queue.size()) {
        domains_.rows[queue[next]].is_queued = false, --rows_left_;
        is_possible = propagate_row(queue[next++]);
      } else if (!domains_.queued_groups.empty()) {
        const uint32_t g = take_last(domains_.queued_groups);
        domains_.is_group_queued[g] = false;
        is_possible = count_values(network_.groups[g]);
      } else if (!queued_opaque_.empty()) {
        // In the user's order, since an earlier one may guard a later one.
        std::pop_heap(queued_opaque_.begin(), queued_opaque_.end(), std::greater<>());
        const uint32_t k = take_last(queued_opaque_);
        is_opaque_queued_[k] = false;
        is_possible = check_forward(network_.opaque[k]);
      } else {
        break;
      }
    }
    for (; next < queue.size(); ++next) domains_.rows[queue[next]].is_queued = false;
    for (uint32_t g : domains_.queued_groups) domains_.is_group_queued[g] = false;
    for (uint32_t k : queued_opaque_) is_opaque_queued_[k] = false;
    queued_opaque_.clear();
    queue.clear(), domains_.queued_groups.clear(), domains_.newly_fixed.clear();
    return is_possible;
  }

 private:
  static constexpr int64_t kMostCountedValues = 1024;
  static constexpr double kWorkOfCall = 200, kWorkOfPartialCall = 1500;

  static uint32_t take_last(std::vector<uint32_t>& stack) {
    const uint32_t last = stack.back();
    stack.pop_back();
    return last;
  }

  static int64_t quotient(int64_t a, int64_t positive) {
    return floor_div(Checked(a), Checked(positive)).raw;
  }

  bool all_hold(const std::vector<Term>& guards) const {
    return std::all_of(guards.begin(), guards.end(), [&](const Term& guard) {
      return domains_.is_fixed(guard.variable) && domains_.ranges[guard.variable].low == guard.number;
    });
  }

  bool propagate_row(uint32_t r) {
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
    if (allowed.low > allowed.high) return open && domains_.remove(open->variable, open->number);
    return open || (narrow_terms(row, state, allowed) &&
                    (row.pairs_values ? pair_values(row, state) : remove_gaps(row, state)));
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
      if (rows_left_ <= 0 && up + down - (high - low) > (high - low) / 2) continue;
      if (!domains_.keep(v, high - down, low + up)) return false;
    }
    return true;
  }

  // With two variables left in an equation, a hole in the range of one is a hole in that of the other.
  bool pair_values(const Row& row, const RowState& state) {
    if (state.unfixed != 2) return true;
    Term pair[2] = {};
    int64_t rest = state.low;
    size_t found = 0;
    for (const Term& term : row.terms)
      domains_.is_fixed(term.variable) ? void(rest -= term.number * domains_.ranges[term.variable].low)
                                       : void(pair[found++] = term);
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
      if (!(own >> i & 1 ? domains_.remove(x, start + i)
                         : domains_.remove(y, b * rest + slope * (start + i))))
        return false;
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
    const auto [v, coefficient] = *std::find_if(row.terms.begin(), row.terms.end(),
                                                [&](Term term) { return !domains_.is_fixed(term.variable); });
    if (!network_.variables[v].words) return true;
    const auto [low, high] = domains_.ranges[v];
    const int64_t least = state.least, most = state.most, size = std::abs(coefficient);
    const auto first = first_gap_from(row, least);
    if (first_gap_from(row, most) - first >
        4 * (high - low)) {  // as in a table, where most gaps are of other rows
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

  // Draws what follows, outside its own rows, from a variable's being fixed.
  bool spread_value(uint32_t v) {
    const Variable& variable = network_.variables[v];
    for (uint32_t r : variable.guarded_rows) domains_.queue_row(r);
    for (uint32_t k : variable.opaque) {
      if (std::exchange(is_opaque_queued_[k], true)) continue;
      queued_opaque_.push_back(k),
          std::push_heap(queued_opaque_.begin(), queued_opaque_.end(), std::greater<>());
    }
    for (const auto [g, offset] : variable.groups)
      if (all_hold(network_.groups[g].guards) && !take_value(network_.groups[g], {v, offset})) return false;
    for (uint32_t g : variable.guarded_groups) {
      const Group& group = network_.groups[g];
      if (!all_hold(group.guards)) continue;
      domains_.queue_group(g);
      for (const Term& member : group.members)
        if (domains_.is_fixed(member.variable) && !take_value(group, member)) return false;
    }
    return true;
  }

  // With one variable left, it loses the values that the constraint refuses.
  bool check_forward(const Opaque& opaque) {
    const size_t size = opaque.scope.size();
    size_t unfixed = 0, last = 0;
    values_.resize(size);
    for (size_t i = 0; i < size; ++i) {
      const auto [low, high] = domains_.ranges[opaque.scope[i]];
      values_[i] = low == high ? low : (++unfixed, last = i, Opaque::kUnfixed);
    }
    domains_.work += 15 + 2 * double(size);
    if (!unfixed) return ask(opaque);
    if (opaque.is_partial && (domains_.work += kWorkOfPartialCall, !opaque.allows(values_.data())))
      return false;
    const uint32_t v = opaque.scope[last];
    if (unfixed > 1 || !network_.variables[v].words) return true;
    for (auto [value, high] = domains_.ranges[v]; value <= high; ++value) {
      if (!domains_.has(v, value)) continue;
      values_[last] = value;
      if (!ask(opaque) && !domains_.remove(v, value)) return false;
    }
    return true;
  }

  bool ask(const Opaque& opaque) {
    uint8_t unkept = 0, *answer = &unkept;
    if (opaque.assignments) {
      size_t place = 0;
      for (size_t i = 0; i < opaque.scope.size(); ++i) {
        const Interval range = network_.variables[opaque.scope[i]].range;
        place = place * size_t(range.high - range.low + 1) + size_t(values_[i] - range.low);
      }
      opaque.answers.resize(opaque.assignments);
      answer = &opaque.answers[place];
    }
    domains_.work += *answer ? 6 : opaque.is_partial ? kWorkOfPartialCall : kWorkOfCall;
    if (!*answer) *answer = 1 + opaque.allows(values_.data());
    return *answer == 2;
  }

  // No two members are the same variable with the same offset, so a variable never clashes with itself.
  bool take_value(const Group& group, Term owner) {
    const int64_t value = domains_.ranges[owner.variable].low + owner.number;
    domains_.work += 4 * double(group.members.size());
    for (const auto [v, offset] : group.members)
      if (v != owner.variable && !domains_.remove(v, value - offset)) return false;
    return true;
  }

  // The members need as many values as there are of them. If there are just so many, each must be taken.
  bool count_values(const Group& group) {
    if (group.values.high - group.values.low >= kMostCountedValues || !all_hold(group.guards)) return true;
    uint64_t unique[kMostCountedValues / 64];
    size_t count = 0, words = 0;
    for (int64_t start = group.values.low; start <= group.values.high; start += 64) {
      uint64_t once = 0, twice = 0, taken = 0;
      for (const auto [v, offset] : group.members) {
        const uint64_t values = domains_.window(v, start - offset);
        twice |= once & values, once |= values, taken |= domains_.is_fixed(v) ? values : 0;
      }
      count += size_t(__builtin_popcountll(once)), unique[words++] = once & ~twice & ~taken;
    }
    domains_.work += 4 * double(words * group.members.size());
    if (count != group.members.size()) return count > group.members.size();
    for (size_t word = 0; word < words; ++word) {
      for (size_t m = 0; unique[word] && m < group.members.size(); ++m) {
        const auto [v, offset] = group.members[m];
        const int64_t start = group.values.low + int64_t(64 * word) - offset;
        if (const uint64_t own = domains_.window(v, start) & unique[word]) {
          const int64_t value = start + __builtin_ctzll(own);
          domains_.keep(v, value, value);
        }
      }
    }
    return true;
  }

  const Network& network_;
  Domains& domains_;
  int64_t rows_left_ = 0;
  std::vector<uint32_t> queued_opaque_;  // a heap
  std::vector<char> is_opaque_queued_;
  std::vector<int64_t> values_;
};

}  // namespace slopes::propagation
