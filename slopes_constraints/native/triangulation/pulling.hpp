// Stanley's (pulling) triangulation, as in geometry/triangulation.py: a face is its first ray joined to the
// triangulations of its facets that miss that ray. It needs only to know which rays lie on which facets.
#pragma once

#include <functional>

#include "shared/allowance.hpp"
#include "shared/bit_sets.hpp"
#include "shared/table.hpp"

namespace slopes {

// Finds the facets of a face among its intersections with other faces. A face is the set of its rays.
class FacetFinder {
 public:
  Table<uint64_t> facets;
  std::vector<size_t> sources;  // for each facet, the row of `others` that cut it out

  explicit FacetFinder(size_t words) : facets(words), intersections_(words) {}

  // The facets are the largest proper intersections.
  void find(const uint64_t* face, size_t dimension, const Table<uint64_t>& others, Allowance& allowance) {
    const size_t words = facets.width, count = others.size();
    intersections_.entries.resize(count * words);
    const size_t whole = intersect(face, face, intersections_[0], words);
    by_size_.clear();
    for (size_t i = 0; i < count; ++i) {
      const size_t size = intersect(face, others[i], intersections_[i], words);
      if (size + 1 >= dimension && size < whole) by_size_.emplace_back(whole - size, i);
    }
    std::sort(by_size_.begin(), by_size_.end());
    allowance.spend(50 + 3 * count * words + by_size_.size() * (20 + by_size_.size()));
    facets.entries.clear(), sources.clear();
    for (const auto& [missing, i] : by_size_) {
      bool is_largest = true;
      for (size_t k = 0; is_largest && k < sources.size(); ++k)
        is_largest = !is_subset(intersections_[i], facets[k], words);
      if (is_largest) facets.append(intersections_[i]), sources.push_back(i);
    }
  }

 private:
  Table<uint64_t> intersections_;
  std::vector<std::pair<size_t, size_t>> by_size_;
};

class PullingTriangulation {
 public:
  using Visit = std::function<void(const uint32_t*)>;

  PullingTriangulation(size_t dimension, size_t words, Allowance& allowance, Visit visit)
      : words_(words),
        allowance_(allowance),
        visit_(std::move(visit)),
        finders_(dimension + 1, FacetFinder(words)) {}

  // Visits each simplex of the face. Its facets must be among its intersections with `others`.
  void triangulate(const uint64_t* face, size_t dimension, const Table<uint64_t>& others) {
    const size_t apexes = rays_.size();
    for_each_member(face, words_, [&](size_t ray) { rays_.push_back(uint32_t(ray)); });
    if (rays_.size() == apexes + dimension) {
      visit_(rays_.data());
    } else {
      rays_.resize(apexes + 1);
      FacetFinder& finder = finders_.at(dimension);
      finder.find(face, dimension, others, allowance_);
      for (size_t i = 0; i < finder.sources.size(); ++i) {
        if (!contains(finder.facets[i], rays_[apexes]))
          triangulate(finder.facets[i], dimension - 1, finder.facets);
      }
    }
    rays_.resize(apexes);
  }

 private:
  size_t words_;
  Allowance& allowance_;
  Visit visit_;
  std::vector<FacetFinder> finders_;  // one for each dimension of face
  std::vector<uint32_t> rays_;        // the apexes of the enclosing faces, then the current face's rays
};

}  // namespace slopes
