// The double description method for a cone {t : forms * t >= 0} in few coordinates. A *form* is one row.
//
// It starts from the whole space, spanned by lines, and admits one form at a time. A form that is not zero on
// some line turns that line into a ray. Any other cuts the rays, and each adjacent pair of rays on opposite
// sides gives a new one. many_rays.hpp suits the small entries and high dimension of a sparse system.
#pragma once

#include "shared/allowance.hpp"
#include "shared/bit_sets.hpp"
#include "shared/table.hpp"

namespace slopes {

template <class T>
class FewRays {
 public:
  Table<T> rays, lines;  // any lines left at the end show that the cone is not pointed

  FewRays(const Table<int64_t>& forms, Allowance& allowance)
      : rays(forms.width),
        lines(forms.width, forms.width),
        forms_(forms),
        dimension_(forms.width),
        allowance_(allowance),
        zeros_(words_for(forms.size())),
        admitted_(zeros_.width),
        common_(zeros_.width),
        combined_(dimension_) {
    for (size_t j = 0; j < dimension_; ++j) lines[j][j] = 1;
  }

  // Invariant: `lines` is a basis of the subspace on which the admitted forms are all zero, and modulo that
  // subspace `rays` holds each extreme ray of their cone once.
  void run() {
    for (size_t form : lexicographic_order()) {
      evaluate(form);
      if (!turn_line_into_ray(form)) cut_rays(form);
      insert(admitted_.data(), form);
    }
  }

  // As `run`, given the extreme rays of the pointed cone of some first forms. Those then cut nothing.
  void run_from_rays(const Table<int64_t>& start) {
    lines.entries.clear();
    rays.entries.assign(start.entries.begin(), start.entries.end());
    zeros_.entries.resize(rays.size() * zeros_.width);
    for (size_t form = 0; form < forms_.size(); ++form) {
      evaluate(form);
      cut_rays(form);
    }
  }

  // As `run`, for forms that leave no line, but independent ones go first. Calls start(those forms), and then
  // before each cut visit(form, its value on each ray, the admitted forms that are zero on each ray).
  // The last cut is not made.
  template <class Start, class Visit>
  void run_from_simplex(const Start& start, const Visit& visit) {
    std::vector<uint32_t> first, rest;
    for (size_t form : lexicographic_order()) {
      if (lines.size()) evaluate(form);
      const bool is_independent = turn_line_into_ray(form);
      if (is_independent) insert(admitted_.data(), form);
      (is_independent ? first : rest).push_back(uint32_t(form));
    }
    start(first);
    for (uint32_t form : rest) {
      evaluate(form);
      visit(form, values_, zeros_);
      if (form != rest.back()) cut_rays(form);
      insert(admitted_.data(), form);
    }
  }

 private:
  void evaluate(size_t form) {
    allowance_.spend(50 + 2 * dimension_ * (rays.size() + lines.size()));
    values_.resize(rays.size());
    for (size_t i = 0; i < rays.size(); ++i) values_[i] = dot(forms_[form], rays[i], dimension_);
  }

  // Neighbouring facets then come together, which keeps the cones on the way small.
  std::vector<size_t> lexicographic_order() const {
    std::vector<size_t> order = numbers_below(forms_.size());
    std::sort(order.begin(), order.end(), [&](size_t a, size_t b) {
      return std::lexicographical_compare(forms_[a], forms_[a] + dimension_, forms_[b],
                                          forms_[b] + dimension_);
    });
    return order;
  }

  // Sets `result` to the primitive vector along pivot_value * vector - value * pivot, where the form is zero.
  void cancel_with_pivot(const T* vector, int128 value, const T* pivot, int128 pivot_value, T* result) {
    allowance_.spend(100 + 15 * dimension_);
    int128 factors[2] = {pivot_value, value};
    make_primitive(factors, 2);
    for (size_t j = 0; j < dimension_; ++j) {
      combined_[j] = (wide_product(factors[0], vector[j]) - wide_product(factors[1], pivot[j])).raw;
    }
    make_primitive(combined_.data(), dimension_);
    for (size_t j = 0; j < dimension_; ++j) result[j] = narrowed<T>(combined_[j]);
  }

