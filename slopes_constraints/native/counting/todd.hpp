// The value at 1 of a sum of generating functions of unimodular cones, modulo a prime.
//
// Along a generic direction, a cone gives exp(a t) / prod (1 - exp(g_i t)). The poles cancel in the sum, so
// only constant terms are added. With h = a - sum g_i / 2, a cone's is (-1)^d / prod g_i times the
// coefficient of t^d in exp(h t) prod S(g_i t), where S(x) = (x/2) / sinh(x/2). The product is even, and its
// logarithm needs only the power sums of the squares of the g_i.
#pragma once

#include <algorithm>

#include "counting/prime_field.hpp"

namespace slopes {

class ToddSum {
 public:
  using Element = PrimeField::Element;

  PrimeField field;
  // The sum so far. The denominator is zero if the direction was not generic.
  Element numerator = 0, denominator;

  ToddSum(uint64_t prime, size_t dimension)
      : field(prime),
        denominator(field.one),
        dimension_(dimension),
        inverses_(dimension + 3, field.one),
        inverse_factorials_(inverses_),
        logarithm_(dimension / 2 + 1),
        sums_(logarithm_),
        series_(logarithm_),
        squares_(dimension),
        powers_(dimension) {
    for (size_t n = 2; n < inverses_.size(); ++n) {
      inverses_[n] = field.minus(0, field.times(field.from_word(prime / n), inverses_[prime % n]));
      inverse_factorials_[n] = field.times(inverse_factorials_[n - 1], inverses_[n]);
    }
    // `series_` is 1 / S in powers of x^2. The derivative of a logarithm gives the recurrence.
    for (size_t n = 0; n < series_.size(); ++n) {
      series_[n] = field.times(field.power(inverses_[2], 2 * n), inverse_factorials_[2 * n + 1]);
      Element sum = field.times(field.from_word(n), series_[n]);
      for (size_t k = 1; k < n; ++k) sum = field.plus(sum, field.times(logarithm_[k], series_[n - k]));
      logarithm_[n] = field.minus(0, sum);
    }
  }

  void add_cone(bool is_negative, Element apex, const Element* rays) {
    const PrimeField f = field;
    const size_t half = dimension_ / 2;
    Element total = 0, product = f.one;
    for (size_t i = 0; i < dimension_; ++i) {
      total = f.plus(total, rays[i]), product = f.times(product, rays[i]);
      powers_[i] = squares_[i] = f.times(rays[i], rays[i]);
    }
    series_[0] = f.one;
    for (size_t n = 1; n <= half; ++n) {
      Element sum = 0;
      for (size_t i = 0; i < dimension_; ++i) sum = f.plus(sum, powers_[i]);
      for (size_t i = 0; n < half && i < dimension_; ++i) powers_[i] = f.times(powers_[i], squares_[i]);
      sums_[n] = f.times(sum, logarithm_[n]), sum = 0;
      for (size_t k = 1; k <= n; ++k) sum = f.plus(sum, f.times(sums_[k], series_[n - k]));
      series_[n] = f.times(sum, inverses_[n]);
    }
    const Element centre = f.minus(apex, f.times(total, inverses_[2])), square = f.times(centre, centre);
    Element term = 0;
    for (size_t n = 0; n <= half; ++n)
      term = f.plus(f.times(term, square), f.times(series_[n], inverse_factorials_[dimension_ - 2 * n]));
    if (dimension_ % 2) term = f.times(term, centre);
    add_fraction(is_negative != bool(dimension_ % 2) ? f.minus(0, term) : term, product);
  }

  void add_fraction(Element above, Element below) {
    numerator = field.plus(field.times(numerator, below), field.times(above, denominator));
    denominator = field.times(denominator, below);
  }

 private:
  size_t dimension_;
  std::vector<Element> inverses_, inverse_factorials_;
  std::vector<Element> logarithm_;  // n times the coefficient of x^2n in log S
  std::vector<Element> sums_, series_, squares_, powers_;
};

}  // namespace slopes
