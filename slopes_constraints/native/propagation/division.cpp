// The first member is the quotient, rounded down, or the remainder of the other two. Both are 0 for the
// divisor 0. operation.hpp has their strength and their cost.
#include "propagation/operation.hpp"

namespace slopes::propagation {
namespace {

int64_t floored(int64_t a, int64_t positive) { return floor_div(Checked(a), Checked(positive)).raw; }

// A `Part` gives its value and its range for positive divisors, and its sign where both operands change
// theirs.
template <class Part>
struct Division {
  static int128 value(int64_t a, int64_t b) {
    if (!b) return 0;
    return b > 0 ? Part::value(a, b) : Part::kMirrored * Part::value(-a, -b);
  }

  static WideInterval range(Interval a, Interval b, bool) {
    Interval values = b.low <= 0 && b.high >= 0 ? Interval{0, 0} : kNoValue;
    if (b.high > 0) values = hull(values, Part::range(a, {std::max<int64_t>(b.low, 1), b.high}));
    if (b.low < 0) {
      const Interval mirrored = Part::range(negated(a), {std::max<int64_t>(-b.high, 1), -b.low});
      values = hull(values, Part::kMirrored > 0 ? mirrored : negated(mirrored));
    }
    return {values.low, values.high};
  }
};

struct Quotient {
  static constexpr int64_t kMirrored = 1;

  static int64_t value(int64_t a, int64_t b) { return floored(a, b); }

  static Interval range(Interval a, Interval b) {
    return {floored(a.low, a.low < 0 ? b.low : b.high), floored(a.high, a.high < 0 ? b.high : b.low)};
  }
};

struct Remainder {
  static constexpr int64_t kMirrored = -1;

  static int64_t value(int64_t a, int64_t b) { return a - floored(a, b) * b; }

  static Interval range(Interval a, Interval b) {
    const auto [quotient, most] = Quotient::range(a, b);
    if (quotient != most) return {0, a.low < 0 ? b.high - 1 : std::min(a.high, b.high - 1)};
    // Each of these is the remainder of a corner.
    return {a.low - quotient * (quotient < 0 ? b.low : b.high),
            a.high - quotient * (quotient < 0 ? b.high : b.low)};
  }
};

const Registration<OperationPropagator<Division<Quotient>>> quotient("quotient", kCheap, kOnChange);
const Registration<OperationPropagator<Division<Remainder>>> remainder("remainder", kCheap, kOnChange);

}  // namespace
}  // namespace slopes::propagation
