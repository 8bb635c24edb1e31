// A Python expression, evaluated without Python. Its value is either just what Python would get, or unknown:
// past 64 bits, where a double would round an integer or not be finite, on a value of any other type, and
// wherever Python would raise. The caller then asks Python.
#pragma once

#include <cmath>
#include <cstdlib>
#include <stdexcept>

#include "shared/python.hpp"

namespace slopes::spaces {

// A truth value is the integer 0 or 1, from which no operation here can tell it. A text is borrowed.
struct Value {
  enum Kind : int64_t { kInteger, kReal, kText, kUnknown } kind;
  union {
    int64_t integer;
    double real;
    PyObject* text;
  };

  static Value unknown() { return {kUnknown, {0}}; }
  static Value of_integer(int64_t number) { return {kInteger, {number}}; }

  static Value of_real(double number) {
    Value value = unknown();
    if (!std::isfinite(number)) return value;
    value.kind = kReal;
    value.real = number;
    return value;
  }

  // Only exact types count, since a subclass may have any arithmetic.
  static Value of(PyObject* object) {
    if (PyLong_CheckExact(object) || PyBool_Check(object)) {
      int beyond = 0;
      const long long number = PyLong_AsLongLongAndOverflow(object, &beyond);
      return beyond ? unknown() : of_integer(number);
    }
    if (PyFloat_CheckExact(object)) return of_real(PyFloat_AS_DOUBLE(object));
    Value value = unknown();
    if (!PyUnicode_CheckExact(object)) return value;
    value.kind = kText;
    value.text = object;
    return value;
  }

  bool is_known() const { return kind != kUnknown; }

  // It must be known.
  bool is_true() const {
    if (kind == kInteger) return integer != 0;
    return kind == kReal ? real != 0 : PyUnicode_GetLength(text) != 0;
  }

  bool fits_double() const {
    constexpr int64_t kExact = int64_t(1) << 53;
    return kind == kReal || (kind == kInteger && -kExact <= integer && integer <= kExact);
  }

