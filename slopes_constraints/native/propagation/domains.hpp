// The values that each variable can still take, the sums of each row over them, and the way back to an
// earlier state. A domain's bounds are always values of it. Each change queues the rows and constraints that
// it may affect.
#pragma once

#include "propagation/network.hpp"

namespace slopes::propagation {

struct RowState {
  int64_t least = 0, most = 0;  // of the sum
  int64_t low, high, widest;
  uint32_t unfixed = 0;
  bool is_plain, is_queued = false;
};

class Domains {
 public:
  std::vector<Interval> ranges;
  std::vector<RowState> rows;
  size_t unfixed = 0;
  std::vector<uint32_t> queued_rows, newly_fixed;
  std::vector<uint32_t> queued[kCallsPython + 1];  // constraints by cost: stacks, and last a heap
  std::vector<char> is_queued;
  double work = 0;  // in estimated nanoseconds

  explicit Domains(const Network& network)
      : is_queued(network.constraints.size()), network_(network), bits_(network.words, ~uint64_t(0)) {
    for (const Variable& variable : network.variables) ranges.push_back(variable.range);
    for (uint32_t v = 0; v < ranges.size(); ++v)
      if (is_fixed(v)) newly_fixed.push_back(v);
    unfixed = ranges.size() - newly_fixed.size();
    for (const Row& row : network.rows) {
      RowState state{0, 0, row.range.low, row.range.high, row.widest, 0, row.is_plain(), false};
      for (const auto [v, coefficient] : row.terms) {
        state.least += coefficient * (coefficient > 0 ? ranges[v].low : ranges[v].high);
        state.most += coefficient * (coefficient > 0 ? ranges[v].high : ranges[v].low);
        state.unfixed += !is_fixed(v);
      }
      rows.push_back(state);
      queue_row(uint32_t(rows.size() - 1));
    }
    for (uint32_t k = 0; k < network.constraints.size(); ++k) queue(k);
  }

  bool is_fixed(uint32_t v) const { return ranges[v].low == ranges[v].high; }

  bool keeps_holes(uint32_t v) const { return network_.variables[v].words; }

  bool has(uint32_t v, int64_t value) const {
    const Variable& variable = network_.variables[v];
    if (value < ranges[v].low || value > ranges[v].high) return false;
    const uint64_t bit = uint64_t(value - variable.range.low);
    return !variable.words || bits_[variable.first_word + bit / 64] >> bit % 64 & 1;
  }

  // Bit i says whether the variable can be `start` + i.
  uint64_t window(uint32_t v, int64_t start) const {
    const int64_t first = std::max(ranges[v].low, start), last = std::min(ranges[v].high, start + 63);
    if (first > last) return 0;
    uint64_t values = ~uint64_t(0) >> (63 - (last - first));
    if (const Variable& variable = network_.variables[v]; variable.words) {
      const uint64_t bit = uint64_t(first - variable.range.low), shift = bit % 64;
      const uint64_t* word = &bits_[variable.first_word + bit / 64];
      values &= word[0] >> shift | (shift && bit / 64 + 1 < variable.words ? word[1] << (64 - shift) : 0);
    }
    return values << (first - start);
  }

  int64_t size(uint32_t v) const {
    const int64_t span = ranges[v].high - ranges[v].low;
    if (span < 2 || !keeps_holes(v)) return span + 1;
    int64_t count = 0;
    for (int64_t start = ranges[v].low; start <= ranges[v].high; start += 64)
      count += __builtin_popcountll(window(v, start));
    return count;
  }

  // Keeps the values from `low` to `high`. This and `remove` return false if none is left.
  bool keep(uint32_t v, int64_t low, int64_t high) {
    const Interval old = ranges[v];
    const Variable& variable = network_.variables[v];
    low = std::max(low, old.low);
    high = std::min(high, old.high);
    if (variable.words && low <= high) {
      if (low != old.low) low = first_from(v, low);
      if (high != old.high) high = last_up_to(v, high);
    }
    if (low > high) return false;
    if (low == old.low && high == old.high) return true;
    trail_.push_back({nullptr, v, old});
    ranges[v] = {low, high};
    const bool fixes = low == high;
    for (const auto [r, coefficient] : variable.rows) {
      RowState& row = rows[r];
      const int64_t rise = coefficient * (coefficient > 0 ? low - old.low : high - old.high);
      const int64_t fall = coefficient * (coefficient > 0 ? old.high - high : old.low - low);
      row.least += rise;
      row.most -= fall;
      row.unfixed -= fixes;
      // A term can only be cut if it varies by more than the row has to spare.
      if ((rise && row.high - row.least < row.widest) | (fall && row.most - row.low < row.widest) |
          !row.is_plain)
        queue_row(r);
    }
    work += 15 + 8 * double(variable.rows.size());
    unfixed -= fixes;
    if (variable.is_plain) return true;
    if (fixes) newly_fixed.push_back(v);
    for (uint32_t k : variable.woken_on_change) queue(k);
    return true;
  }

