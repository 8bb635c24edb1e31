// The members all differ. No two may be the same variable with the same offset.
//
// Strength: a fixed member's value leaves the others. The members need as many values as there are of them,
// and if there are just so many, each must be taken. It finds no smaller Hall set.
// Cost: linear in the members, for a fixed value and for each 64 values that it counts.
#include "propagation/propagator.hpp"

namespace slopes::propagation {
namespace {

class AllDifferent : public Propagator {
 public:
  explicit AllDifferent(const Source& source) : Propagator(source) {
    for (const auto [v, offset] : members) {
      values_.low = std::min(values_.low, source.network.variables[v].range.low + offset);
      values_.high = std::max(values_.high, source.network.variables[v].range.high + offset);
    }
  }

  bool on_fixed(Domains& domains, size_t place) override {
    const Term owner = members[place];
    const int64_t value = domains.range(owner).low;
    domains.work += 4 * double(members.size());
    for (const Term& member : members)
      if (member.variable != owner.variable && !domains.remove(member, value)) return false;
    return true;
  }

  bool propagate(Domains& domains) override {
    if (values_.high - values_.low >= kMostCounted) return true;
    uint64_t unique[kMostCounted / 64];
    size_t count = 0, words = 0;
    for (int64_t start = values_.low; start <= values_.high; start += 64) {
      uint64_t once = 0, twice = 0, taken = 0;
      for (const Term& member : members) {
        const uint64_t values = domains.window(member, start);
        twice |= once & values;
        once |= values;
        if (domains.is_fixed(member.variable)) taken |= values;
      }
      count += size_t(__builtin_popcountll(once));
      unique[words++] = once & ~twice & ~taken;
    }
    domains.work += 4 * double(words * members.size());
    if (count != members.size()) return count > members.size();
    for (size_t word = 0; word < words; ++word) {
      const int64_t start = values_.low + int64_t(64 * word);
      for (size_t m = 0; unique[word] && m < members.size(); ++m) {
        if (const uint64_t own = domains.window(members[m], start) & unique[word]) {
          const int64_t value = start + __builtin_ctzll(own);
          domains.keep(members[m], value, value);
        }
      }
    }
    return true;
  }

 private:
  static constexpr int64_t kMostCounted = Network::kMostBits;  // values: a wider range keeps no holes

  Interval values_ = kNoValue;
};

const Registration<AllDifferent> registration("all_different", kCheap, kOnChange);

}  // namespace
}  // namespace slopes::propagation
