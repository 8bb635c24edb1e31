// The members are a result, an index and a list. The result is the entry at the index, or 0 if there is none.
//
// Strength: every value has a support, in ranges that keep holes.
// Cost: linear in the values of the index.
#include "propagation/propagator.hpp"
#include "propagation/supports.hpp"

namespace slopes::propagation {
namespace {

class Element : public Propagator {
 public:
  explicit Element(const Source& source)
      : Propagator(source),
        result_(members.at(0)),
        index_(members.at(1)),
        length_(int64_t(members.size()) - 2) {}

  bool propagate(Domains& domains) override {
    const auto [low, high] = domains.range(index_);
    Supports results(domains, result_), indices(domains, index_);
    domains.work += 80;
    // The places outside the list are too many to visit, and stand or fall together.
    const bool may_miss = (low < 0 || high >= length_) && domains.has(result_, 0);
    if (may_miss) results.add(0);
    const Interval inside{std::max<int64_t>(low, 0), std::min(high, length_ - 1)};
    for (int64_t k = inside.low; k <= inside.high; ++k) {
      if (!domains.has(index_, k)) continue;
      domains.work += 14;
      if (results.add_shared(domains, entry(k))) {
        indices.add(k);
      } else if (may_miss && !domains.remove(index_, k)) {
        return false;
      }
    }
    if (!results.keep(domains) || (!may_miss && !indices.keep(domains))) return false;
    const auto [first, last] = domains.range(index_);
    if (first < last || first < 0 || first >= length_) return true;
    Supports values(domains, entry(first));
    return values.add_shared(domains, result_) && values.keep(domains);
  }

 private:
  Term entry(int64_t k) const { return members[size_t(k) + 2]; }

  Term result_, index_;
  int64_t length_;
};

const Registration<Element> registration("element", kCheap, kOnChange);

}  // namespace
}  // namespace slopes::propagation
