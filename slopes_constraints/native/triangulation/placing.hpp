// A partial placing triangulation, after Bruns, Hemmecke, Ichim, Koeppe and Soeger, "Challenging computations
// of Hilbert bases of cones associated with algebraic statistics". It suits few rays in a high dimension.
//
// The cone grows from a simplex by one ray at a time, which adds a pyramid over each facet that the ray sees.
// If the ray has the lattice height 1 over that facet, each point of the pyramid is a point of the facet plus
// a multiple of the ray. Such a pyramid holds no new irreducible point, and is left out.
#pragma once

#include "rays/few_rays.hpp"
#include "triangulation/pulling.hpp"

namespace slopes {

// Sets `inside` before the first visit. It lies in the first simplex, so no pyramid owns a point of its base.
inline void place_rays(const Table<int64_t>& rays, std::vector<int64_t>& inside, Allowance& allowance,
                       const PullingTriangulation::Visit& visit) {
  const size_t dimension = rays.width;
  std::vector<uint32_t> simplex(dimension);
  PullingTriangulation base(dimension, words_for(rays.size()), allowance, [&](const uint32_t* others) {
    std::copy_n(others, dimension - 1, simplex.begin() + 1);
    visit(simplex.data());
  });
  auto start = [&](const std::vector<uint32_t>& first) {
    inside.assign(dimension, 0);
    for (uint32_t ray : first) {
      for (size_t j = 0; j < dimension; ++j) inside[j] = narrowed<int64_t>(int128(inside[j]) + rays[ray][j]);
    }
    visit(first.data());
  };
  // The facets are the rays of the dual cone. They are primitive, so their values are lattice heights.
  FewRays<int64_t>(rays, allowance)
      .run_from_simplex(start, [&](uint32_t ray, const auto& heights, const Table<uint64_t>& facets) {
        simplex[0] = ray;
        for (size_t f = 0; f < facets.size(); ++f) {
          if (heights[f] < -1) base.triangulate(facets[f], dimension - 1, facets);
        }
      });
}

}  // namespace slopes