  // Returns false, and changes nothing, if the form is zero on every line.
  bool turn_line_into_ray(size_t form) {
    size_t chosen = 0;
    while (chosen < lines.size() && !dot(forms_[form], lines[chosen], dimension_)) ++chosen;
    if (chosen == lines.size()) return false;
    std::vector<T> pivot(lines[chosen], lines[chosen] + dimension_);
    if (dot(forms_[form], pivot.data(), dimension_) < 0) {
      for (T& entry : pivot) entry = -entry;
    }
    const int128 pivot_value = dot(forms_[form], pivot.data(), dimension_);
    lines.entries.erase(lines.entries.begin() + chosen * dimension_,
                        lines.entries.begin() + (chosen + 1) * dimension_);
    for (size_t i = 0; i < lines.size(); ++i) {
      const int128 value = dot(forms_[form], lines[i], dimension_);
      if (value) cancel_with_pivot(lines[i], value, pivot.data(), pivot_value, lines[i]);
    }
    for (size_t i = 0; i < rays.size(); ++i) {
      if (values_[i]) cancel_with_pivot(rays[i], values_[i], pivot.data(), pivot_value, rays[i]);
      insert(zeros_[i], form);
    }
    rays.append(pivot.data());
    zeros_.append(admitted_.data());
    return true;
  }

  void cut_rays(size_t form) {
    const size_t before = rays.size(), words = zeros_.width;
    std::vector<size_t> below;
    size_t above = 0;
    for (size_t i = 0; i < before; ++i) {
      if (values_[i] < 0) below.push_back(i);
      if (values_[i] == 0) insert(zeros_[i], form);
      above += values_[i] > 0;
    }
    // Two adjacent rays share at least this many forms.
    const size_t least_shared = std::max<size_t>(dimension_ - lines.size(), 2) - 2;
    std::vector<T> crossing(dimension_);
    for (size_t low : below) {
      allowance_.spend((before + above) * words);
      // Only a ray that shares as many forms with `low` can be adjacent to it, or lie between it and another.
      words == 1   ? find_close_rays<1>(low, before, least_shared)
      : words == 2 ? find_close_rays<2>(low, before, least_shared)
                   : find_close_rays<0>(low, before, least_shared);
      for (size_t high : close_) {
        if (values_[high] <= 0 || !are_adjacent(high, low)) continue;
        cancel_with_pivot(rays[low], values_[low], rays[high], values_[high], crossing.data());
        insert(common_.data(), form);
        rays.append(crossing.data());
        zeros_.append(common_.data());
      }
    }
    auto stays = [&](size_t i) { return i >= before || values_[i] >= 0; };
    keep_rows(rays.entries, dimension_, stays);
    keep_rows(zeros_.entries, words, stays);
  }

  // Lists in `close_` the other rays, among the first `count`, that share `least_shared` or more zero forms
  // with this one. `kWords` is the length of a set of forms, or 0 for any.
  template <size_t kWords>
  void find_close_rays(size_t ray, size_t count, size_t least_shared) {
    const size_t words = kWords ? kWords : zeros_.width;
    const uint64_t *own = zeros_[ray], *other = zeros_[0];
    close_.resize(count);
    size_t found = 0;
    for (size_t i = 0; i < count; ++i, other += words) {
      size_t shared = 0;
      for (size_t w = 0; w < words; ++w) shared += __builtin_popcountll(own[w] & other[w]);
      close_[found] = uint32_t(i);
      found += (shared >= least_shared) & (i != ray);
    }
    close_.resize(found);
  }

  // Whether no third ray is zero on all the forms that the two share. Leaves those forms in `common_`.
  bool are_adjacent(size_t high, size_t low) {
    const size_t words = zeros_.width;
    allowance_.spend(close_.size());
    intersect(zeros_[high], zeros_[low], common_.data(), words);
    for (size_t third : close_) {
      if (third != high && is_subset(common_.data(), zeros_[third], words)) return false;
    }
    return true;
  }

  const Table<int64_t>& forms_;
  size_t dimension_;
  Allowance& allowance_;
  Table<uint64_t> zeros_;  // for each ray, the admitted forms that are zero on it
  std::vector<uint64_t> admitted_, common_;
  std::vector<int128> values_, combined_;  // `values_` holds the current form's value on each ray
  std::vector<uint32_t> close_;
};

}  // namespace slopes
