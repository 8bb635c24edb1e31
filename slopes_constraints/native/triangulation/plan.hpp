// What a run needs, and what predicts its cost: the facets, the simplices and their numbers of points.
#pragma once

#include <numeric>

#include "triangulation/degree.hpp"
#include "triangulation/low_point.hpp"
#include "triangulation/pulling.hpp"

namespace slopes {

// engine/triangulation/plan.py has the same fields.
struct TriangulationPlan {
  Table<int64_t> facets;
  Table<int64_t> bounds;       // a form that is nonnegative on the cone, and then the most that it may be
  Table<int64_t> generators;   // the extreme rays, and then the points of subdivision
  Table<int64_t> seeds;        // the generators that no parallelepiped gives
  Table<uint32_t> simplices;   // positions in `generators`
  std::vector<int64_t> sizes;  // for each simplex, about how many points are made
  std::vector<int64_t> degree, inside;

  size_t dimension() const { return facets.width; }
};

// The bounds leave a point within them no more than `most` in the coordinate at `position`.
struct Truncation {
  size_t position = 0;
  int64_t most = 0;
};

// Returns the coordinate that the bounds cut shortest. A form's value is at least the share of any one ray.
inline Truncation tightest_truncation(const TriangulationPlan& plan, const Simplex& simplex) {
  const size_t size = plan.dimension();
  Truncation tightest{0, simplex.determinant - 1};
  for (size_t b = 0; b < plan.bounds.size(); ++b) {
    for (size_t i = 0; i < size; ++i) {
      const int128 value = dot(plan.bounds[b], plan.generators[simplex.rays[i]], size);
      if (value <= plan.bounds[b][size]) continue;
      const int128 most = int128(plan.bounds[b][size]) * simplex.determinant / value;
      if (most < tightest.most) tightest = {i, int64_t(most)};
    }
  }
  return tightest;
}

class Planner {
 public:
  TriangulationPlan plan;

  // The cone must be pointed and of full dimension, and `rays` its extreme rays. A simplex is subdivided if
  // that saves `least_saving` points.
  Planner(const Table<int64_t>& forms, Table<int64_t> bounds, const Table<int64_t>& rays, double least_saving,
          Allowance& allowance)
      : forms_(forms),
        rays_(rays),
        size_(forms.width),
        words_(words_for(rays.size())),
        least_saving_(least_saving),
        allowance_(allowance),
        search_(size_, allowance),
        simplex_(size_) {
    plan.bounds = std::move(bounds);
    plan.facets = plan.generators = Table<int64_t>(size_);
    plan.simplices = Table<uint32_t>(size_);
  }

  void run() {
    std::vector<uint64_t> whole(words_);
    for (size_t ray = 0; ray < rays_.size(); ++ray) insert(whole.data(), ray);
    FacetFinder finder(words_);
    finder.find(whole.data(), size_, rays_on(forms_, rays_), allowance_);
    for (size_t form : finder.sources) plan.facets.append(forms_[form]);
    order_rays_by_degree();
    plan.seeds = plan.generators;
    Pulling pulling(size_, words_, allowance_, [&](const uint32_t* rays) {
      allowance_.spend(100 + 4 * size_ * size_ * simplex_.move_to(rays, plan.generators));
      if (plan.sizes.empty()) prefer_grading(simplex_, rays_, plan.degree);
      add(simplex_);
    });
    pulling.triangulate(whole.data(), size_, rays_on(plan.facets, plan.generators));
  }

 private:
  Table<uint64_t> rays_on(const Table<int64_t>& forms, const Table<int64_t>& rays) {
    Table<uint64_t> sets(words_, forms.size());
    for (size_t f = 0; f < forms.size(); ++f) {
      allowance_.spend(rays.size() * size_);
      for (size_t ray = 0; ray < rays.size(); ++ray) {
        if (!dot(forms[f], rays[ray], size_)) insert(sets[f], ray);
      }
    }
    return sets;
  }

  void order_rays_by_degree() {
    Table<double> values(plan.facets.size(), rays_.size());
    plan.inside.assign(size_, 0);
    for (size_t ray = 0; ray < rays_.size(); ++ray) {
      allowance_.spend(values.width * (size_ + 4));
      for (size_t f = 0; f < values.width; ++f)
        values[ray][f] = double(dot(plan.facets[f], rays_[ray], size_));
      for (size_t j = 0; j < size_; ++j)
        plan.inside[j] = narrowed<int64_t>(int128(plan.inside[j]) + rays_[ray][j]);
    }
    plan.degree = balanced_degree(plan.facets, values, allowance_);
    std::vector<std::pair<int128, size_t>> order;
    for (size_t ray = 0; ray < rays_.size(); ++ray)
      order.emplace_back(dot(plan.degree.data(), rays_[ray], size_), ray);
    std::sort(order.begin(), order.end());
    for (const auto& [degree, ray] : order) plan.generators.append(rays_[ray]);
  }

  int64_t size_of(const Simplex& simplex) const { return tightest_truncation(plan, simplex).most + 1; }

  void add(const Simplex& simplex) {
    if (double(size_of(simplex)) <= least_saving_) return keep(simplex);
    for (std::vector<Simplex> pending{simplex}; !pending.empty();) {
      Simplex next = std::move(pending.back());
      pending.pop_back();
      if (!subdivide(next, pending)) keep(next);
    }
  }

  void keep(const Simplex& simplex) {
    // A simplex of determinant 1 has no point but its rays.
    if (simplex.determinant == 1 && !plan.sizes.empty()) return;
    plan.simplices.append(simplex.rays.data());
    plan.sizes.push_back(size_of(simplex));
  }

  // Appends the parts in which a low point replaces one ray, if they are cheaper than the whole.
  bool subdivide(Simplex& simplex, std::vector<Simplex>& pending) {
    const double size = double(size_of(simplex)),
                 target = std::min(size - least_saving_, kLargestShare * size);
    if (target <= 0 || !search_.find(simplex, target / size)) return false;
    const std::vector<int64_t>& low = search_.best;
    const size_t number = plan.generators.size(), before = pending.size();
    if (number >= Simplex::kNoRay) throw std::bad_alloc();
    const ExactDivisor divided(simplex.determinant);
    std::vector<int64_t> point(size_);
    for (size_t j = 0; j < size_; ++j) {
      Checked<int128> sum;
      for (size_t i = 0; i < size_; ++i) sum += wide_product(low[i], plan.generators[simplex.rays[i]][j]);
      point[j] = divided(sum.raw);
    }
    plan.generators.append(point.data());
    double parts_size = 0;
    bool is_owned = true;
    for (size_t i = 0; i < size_; ++i) {
      if (!low[i]) {
        is_owned &= simplex.owns_facet(i, plan.inside.data());
        continue;
      }
      allowance_.spend(200 + 6 * size_ * size_);
      pending.push_back(simplex);
      pending.back().exchange(i, uint32_t(number), low.data());
      parts_size += double(size_of(pending.back()));
    }
    // Under bounds a part is not always cheaper by its share of the determinant.
    if (parts_size > size && plan.bounds.size()) {
      pending.erase(pending.begin() + before, pending.end());
      plan.generators.entries.resize(number * size_);
      return false;
    }
    if (is_owned) plan.seeds.append(point.data());
    return true;
  }

  static constexpr double kLargestShare = 0.9;

  const Table<int64_t>&forms_, &rays_;
  size_t size_, words_;
  double least_saving_;
  Allowance& allowance_;
  LowPointSearch search_;
  Simplex simplex_;
};

}  // namespace slopes