  double as_double() const { return kind == kReal ? real : double(integer); }
};

// clang-format off
enum Operation {
  kAdd, kSubtract, kMultiply, kDivide, kFloorDivide, kModulo, kPower,
  kShiftLeft, kShiftRight, kBitAnd, kBitOr, kBitXor,
  kEqual, kUnequal, kLess, kAtMost, kGreater, kAtLeast, kMinimum, kMaximum,
  kAnd, kOr, kIf, kIn, kNot, kNegate, kAbsolute, kTruncate, kConstant, kArgument
};
// In the same order. An argument has no word, since it is written as its place.
inline constexpr const char* kWords[kArgument] = {
  "+", "-", "*", "/", "//", "%", "**",
  "<<", ">>", "&", "|", "^",
  "==", "!=", "<", "<=", ">", ">=", "min", "max",
  "and", "or", "if", "in", "not", "negate", "abs", "int", "constant"
};
// clang-format on

inline Value power(int64_t base, int64_t exponent) {
  if (exponent < 0) return Value::unknown();
  int64_t result = 1;
  for (; exponent; exponent /= 2) {
    if (exponent % 2 && __builtin_mul_overflow(result, base, &result)) return Value::unknown();
    if (exponent > 1 && __builtin_mul_overflow(base, base, &base)) return Value::unknown();
  }
  return Value::of_integer(result);
}

inline Value floor_division(Operation operation, int64_t a, int64_t b) {
  if (b == 0 || (b == -1 && a == INT64_MIN)) return Value::unknown();
  if (uint64_t(a | b) >> 32 == 0) {  // much faster
    return Value::of_integer(operation == kModulo ? uint32_t(a) % uint32_t(b) : uint32_t(a) / uint32_t(b));
  }
  int64_t quotient = a / b;
  int64_t remainder = a % b;
  if (remainder && (remainder < 0) != (b < 0)) {
    remainder += b;
    quotient -= 1;
  }
  return Value::of_integer(operation == kModulo ? remainder : quotient);
}

// The steps are those of Python's divmod: floor(a / b) is 10 for 1 // 0.1, and Python's answer is 9.
inline Value floor_division(Operation operation, double a, double b) {
  if (b == 0) return Value::unknown();
  double remainder = std::fmod(a, b);
  double quotient = (a - remainder) / b;
  if (remainder != 0 && (remainder < 0) != (b < 0)) {
    remainder += b;
    quotient -= 1;
  }
  if (operation == kModulo) return Value::of_real(remainder != 0 ? remainder : std::copysign(0.0, b));
  if (quotient == 0) return Value::of_real(std::copysign(0.0, a / b));
  const double below = std::floor(quotient);
  return Value::of_real(quotient - below > 0.5 ? below + 1 : below);
}

// Compares `x` and `y`, which are the numbers of `a` and `b`. On a tie, `min` and `max` keep the first.
template <class Number>
Value compared(Operation operation, Number x, Number y, Value a, Value b) {
  switch (operation) {
    case kEqual:
      return Value::of_integer(x == y);
    case kUnequal:
      return Value::of_integer(x != y);
    case kLess:
      return Value::of_integer(x < y);
    case kAtMost:
      return Value::of_integer(x <= y);
    case kGreater:
      return Value::of_integer(x > y);
    case kAtLeast:
      return Value::of_integer(x >= y);
    case kMinimum:
      return y < x ? b : a;
    case kMaximum:
      return y > x ? b : a;
    default:
      return Value::unknown();
  }
}

inline Value on_doubles(Operation operation, Value a, Value b) {
  if (!a.fits_double() || !b.fits_double()) return Value::unknown();
  const double x = a.as_double();
  const double y = b.as_double();
  switch (operation) {
    case kAdd:
      return Value::of_real(x + y);
    case kSubtract:
      return Value::of_real(x - y);
    case kMultiply:
      return Value::of_real(x * y);
    case kDivide:
      return y == 0 ? Value::unknown() : Value::of_real(x / y);
    case kFloorDivide:
    case kModulo:
      return floor_division(operation, x, y);
    default:
      return compared(operation, x, y, a, b);
  }
}

inline Value on_integers(Operation operation, Value a, Value b) {
  const int64_t x = a.integer;
  const int64_t y = b.integer;
  int64_t result = 0;
  switch (operation) {
    case kAdd:
      return __builtin_add_overflow(x, y, &result) ? Value::unknown() : Value::of_integer(result);
    case kSubtract:
      return __builtin_sub_overflow(x, y, &result) ? Value::unknown() : Value::of_integer(result);
    case kMultiply:
      return __builtin_mul_overflow(x, y, &result) ? Value::unknown() : Value::of_integer(result);
    case kDivide:
      return on_doubles(operation, a, b);
    case kFloorDivide:
    case kModulo:
      return floor_division(operation, x, y);
    case kPower:
      return power(x, y);
    case kShiftLeft:
      if (y < 0 || y > 62 || __builtin_mul_overflow(x, int64_t(1) << y, &result)) return Value::unknown();
      return Value::of_integer(result);
    case kShiftRight:
      return y < 0 || y > 63 ? Value::unknown() : Value::of_integer(x >> y);
    case kBitAnd:
      return Value::of_integer(x & y);
    case kBitOr:
      return Value::of_integer(x | y);
    case kBitXor:
      return Value::of_integer(x ^ y);
    default:
      return compared(operation, x, y, a, b);
  }
}

inline Value binary(Operation operation, Value a, Value b) {
  if (a.kind == Value::kInteger && b.kind == Value::kInteger) return on_integers(operation, a, b);
  if (a.kind != Value::kText && b.kind != Value::kText) return on_doubles(operation, a, b);
  if (!a.is_known() || !b.is_known()) return Value::unknown();
  if (operation != kEqual && operation != kUnequal) return Value::unknown();
  const bool are_equal = a.kind == b.kind && PyUnicode_Compare(a.text, b.text) == 0;
  return Value::of_integer(are_equal == (operation == kEqual));
}

inline Value unary(Operation operation, Value a) {
  if (operation == kNot) return a.is_known() ? Value::of_integer(!a.is_true()) : a;
  if (a.kind == Value::kInteger && a.integer != INT64_MIN) {
    if (operation == kTruncate) return a;
    return Value::of_integer(operation == kNegate ? -a.integer : std::abs(a.integer));
  }
  if (a.kind != Value::kReal) return Value::unknown();
  if (operation != kTruncate) return Value::of_real(operation == kNegate ? -a.real : std::fabs(a.real));
  return std::fabs(a.real) < 0x1p63 ? Value::of_integer(int64_t(a.real)) : Value::unknown();
}

class Formula {
 public:
  // A node's operands follow it. `size` counts the nodes of its whole subtree.
  struct Node {
    Operation operation;
    uint32_t size;
    Value value;  // of a constant, or the place of an argument
  };

