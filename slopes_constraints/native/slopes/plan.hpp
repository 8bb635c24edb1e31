// The native copy of the plan in engine/slopes/plan.py (section 4.3). A *slice* is the set of lattice points
// on which some columns have fixed values, and a *family* is all the slices that fix the same columns.
//
// The *guarded* columns are those that must be kept within bounds and compared. The others are nonnegative,
// and compare the same way, whenever these do. The guarded columns come first in every vector.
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

  // The result of fixing one more column.
  struct Descent {
    Vector shift;         // a vector of the family's lattice that raises that column by one step
    const Family* child;  // the family in which that column is constant
  };

  size_t number = 0;  // what Python calls it
  Vector steps;       // how far apart each column's values lie in a slice; 0 where it is constant
  Vector direction;   // empty unless the slices are lines
  std::optional<Plane<Int>> plane;  // set where the slices have form (11)
  // Nonnegative weights on the columns. Each weighted sum is constant in a slice, and so bounds its columns.
  std::vector<Vector> invariants;
  mutable std::vector<std::atomic<const Descent*>> descents;  // by column; null until fetched
};

// Shared by all threads. It fetches each descent once, when a sweep first needs it.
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
