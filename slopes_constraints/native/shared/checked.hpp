// Machine integers whose every operation is exact or throws `Overflow`. A method can thus start in fast,
// narrow arithmetic, and start again in a wider one only if its numbers need it.
#pragma once

#include <cstdint>
#include <exception>

namespace slopes {

__extension__ typedef __int128 int128;
__extension__ typedef unsigned __int128 uint128;

// The caller retries in wider arithmetic.
struct Overflow : std::exception {};

[[noreturn, gnu::cold, gnu::noinline]] inline void overflow() { throw Overflow(); }

template <class T>
struct Checked {
  using Raw = T;
  static constexpr T kMax = T(~uint128(0) >> (129 - 8 * sizeof(T)));

  T raw;

  constexpr Checked(T value = 0) : raw(value) {}
  double approximately() const { return double(raw); }

  friend Checked operator+(Checked a, Checked b) {
    T result;
    if (__builtin_add_overflow(a.raw, b.raw, &result)) overflow();
    return result;
  }
  friend Checked operator-(Checked a, Checked b) {
    T result;
    if (__builtin_sub_overflow(a.raw, b.raw, &result)) overflow();
    return result;
  }
  friend Checked operator*(Checked a, Checked b) {
    T result;
    if (__builtin_mul_overflow(a.raw, b.raw, &result)) overflow();
    return result;
  }
  Checked operator-() const { return Checked(0) - *this; }
  Checked& operator+=(Checked other) { return *this = *this + other; }
  Checked& operator-=(Checked other) { return *this = *this - other; }

  friend bool operator==(Checked a, Checked b) { return a.raw == b.raw; }
  friend bool operator!=(Checked a, Checked b) { return a.raw != b.raw; }
  friend bool operator<(Checked a, Checked b) { return a.raw < b.raw; }
  friend bool operator>(Checked a, Checked b) { return a.raw > b.raw; }
  friend bool operator<=(Checked a, Checked b) { return a.raw <= b.raw; }
  friend bool operator>=(Checked a, Checked b) { return a.raw >= b.raw; }

  // The divisor must be positive, so the quotient cannot overflow. The first cases avoid a slow division.
  friend Checked floor_div(Checked a, Checked b) {
    if (b.raw == 1) return a;
    if (a.raw >= 0 && a.raw < b.raw) return 0;
    if (a.raw >= 0 && a.raw - b.raw < b.raw) return 1;
    if (a.raw >= 0 && uint128(a.raw | b.raw) >> 32 == 0)
      return uint32_t(a.raw) / uint32_t(b.raw);  // much faster
    const T quotient = a.raw / b.raw;
    return quotient - (a.raw % b.raw < 0);
  }
  friend Checked ceil_div(Checked a, Checked b) { return -floor_div(-a, b); }
};

}  // namespace slopes