  // `_core.pyi` describes the tree, which must outlive the formula. A place p in it reads `places[p]`.
  Formula(nb::handle tree, const std::vector<size_t>& places) { append(tree, places, 0); }

  const Node* root() const { return nodes_.data(); }
  size_t size() const { return nodes_.size(); }
  Value operator()(const Value* arguments) const { return value_of(root(), arguments); }

 private:
  // Any part beyond them is unknown. They cap the stack, and a tree whose shared parts unfold.
  static constexpr size_t kDeepest = 200, kMostNodes = 1 << 16;

  static bool takes(long operation, size_t operands) {
    if (operation < 0 || operation >= kArgument) return false;
    if (operation == kIn) return operands >= 1;
    if (operation == kIf) return operands == 3;
    return operands == (operation <= kOr ? 2 : 1);
  }

  void append(nb::handle tree, const std::vector<size_t>& places, size_t depth) {
    if (tree.is_none() || depth > kDeepest || nodes_.size() > kMostNodes) {
      nodes_.push_back({kConstant, 1, Value::unknown()});
      return;
    }
    if (!PyTuple_Check(tree.ptr())) {
      nodes_.push_back({kArgument, 1, Value::of_integer(int64_t(places.at(nb::cast<size_t>(tree))))});
      return;
    }
    const auto parts = nb::borrow<nb::tuple>(tree);
    const long operation = parts.size() ? nb::cast<long>(parts[0]) : -1;
    if (!takes(operation, parts.size() - 1)) throw std::invalid_argument("a formula is malformed");
    if (operation == kConstant) {
      nodes_.push_back({kConstant, 1, Value::of(PyTuple_GET_ITEM(tree.ptr(), 1))});
      return;
    }
    const size_t start = nodes_.size();
    nodes_.push_back({Operation(operation), 0, Value::unknown()});
    for (size_t k = 1; k < parts.size(); ++k) append(PyTuple_GET_ITEM(tree.ptr(), k), places, depth + 1);
    nodes_[start].size = uint32_t(nodes_.size() - start);
  }

  // Half of all nodes are leaves, which so cost no call.
  [[gnu::always_inline]] static Value value_of(const Node* node, const Value* arguments) {
    if (node->operation == kArgument) return arguments[node->value.integer];
    return node->operation == kConstant ? node->value : result_of(node, arguments);
  }

  static Value result_of(const Node* node, const Value* arguments) {
    const Node* second = node + 1 + node[1].size;
    const Value first = value_of(node + 1, arguments);
    if (node->operation < kAnd) return binary(node->operation, first, value_of(second, arguments));
    if (!first.is_known()) return first;
    switch (node->operation) {
      case kAnd:
        return first.is_true() ? value_of(second, arguments) : first;
      case kOr:
        return first.is_true() ? first : value_of(second, arguments);
      case kIf:
        return value_of(first.is_true() ? second : second + second->size, arguments);
      case kIn:
        return is_among(first, second, node + node->size, arguments);
      default:
        return unary(node->operation, first);
    }
  }

  // Python evaluates every member before it compares any, so a late one may raise.
  static Value is_among(Value value, const Node* member, const Node* end, const Value* arguments) {
    bool is_found = false;
    for (; member < end; member += member->size) {
      const Value equal = binary(kEqual, value, value_of(member, arguments));
      if (!equal.is_known()) return equal;
      is_found |= equal.is_true();
    }
    return Value::of_integer(is_found);
  }

  std::vector<Node> nodes_;
};

}  // namespace slopes::spaces