  // A value inside a range that keeps no holes stays. A clash shows once the variable is fixed.
  bool remove(uint32_t v, int64_t value) {
    if (value == ranges[v].low) return keep(v, value + 1, ranges[v].high);
    if (value == ranges[v].high) return keep(v, ranges[v].low, value - 1);
    const Variable& variable = network_.variables[v];
    if (!variable.words || !has(v, value)) return true;
    const uint64_t bit = uint64_t(value - variable.range.low);
    uint64_t& word = bits_[variable.first_word + bit / 64];
    assign(word, word ^ uint64_t(1) << bit % 64);
    tell_of_hole(variable);
    return true;
  }

  // The same for a member of a constraint, whose values include its offset.
  Interval range(Term member) const {
    return {ranges[member.variable].low + member.number, ranges[member.variable].high + member.number};
  }
  bool has(Term member, int64_t value) const { return has(member.variable, value - member.number); }
  uint64_t window(Term member, int64_t start) const { return window(member.variable, start - member.number); }
  bool remove(Term member, int64_t value) { return remove(member.variable, value - member.number); }
  bool keep(Term member, int64_t low, int64_t high) {
    return keep(member.variable, low - member.number, high - member.number);
  }

  // Drops `start` + i for each bit i that is not set.
  bool keep_window(Term member, int64_t start, uint64_t kept) {
    for (uint64_t lost = window(member, start) & ~kept; lost; lost &= lost - 1)
      if (!remove(member, start + __builtin_ctzll(lost))) return false;
    return true;
  }

  template <class Visit>
  void for_each_value(Term member, const Visit& visit) const {
    for (auto [start, high] = range(member); start <= high; start += 64)
      for (uint64_t left = window(member, start); left; left &= left - 1)
        visit(start + __builtin_ctzll(left));
  }

  // Backtracking gives the word its old value again, so it must stay at its address.
  void assign(uint64_t& word, uint64_t value) {
    trail_.push_back({&word, 0, {int64_t(word), 0}});
    word = value;
  }

  void queue_row(uint32_t r) {
    if (rows[r].is_queued) return;
    rows[r].is_queued = true;
    queued_rows.push_back(r);
  }

  void queue(uint32_t k) {
    if (is_queued[k]) return;
    is_queued[k] = true;
    const Cost cost = network_.constraints[k].kind->cost;
    queued[cost].push_back(k);
    if (cost == kCallsPython) std::push_heap(queued[cost].begin(), queued[cost].end(), std::greater<>());
  }

  size_t mark() const { return trail_.size(); }

  void undo_to(size_t mark) {
    for (; trail_.size() > mark; trail_.pop_back()) {
      const auto [word, v, old] = trail_.back();
      if (word) {
        *word = uint64_t(old.low);
        continue;
      }
      const auto [low, high] = ranges[v];
      for (const auto [r, coefficient] : network_.variables[v].rows) {
        rows[r].least -= coefficient * (coefficient > 0 ? low - old.low : high - old.high);
        rows[r].most += coefficient * (coefficient > 0 ? old.high - high : old.low - low);
        rows[r].unfixed += low == high;
      }
      unfixed += low == high;
      ranges[v] = old;
    }
  }

 private:
  struct Change {
    uint64_t* word;  // null if a variable's range changed
    uint32_t variable;
    Interval old;  // or the word's value, as `low`
  };

  // The nearest values to one that lies in the range. The range's ends are values, so there are such.
  int64_t first_from(uint32_t v, int64_t value) const {
    for (;; value += 64)
      if (const uint64_t values = window(v, value)) return value + __builtin_ctzll(values);
  }
  int64_t last_up_to(uint32_t v, int64_t value) const {
    for (;; value -= 64)
      if (const uint64_t values = window(v, value - 63)) return value - __builtin_clzll(values);
  }

  void tell_of_hole(const Variable& variable) {
    for (uint32_t k : variable.woken_on_change) queue(k);
    for (uint32_t r : variable.rows_on_hole)
      if (rows[r].unfixed <= 2) queue_row(r);
    work += 10 + 2 * double(variable.rows_on_hole.size());
  }

  const Network& network_;
  std::vector<uint64_t> bits_;
  std::vector<Change> trail_;
};

}  // namespace slopes::propagation
