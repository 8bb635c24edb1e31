// Fits the basis to the polytope: solves the equations, reduces what is left in the norm of the ranges, and
// moves the origin to the middle. Every step keeps the set of solutions, and is exact or throws `Overflow`.
#pragma once

#include <algorithm>
#include <numeric>

#include "lattice/polytope.hpp"

namespace slopes::lattice {

class Fitting {
 public:
  Fitting(Polytope& polytope, Ticker& tick)
      : polytope_(polytope), basis_(polytope.basis), tick_(tick), reduction_(tick) {}

  double work() const { return reduction_.work; }

  // Returns false if that shows there to be no solution. Afterwards each equation's form is constant.
  bool fit() {
    for (bool has_solved = true; has_solved;) {
      has_solved = false;
      if (!round_ranges()) return false;
      for (size_t i = 0; i < polytope_.forms(); ++i) {
        if (!polytope_.is_equation(i) || polytope_.is_constant(i)) continue;
        if (!solve_equation(i)) return false;
        has_solved = true;
      }
    }
    reduce(polytope_.weights(), polytope_.dimension());
    centre_origin(polytope_.weights());
    return true;
  }

  // Puts first a basis of the vectors that change none of these forms.
  void hide_all_but(const std::vector<size_t>& shown) {
    size_t hidden = polytope_.dimension();
    for (size_t form : shown) hidden -= isolate(form, hidden);
    polytope_.hidden = hidden;
    reduce(polytope_.weights(), polytope_.dimension());
    centre_origin(polytope_.weights());
  }

  void bkz_tour(size_t block) {
    reduction_.tour(basis_[0], polytope_.dimension(), polytope_.weights(), polytope_.hidden, block);
    centre_origin(polytope_.weights());
  }

 private:
  static constexpr size_t kMostRounds = 40;  // of `isolate`: at 12 bits each, far more than 64 bits need

  // A form takes only every so many values on the lattice, so its range can be rounded inwards.
  bool round_ranges() {
    for (size_t i = 0; i < polytope_.forms(); ++i) {
      if (!polytope_.has_range[i]) continue;
      tick_();
      int64_t stride = 0;
      for (size_t k = 0; k < polytope_.dimension() && stride != 1; ++k)
        stride = std::gcd(stride, basis_[k][i]);
      const Checked<int128> at = polytope_.origin[i], step = stride;
      Checked<int128> low = polytope_.low[i], high = polytope_.high[i];
      if (stride) {
        low = at + ceil_div(low - at, step) * step;
        high = at + floor_div(high - at, step) * step;
      } else {
        low = std::max(low, at);
        high = std::min(high, at);
      }
      if (low > high) return false;
      polytope_.low[i] = int64_t(low.raw);
      polytope_.high[i] = int64_t(high.raw);
    }
    return true;
  }

  bool solve_equation(size_t form) {
    const size_t last = polytope_.dimension() - 1;
    isolate(form, last + 1);
    const int128 missing =
        narrowed<int128>((Checked<int128>(polytope_.low[form]) - polytope_.origin[form]).raw);
    if (missing % basis_[last][form]) return false;
    polytope_.move_origin(missing / basis_[last][form], last);
    basis_.entries.resize(last * basis_.width);
    const auto is_large = [](int128 value) { return value > kLargestValue || value < -kLargestValue; };
    if (std::any_of(polytope_.origin.begin(), polytope_.origin.end(), is_large))
      centre_origin(positive_weights());
    return true;
  }

  // While equations are unsolved, the ranges alone need not give a norm.
  std::vector<double> positive_weights() const {
    std::vector<double> weights = polytope_.weights();
    double least = 1;
    for (double weight : weights)
      if (weight > 0) least = std::min(least, weight);
    for (size_t i = 0; i < weights.size(); ++i) {
      if (weights[i] > 0) continue;
      double largest = 1;
      for (size_t k = 0; k < polytope_.dimension(); ++k)
        largest = std::max(largest, std::abs(double(basis_[k][i])));
      weights[i] = least / largest;
    }
    return weights;
  }

  // Changes the first `count` vectors so that only the last changes the form. False if none of them does.
  // Reduction with a heavy weight on the form does this with far smaller numbers than Euclid's algorithm.
  bool isolate(size_t form, size_t count) {
    std::vector<double> weights;
    for (size_t round = 0;; ++round) {
      size_t users = 0, least = 0;
      int64_t largest = 0;
      for (size_t k = 0; k < count; ++k) {
        const int64_t size = std::abs(basis_[k][form]);
        if (!size) continue;
        if (!users || size < std::abs(basis_[least][form])) least = k;
        ++users;
        largest = std::max(largest, size);
      }
      if (!users) return false;
      if (users == 1 || largest == std::abs(basis_[least][form])) {
        clear_with(least, form, count);
        return true;
      }
      if (round == kMostRounds) overflow();
      if (!round) {
        weights = positive_weights();
        weights[form] = longest(weights, count) / 64;
      }
      weights[form] *= 4096;  // 12 bits a round, which leaves the floats most of theirs
      reduce(weights, count);
    }
  }

  // Takes multiples of one vector, which then goes last, off the others. Its entry must divide theirs.
  void clear_with(size_t pivot, size_t form, size_t count) {
    for (size_t k = 0; k < count; ++k) {
      const int128 times = k == pivot ? 0 : basis_[k][form] / basis_[pivot][form];
      for (size_t i = 0; times && i < basis_.width; ++i)
        basis_[k][i] = narrowed<int64_t>(basis_[k][i] - times * basis_[pivot][i]);
    }
    std::rotate(basis_[pivot], basis_[pivot + 1], basis_[count]);
    tick_(1 + count * basis_.width / 64);
  }

  double longest(const std::vector<double>& weights, size_t count) const {
    double most = 0;
    for (size_t k = 0; k < count; ++k) {
      double square = 0;
      for (size_t i = 0; i < basis_.width; ++i) square += std::pow(double(basis_[k][i]) * weights[i], 2);
      most = std::max(most, square);
    }
    return std::sqrt(most);
  }

  void reduce(const std::vector<double>& weights, size_t count) {
    reduction_.reduce(basis_[0], count, weights, polytope_.hidden);
  }

  // Babai's nearest plane, repeated while the origin is too far off for floats to place it. A multiple of
  // at most 1e6 leaves them 9 digits after the point.
  void centre_origin(const std::vector<double>& weights) {
    const size_t dimension = polytope_.dimension();
    GramSchmidt form;
    form.factor(basis_[0], dimension, weights, tick_);
    std::vector<double> offset(polytope_.forms()), parts(dimension);
    for (double largest = INFINITY, earlier = INFINITY; largest > 1e6; earlier = largest) {
      for (size_t i = 0; i < offset.size(); ++i) offset[i] = polytope_.offset(i) * weights[i];
      std::fill(parts.begin(), parts.end(), 0);
      form.take_projection(offset.data(), dimension, parts.data());
      largest = 0;
      for (size_t k = dimension; k--;) {
        const double times = -std::rint(parts[k] / form.r[k][k]);
        if (!(std::abs(times) < 1e37)) overflow();  // it must fit in 128 bits
        if (times == 0) continue;
        add_scaled(parts.data(), times, form.r[k], k);
        polytope_.move_origin(int128(times), k);
        largest = std::max(largest, std::abs(times));
      }
      if (largest > earlier / 2) return;
    }
  }

  Polytope& polytope_;
  Table<int64_t>& basis_;
  Ticker& tick_;
  BasisReduction reduction_;
};

}  // namespace slopes::lattice
