// The two halves of the members are lists f and g, and f[i] is j just if g[j] is i.
//
// Strength: that equivalence for each value, in ranges that keep holes.
// Cost: linear in the values that are left.
#include "propagation/propagator.hpp"

namespace slopes::propagation {
namespace {

class Inverse : public Propagator {
 public:
  explicit Inverse(const Source& source) : Propagator(source), size_(int64_t(members.size() / 2)) {}

  bool propagate(Domains& domains) override {
    for (size_t place = 0; place < members.size(); ++place) {
      const Term member = members[place];
      const int64_t own = int64_t(place) % size_;
      const Term* others = &members[int64_t(place) < size_ ? size_t(size_) : 0];
      if (!domains.keep(member, 0, size_ - 1)) return false;
      const auto [low, high] = domains.range(member);
      domains.work += 10 + 3 * double(high - low);
      for (int64_t value = low; value <= high; ++value)
        if (!domains.has(others[value], own) && !domains.remove(member, value)) return false;
      if (domains.is_fixed(member.variable) && !domains.keep(others[domains.range(member).low], own, own))
        return false;
    }
    return true;
  }

 private:
  int64_t size_;
};

const Registration<Inverse> registration("inverse", kCostly, kOnChange);

}  // namespace
}  // namespace slopes::propagation
