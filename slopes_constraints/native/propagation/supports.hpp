// Collects the values of one member that some solution of a constraint has, and then drops the others.
#pragma once

#include "propagation/domains.hpp"

namespace slopes::propagation {

class Supports {
 public:
  Supports(const Domains& domains, Term member) : member_(member), range_(domains.range(member)) {
    if (domains.keeps_holes(member.variable)) words_ = size_t(range_.high - range_.low) / 64 + 1;
    std::fill_n(bits_, words_, 0);
  }

  // The value must lie in the member's range.
  void add(int64_t value) {
    widen({value, value});
    if (words_) bits_[(value - range_.low) / 64] |= uint64_t(1) << (value - range_.low) % 64;
  }

  // Adds the values that it shares with another member, and says whether there are any.
  bool add_shared(const Domains& domains, Term other) {
    const Interval theirs = domains.range(other);
    const Interval both{std::max(theirs.low, range_.low), std::min(theirs.high, range_.high)};
    if (both.low > both.high) return false;
    bool is_shared = !words_ && (both.low < both.high || domains.has(other, both.low));
    for (size_t word = size_t(both.low - range_.low) / 64; word < words_; ++word) {
      const int64_t start = range_.low + int64_t(64 * word);
      if (start > both.high) break;
      const uint64_t shared = domains.window(other, start) & domains.window(member_, start);
      bits_[word] |= shared;
      is_shared |= shared != 0;
    }
    if (is_shared) widen(both);
    return is_shared;
  }

  // Returns false if no value is left.
  bool keep(Domains& domains) const {
    if (!domains.keep(member_, found_.low, found_.high)) return false;
    for (size_t word = 0; word < words_; ++word)
      if (!domains.keep_window(member_, range_.low + int64_t(64 * word), bits_[word])) return false;
    return true;
  }

 private:
  void widen(Interval values) { found_ = hull(found_, values); }

  Term member_;
  Interval range_, found_ = kNoValue;
  size_t words_ = 0;
  uint64_t bits_[Network::kMostBits / 64];
};

}  // namespace slopes::propagation
