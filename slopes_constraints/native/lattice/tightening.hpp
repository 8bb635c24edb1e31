// Narrows each form's range to what it takes on the polytope. With such ranges, the ellipsoid of the weighted
// norm fits the polytope within a factor that depends only on the dimension and the number of forms.
#pragma once

#include "lattice/dual_simplex.hpp"

namespace slopes::lattice {

// Returns the largest factor by which a range shrank, or 0 if there is no solution. It stops early once
// `work_left` is spent, and takes the last form first, since that may be an objective.
inline double tighten(Polytope& polytope, double& work_left, Ticker& tick) {
  const Frame frame(polytope, tick);
  const Relaxation relaxation(frame);
  RowRanges ranges(relaxation);
  ranges.set(frame, relaxation, frame.origin.data(), frame.high.data());
  DualSimplex simplex(relaxation, frame.dimension);
  // How near the vertices so far came to each row's lower and upper bound, as a share of its width.
  std::vector<double> below(relaxation.count, 1), above(relaxation.count, 1);
  double shrinking = 1;
  for (size_t a = relaxation.count; a-- && work_left > 0;) {
    const size_t form = frame.active[a];
    const int64_t at = frame.origin[form], low = frame.low[form], high = frame.high[form];
    for (const int sign : {-1, 1}) {
      if ((sign < 0 ? below : above)[a] < 0.05) continue;
      tick(64 + frame.dimension * relaxation.count / 8);
      simplex.aim(relaxation.rows[a], sign);
      const double most = simplex.maximum(ranges, work_left) * double(high - low);
      if (sign > 0) polytope.high[form] = at + floor_within(most, low - at - 1, high - at);
      if (sign < 0) polytope.low[form] = at - floor_within(most, at - high - 1, at - low);
      if (polytope.low[form] > polytope.high[form]) return 0;
      for (size_t b = 0; b < a; ++b) {
        below[b] = std::min(below[b], simplex.row_values[b] - ranges.lower[b]);
        above[b] = std::min(above[b], ranges.upper[b] - simplex.row_values[b]);
      }
    }
    shrinking =
        std::max(shrinking, double(high - low + 1) / double(polytope.high[form] - polytope.low[form] + 1));
  }
  return shrinking;
}

}  // namespace slopes::lattice
