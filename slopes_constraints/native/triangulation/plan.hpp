// Plans a triangulation: finds the cone's facets and a degree, triangulates it, and splits the largest
// simplices. The plan holds what a run needs, and the numbers of points that predict the run's cost. Planning
// is charged to an `Allowance`, so it can be given up where another method would finish first.
#pragma once

#include <numeric>

#include "triangulation/degree.hpp"
#include "triangulation/placing.hpp"
#include "triangulation/pulling.hpp"
#include "triangulation/subdivision.hpp"

namespace slopes {

// A plan splits only simplices of more points than this, so that the work can be shared. The run splits the
// others.
constexpr int64_t kLargeSimplex = 1 << 18;

// `Simplices` in engine/triangulation/plan.py carries these fields.
struct TriangulationPlan {
  Table<int64_t> facets;
  Table<int64_t> bounds;       // a form that is nonnegative on the cone, and then the most that it may be
  Table<int64_t> generators;   // the extreme rays, and then the points of subdivision
  Table<int64_t> seeds;        // the generators to store as candidates: no parallelepiped gives them
  Table<uint32_t> simplices;   // positions in `generators`
  std::vector<int64_t> sizes;  // for each simplex, about how many points are made
  std::vector<int64_t> degree, inside;  // a form that is positive on the cone, and an interior point

  double least_saving = 0;  // a simplex is split if that saves this many points

  size_t dimension() const { return facets.width; }
};

class Planner {
 public:
  TriangulationPlan plan;
  double expected_points = 0, expected_simplices = 0;  // after the run's own splits

  // The cone must be pointed and of full dimension, and `rays` its extreme rays.
  Planner(const Table<int64_t>& forms, Table<int64_t> bounds, const Table<int64_t>& rays, double least_saving,
          Allowance& allowance)
      : forms_(forms),
        rays_(rays),
        dimension_(forms.width),
        words_(words_for(rays.size())),
        allowance_(allowance),
        simplex_(dimension_) {
    plan.bounds = std::move(bounds);
    plan.facets = plan.seeds = Table<int64_t>(dimension_);
    plan.simplices = Table<uint32_t>(dimension_);
    plan.least_saving = least_saving;
  }

  void run(bool places) {
    std::vector<uint64_t> whole(words_);
    for (size_t ray = 0; ray < rays_.size(); ++ray) insert(whole.data(), ray);
    FacetFinder finder(words_);
    finder.find(whole.data(), dimension_, incidence_sets(forms_, rays_), allowance_);
    for (size_t form : finder.sources) plan.facets.append(forms_[form]);
    seed_rays_by_degree();
    Subdivision subdivision(plan.seeds, plan.bounds, plan.inside, plan.least_saving, allowance_);
    auto keep = [&](const Simplex& part) {
      // A simplex of determinant 1 has no point but its rays. One is kept anyway if it is the first, as an
      // empty `sizes` marks the first simplex below.
      if (part.determinant == 1 && !plan.sizes.empty()) return;
      plan.simplices.append(part.rays.data());
      plan.sizes.push_back(subdivision.count_points(part));
    };
    auto visit = [&](const uint32_t* rays) {
      allowance_.spend(100 + 4 * dimension_ * dimension_ * simplex_.move_to(rays, subdivision.generators));
      if (plan.sizes.empty()) prefer_grading(simplex_, rays_, plan.degree);
      subdivision.split(simplex_, kLargeSimplex, keep,
                        [&](const int64_t* point) { plan.seeds.append(point); });
    };
    // A copy, since the points of subdivision are appended to the others.
    const Table<int64_t> rays = subdivision.generators;
    if (places) {
      place_rays(rays, plan.inside, allowance_, visit);
    } else {
      PullingTriangulation(dimension_, words_, allowance_, visit)
          .triangulate(whole.data(), dimension_, incidence_sets(plan.facets, rays));
    }
    plan.generators = subdivision.generators;
    estimate_work(subdivision);
  }

 private:
  // For each form, the set of the rays on which it is zero.
  Table<uint64_t> incidence_sets(const Table<int64_t>& forms, const Table<int64_t>& rays) {
    Table<uint64_t> sets(words_, forms.size());
    for (size_t f = 0; f < forms.size(); ++f) {
      allowance_.spend(rays.size() * dimension_);
      for (size_t ray = 0; ray < rays.size(); ++ray) {
        if (!dot(forms[f], rays[ray], dimension_)) insert(sets[f], ray);
      }
    }
    return sets;
  }

  // Sets `inside` and `degree`, and lists the rays in `seeds` by rising degree: the order of the apexes.
  void seed_rays_by_degree() {
    Table<double> values(plan.facets.size(), rays_.size());
    plan.inside.assign(dimension_, 0);
    for (size_t ray = 0; ray < rays_.size(); ++ray) {
      allowance_.spend(values.width * (dimension_ + 4));
      for (size_t f = 0; f < values.width; ++f)
        values[ray][f] = double(dot(plan.facets[f], rays_[ray], dimension_));
      for (size_t j = 0; j < dimension_; ++j)
        plan.inside[j] = narrowed<int64_t>(int128(plan.inside[j]) + rays_[ray][j]);
    }
    plan.degree = balanced_degree(plan.facets, values, allowance_);
    std::vector<std::pair<int128, size_t>> order;
    for (size_t ray = 0; ray < rays_.size(); ++ray)
      order.emplace_back(dot(plan.degree.data(), rays_[ray], dimension_), ray);
    std::sort(order.begin(), order.end());
    for (const auto& [degree, ray] : order) plan.seeds.append(rays_[ray]);
  }

  // Sets the expected numbers by splitting a few of the simplices that the run will split, drawn in
  // proportion to their sizes.
  void estimate_work(Subdivision& subdivision) {
    constexpr double kSample = 10;
    auto may_split = [&](int64_t size) { return double(size) > plan.least_saving && size <= kLargeSimplex; };
    double total = 0, passed = 0;
    for (int64_t size : plan.sizes) total += may_split(size) ? double(size) : 0;
    for (size_t number = 0; number < plan.sizes.size(); ++number) {
      const double size = double(plan.sizes[number]);
      if (!may_split(plan.sizes[number])) {
        expected_points += size, expected_simplices += 1;
        continue;
      }
      const double draws =
          std::round((passed + size) / total * kSample) - std::round(passed / total * kSample);
      passed += size;
      if (!draws) continue;
      const double weight = draws * total / kSample / size;
      auto count = [&](const Simplex& part) {
        expected_points += weight * double(subdivision.count_points(part)), expected_simplices += weight;
      };
      simplex_.move_to(plan.simplices[number], plan.generators);
      subdivision.split(simplex_, 0, count, [](const int64_t*) {});
    }
  }

  const Table<int64_t>&forms_, &rays_;
  size_t dimension_, words_;
  Allowance& allowance_;
  Simplex simplex_;
};

}  // namespace slopes
