// A degree: a linear form that is positive on the cone. Any one gives the same basis.
//
// A reducible point has a reducer of at most half its degree, so the closer the basis lies to one degree, the
// fewer points are compared. The lowest rays also make the best apexes.
#pragma once

#include <cmath>

#include "triangulation/simplex.hpp"

namespace slopes {

// Adds the facets up with positive weights. `values` holds each ray's value on each facet. Sinkhorn's scaling
// of it chooses weights with which every facet contributes about equally to the degree of the rays' centre,
// however the rays and the facets are scaled.
inline std::vector<int64_t> balanced_degree(const Table<int64_t>& facets, const Table<double>& values,
                                            Allowance& allowance) {
  constexpr int kRounds = 6;
  constexpr double kLeastWeight = 8;
  const size_t count = facets.size();
  std::vector<double> weights(count, 1), centre(count);
  for (int round = 0; round < kRounds; ++round) {
    std::fill(centre.begin(), centre.end(), 0);
    for (size_t ray = 0; ray < values.size(); ++ray) {
      allowance.spend(count);
      double degree = 0;
      for (size_t f = 0; f < count; ++f) degree += weights[f] * values[ray][f];
      for (size_t f = 0; f < count; ++f) centre[f] += values[ray][f] / degree;
    }
    const double largest = *std::max_element(centre.begin(), centre.end());
    for (size_t f = 0; f < count; ++f) weights[f] = largest / centre[f];
  }
  std::vector<int128> sum(facets.width);
  for (size_t f = 0; f < count; ++f) {
    const int64_t weight = std::llround(std::min(kLeastWeight * weights[f], 1e12));
    for (size_t j = 0; j < sum.size(); ++j) sum[j] = (wide_product(weight, facets[f][j]) + sum[j]).raw;
  }
  make_primitive(sum.data(), sum.size());
  std::vector<int64_t> degree;
  for (int128 entry : sum) degree.push_back(narrowed<int64_t>(entry));
  return degree;
}

// Replaces `degree` by a *grading*, a form that has one value on all the rays, if there is one. Only one
// form, up to scale, has one value on the simplex's rays, so that is the one to test.
inline void prefer_grading(const Simplex& simplex, const Table<int64_t>& rays, std::vector<int64_t>& degree) {
  const size_t size = degree.size();
  std::vector<int128> grading(size);
  for (size_t j = 0; j < size; ++j) {
    for (size_t i = 0; i < size; ++i) grading[j] += simplex.points[j][i];
  }
  for (size_t ray = 0; ray < rays.size(); ++ray) {
    if (dot(grading.data(), rays[ray], size) != simplex.determinant) return;
  }
  make_primitive(grading.data(), size);
  for (size_t j = 0; j < size; ++j) degree[j] = narrowed<int64_t>(grading[j]);
}

}  // namespace slopes
