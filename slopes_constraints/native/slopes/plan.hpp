// The native copy of slopes/plan.py's families, fetched as the sweep first needs each.
#pragma once

#include <atomic>
#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "slopes/walk.hpp"

namespace slopes {

template <class Int>
struct Family {
  using Vector = std::vector<Int>;

  struct Descent {
    Vector shift;
    const Family* child;
  };

  size_t number = 0;
  Vector steps;
  Vector direction;  // empty unless the slices are lines
  std::optional<Plane<Int>> plane;
  std::vector<Vector> invariants;
  mutable std::vector<std::atomic<const Descent*>> descents;
};

// The guarded columns come first in every vector.
template <class Int>
class Plan {
 public:
  using Descent = typename Family<Int>::Descent;
  using Fetch = std::function<Descent(size_t family, size_t column)>;

  size_t width = 0, guarded = 0;
  std::vector<Int> upper;
  const Family<Int>* root = nullptr;
  Fetch fetch;

  const Descent& descend(const Family<Int>& family, size_t column) {
    if (const Descent* known = family.descents[column]) return *known;
    std::lock_guard<std::mutex> lock(mutex_);
    if (!family.descents[column])
      family.descents[column] = &descents_.emplace_back(fetch(family.number, column));
    return *family.descents[column];
  }

 private:
  std::mutex mutex_;
  std::deque<Descent> descents_;
};

}  // namespace slopes
