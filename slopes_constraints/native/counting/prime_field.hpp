// Arithmetic modulo a prime below 2^62, in Montgomery's form: an *element* holds its value times 2^64.
#pragma once

#include <vector>

#include "shared/table.hpp"

namespace slopes {

class PrimeField {
 public:
  using Element = uint64_t;

  uint64_t prime;
  Element one;

  // Any odd modulus will do for all but `inverse`.
  explicit PrimeField(uint64_t modulus)
      : prime(modulus),
        one(-modulus % modulus),
        reciprocal_(ExactDivisor(modulus).inverse),
        shift_(uint128(one) * one % prime) {}

  Element from_word(uint64_t word) const { return times(word, shift_); }
  Element from_signed(int64_t value) const {
    return value < 0 ? minus(0, from_word(-uint64_t(value))) : from_word(uint64_t(value));
  }
  uint64_t value(Element a) const { return times(a, 1); }

  Element plus(Element a, Element b) const { return a + b >= prime ? a + b - prime : a + b; }
  Element minus(Element a, Element b) const { return a >= b ? a - b : a + prime - b; }
  Element times(Element a, Element b) const {
    const uint128 product = uint128(a) * b;
    return minus(uint64_t(product >> 64), uint64_t(uint128(uint64_t(product) * reciprocal_) * prime >> 64));
  }
  Element power(Element base, uint64_t exponent) const {
    Element result = one;
    for (; exponent; exponent /= 2, base = times(base, base)) {
      if (exponent % 2) result = times(result, base);
    }
    return result;
  }
  Element inverse(Element a) const { return power(a, prime - 2); }

 private:
  uint64_t reciprocal_, shift_;
};

// Miller and Rabin's test, for an odd number above 37. These bases decide every number below 2^64.
inline bool is_prime(uint64_t number) {
  const PrimeField ring(number);
  const int twos = __builtin_ctzll(number - 1);
  for (uint64_t base : {2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37}) {
    uint64_t x = ring.power(ring.from_word(base), (number - 1) >> twos);
    bool passes = x == ring.one;
    for (int k = 0; k < twos && !passes; ++k, x = ring.times(x, x)) passes = x == number - ring.one;
    if (!passes) return false;
  }
  return true;
}

}  // namespace slopes
