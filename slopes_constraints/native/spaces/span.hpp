// Bounds on a formula's value while some arguments are open. A known span holds the value that Python gets
// for every choice of them, and proves that none raises.
//
// Doubles need no margin here. They hold the integers of a known span exactly. On floats, Python rounds just
// as the ends are rounded, and rounding keeps the order.
#pragma once

#include <algorithm>

#include "spaces/formula.hpp"

namespace slopes::spaces {

struct Span {
  double low, high;  // out of order if it is unknown

  static Span unknown() { return {1, 0}; }

  static Span between(double low, double high) {
    constexpr double kLargest = 0x1p48;  // so far below 2^53 that a quotient errs by less than 1
    return -kLargest < low && high < kLargest ? Span{low, high} : unknown();
  }

  static Span of(Value value) {
    return value.fits_double() ? between(value.as_double(), value.as_double()) : unknown();
  }

  static Span around(std::initializer_list<double> ends) { return between(std::min(ends), std::max(ends)); }
  static Span of_truth(bool always, bool never) { return {double(always), double(!never)}; }

  bool is_known() const { return low <= high; }
  bool is_false() const { return low == 0 && high == 0; }
  bool is_true() const { return is_known() && (low > 0 || high < 0); }

  Span with(Span other) const {
    if (!is_known() || !other.is_known()) return unknown();
    return {std::min(low, other.low), std::max(high, other.high)};
  }
};

inline Span quotient(Span a, Span b) {
  if (!b.is_true()) return Span::unknown();
  return Span::around({a.low / b.low, a.low / b.high, a.high / b.low, a.high / b.high});
}

inline Span power(Span a, Span b) {
  constexpr double kMargin = 1e-9;  // `pow` need not round correctly
  if (a.low < 0 || b.low < 0) return Span::unknown();
  const Span ends = Span::around(
      {std::pow(a.low, b.low), std::pow(a.low, b.high), std::pow(a.high, b.low), std::pow(a.high, b.high)});
  if (!ends.is_known()) return ends;
  return Span::between(ends.low * (1 - kMargin) - kMargin, ends.high * (1 + kMargin) + kMargin);
}

inline Span binary(Operation operation, Span a, Span b) {
  if (!a.is_known() || !b.is_known()) return Span::unknown();
  const bool are_apart = a.high < b.low || b.high < a.low;
  const bool are_equal = a.low == b.high && a.high == b.low;
  switch (operation) {
    case kAdd:
      return Span::between(a.low + b.low, a.high + b.high);
    case kSubtract:
      return Span::between(a.low - b.high, a.high - b.low);
    case kMultiply:
      return Span::around({a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high});
    case kDivide:
      return quotient(a, b);
    case kFloorDivide: {
      const Span exact = quotient(a, b);
      return exact.is_known() ? Span::between(std::floor(exact.low) - 1, exact.high + 1) : exact;
    }
    case kModulo:
      return b.is_true() ? b.with({0, 0}) : Span::unknown();
    case kPower:
      return power(a, b);
    case kEqual:
      return Span::of_truth(are_equal, are_apart);
    case kUnequal:
      return Span::of_truth(are_apart, are_equal);
    case kLess:
      return Span::of_truth(a.high < b.low, a.low >= b.high);
    case kAtMost:
      return Span::of_truth(a.high <= b.low, a.low > b.high);
    case kGreater:
      return Span::of_truth(a.low > b.high, a.high <= b.low);
    case kAtLeast:
      return Span::of_truth(a.low >= b.high, a.high < b.low);
    case kMinimum:
      return {std::min(a.low, b.low), std::min(a.high, b.high)};
    case kMaximum:
      return {std::max(a.low, b.low), std::max(a.high, b.high)};
    default:  // The operations on bits raise on floats.
      return Span::unknown();
  }
}

inline Span span_of(const Formula::Node* node, const Span* arguments) {
  if (node->operation == kArgument) return arguments[node->value.integer];
  if (node->operation == kConstant) return Span::of(node->value);
  const Formula::Node* second = node + 1 + node[1].size;
  const Span first = span_of(node + 1, arguments);
  if (!first.is_known()) return first;
  switch (node->operation) {
    case kAnd:
      if (first.is_false()) return first;
      return first.is_true() ? span_of(second, arguments) : span_of(second, arguments).with({0, 0});
    case kOr:
      if (first.is_true()) return first;
      return first.is_false() ? span_of(second, arguments) : span_of(second, arguments).with(first);
    case kIf:
      if (first.is_true()) return span_of(second, arguments);
      if (first.is_false()) return span_of(second + second->size, arguments);
      return span_of(second, arguments).with(span_of(second + second->size, arguments));
    case kIn:
      return Span::unknown();
    case kNot:
      return Span::of_truth(first.is_false(), first.is_true());
    case kNegate:
      return {-first.high, -first.low};
    case kAbsolute:
      return {std::max({0.0, first.low, -first.high}), std::max(-first.low, first.high)};
    case kTruncate:
      return {std::trunc(first.low), std::trunc(first.high)};
    default:
      return binary(node->operation, first, span_of(second, arguments));
  }
}

}  // namespace slopes::spaces
