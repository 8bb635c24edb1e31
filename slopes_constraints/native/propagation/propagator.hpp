// The contract of a kind of constraint. A kind is one .cpp file in this folder, which states its strength and
// its cost, derives from `Propagator`, and names itself with a `Registration`.
//
// A propagator is made once, with the GIL, and each cursor runs its own copy, without it. So its fields are
// state of that cursor: `Domains::assign` changes a word until the search backtracks, and large constant data
// belongs behind a `shared_ptr`. A cursor can start by replaying a path, so no answer may depend on history.
#pragma once

#include <map>
#include <string>

#include "propagation/domains.hpp"
#include "shared/python.hpp"

namespace slopes::propagation {

// The members' values and the numbers are below `Network::kLargest` in size. A constructor calls `overflow()`
// if it needs more room than that leaves.
struct Source {
  const Network& network;
  const Constraint& constraint;
  size_t of_this_kind;         // how many constraints the network has
  nb::handle condition, tick;  // Python keeps these alive
};

// Both methods run only while all guards hold. They drop only values that no solution has, return false if
// there is none, and add their estimated nanoseconds to `domains.work`.
class Propagator {
 public:
  explicit Propagator(const Source& source) : members(source.constraint.members) {}
  virtual ~Propagator() = default;

  // Runs at the start, and after each `Wake`, also by its own changes. Once all members are fixed, it or
  // `on_fixed` must have refused them if they break the constraint: `remove` leaves no hole in a wide range.
  virtual bool propagate(Domains& domains) = 0;

  // For cheap steps. Runs ahead of every queue, at least once for the place of each member that is fixed.
  virtual bool on_fixed(Domains&, size_t) { return true; }

 protected:
  const std::vector<Term>& members;
};

inline std::map<std::string, Kind>& kinds() {
  static std::map<std::string, Kind> by_name;
  return by_name;
}

template <class T>
struct Registration {
  Registration(const char* name, Cost cost, Wake wake) {
    const bool has_on_fixed = !std::is_same_v<decltype(&T::on_fixed), decltype(&Propagator::on_fixed)>;
    kinds()[name] = {cost, wake, has_on_fixed, prepare};
  }

  static NewPropagator prepare(const Source& source) {
    return [first = T(source)] { return std::make_unique<T>(first); };
  }
};

}  // namespace slopes::propagation
