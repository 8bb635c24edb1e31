// The first member is the absolute value of the second. operation.hpp has its strength and its cost.
#include "propagation/operation.hpp"

namespace slopes::propagation {
namespace {

struct Absolute {
  static int128 value(int64_t a, int64_t) { return std::abs(a); }
  static WideInterval range(Interval a, Interval, bool) { return {sizes_in(a).low, sizes_in(a).high}; }
};

const Registration<OperationPropagator<Absolute>> registration("abs", kCheap, kOnChange);

}  // namespace
}  // namespace slopes::propagation
