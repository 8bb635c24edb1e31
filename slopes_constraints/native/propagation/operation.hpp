// The first member is an arithmetic operation on the second and the last. An `Operation` gives `value(a, b)`,
// and `range(a, b, is_same)`, which holds its values on two ranges, or on one if both are the same member.
//
// Strength: every value has a support, once the operands have few pairs of values. Until then, bounds.
// Cost: linear in those pairs. Otherwise constant, and logarithmic in what it cuts off.
#pragma once

#include "propagation/propagator.hpp"
#include "propagation/supports.hpp"

namespace slopes::propagation {

// The product of two members' values fits.
struct WideInterval {
  int128 low, high;
};

template <class Operation>
class OperationPropagator : public Propagator {
 public:
  explicit OperationPropagator(const Source& source)
      : Propagator(source),
        result_(members.at(0)),
        operands_{members.at(1), members.back()},
        is_same_(operands_[0].variable == operands_[1].variable &&
                 operands_[0].number == operands_[1].number) {}

  bool propagate(Domains& domains) override {
    const int128 others = is_same_ ? 1 : domains.size(operands_[1].variable);
    if (domains.size(operands_[0].variable) * others <= kMostPairs) return by_pairs(domains);
    domains.work += 60;
    const WideInterval values =
        Operation::range(domains.range(operands_[0]), domains.range(operands_[1]), is_same_);
    const auto clamped = [](int128 x) {
      return int64_t(std::clamp<int128>(x, -Network::kLargest, Network::kLargest));
    };
    if (!domains.keep(result_, clamped(values.low), clamped(values.high))) return false;
    for (size_t k = 0; k < (is_same_ ? 1 : 2); ++k)
      if (!shave(domains, k, 1) || !shave(domains, k, -1)) return false;
    return true;
  }

 private:
  static constexpr int64_t kMostPairs = 256;  // more cost more than the branching that they save

  bool by_pairs(Domains& domains) const {
    Supports results(domains, result_), firsts(domains, operands_[0]), seconds(domains, operands_[1]);
    const Interval allowed = domains.range(result_);
    const auto try_pair = [&](int64_t a, int64_t b) {
      const int128 value = Operation::value(a, b);
      domains.work += 8;
      if (value < allowed.low || value > allowed.high || !domains.has(result_, int64_t(value))) return;
      results.add(int64_t(value));
      firsts.add(a);
      seconds.add(b);
    };
    domains.for_each_value(operands_[0], [&](int64_t a) {
      if (is_same_) return try_pair(a, a);
      domains.for_each_value(operands_[1], [&](int64_t b) { try_pair(a, b); });
    });
    domains.work += 100;
    return results.keep(domains) && firsts.keep(domains) && seconds.keep(domains);
  }

  // Cuts values off one end of an operand, in growing and then shrinking steps, while none can give a result.
  bool shave(Domains& domains, size_t k, int64_t inwards) const {
    Interval own = domains.range(operands_[k]);
    const Interval other = domains.range(operands_[1 - k]), allowed = domains.range(result_);
    bool is_growing = true;
    for (int64_t count = 1; count && own.low <= own.high; count = is_growing ? 2 * count : count / 2) {
      count = std::min(count, own.high - own.low + 1);
      const Interval end =
          inwards > 0 ? Interval{own.low, own.low + count - 1} : Interval{own.high - count + 1, own.high};
      const WideInterval values = Operation::range(k ? other : end, k || is_same_ ? end : other, is_same_);
      domains.work += 15;
      if (values.high < allowed.low || values.low > allowed.high) {
        (inwards > 0 ? own.low : own.high) += inwards * count;
      } else {
        is_growing = false;
      }
    }
    return domains.keep(operands_[k], own.low, own.high);
  }

  Term result_, operands_[2];
  bool is_same_;
};

inline Interval sizes_in(Interval range) {
  return {std::max({range.low, -range.high, int64_t(0)}), std::max(-range.low, range.high)};
}

}  // namespace slopes::propagation
