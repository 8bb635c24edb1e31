// The first member is the greatest of the others, or the least.
//
// Strength: bounds.
// Cost: linear in the members.
#include "propagation/propagator.hpp"

namespace slopes::propagation {
namespace {

// It is written for the greatest. With `kSign` -1 it sees every value negated.
template <int kSign>
class Extreme : public Propagator {
 public:
  using Propagator::Propagator;

  bool propagate(Domains& domains) override {
    domains.work += 10 + 6 * double(members.size());
    Interval greatest{-Network::kLargest, -Network::kLargest};
    for (size_t k = 1; k < members.size(); ++k) {
      const auto [low, high] = range(domains, k);
      greatest = {std::max(greatest.low, low), std::max(greatest.high, high)};
    }
    if (!keep(domains, 0, greatest)) return false;
    const Interval result = range(domains, 0);
    size_t reaching = 0, last = 0;
    for (size_t k = 1; k < members.size(); ++k) {
      if (!keep(domains, k, {-Network::kLargest, result.high})) return false;
      if (range(domains, k).high < result.low) continue;
      ++reaching;
      last = k;
    }
    return reaching > 1 || (reaching && keep(domains, last, result));
  }

 private:
  static Interval seen(Interval range) { return kSign > 0 ? range : negated(range); }

  Interval range(const Domains& domains, size_t k) const { return seen(domains.range(members[k])); }

  bool keep(Domains& domains, size_t k, Interval values) const {
    return domains.keep(members[k], seen(values).low, seen(values).high);
  }
};

const Registration<Extreme<1>> maximum("maximum", kCheap, kOnChange);
const Registration<Extreme<-1>> minimum("minimum", kCheap, kOnChange);

}  // namespace
}  // namespace slopes::propagation
