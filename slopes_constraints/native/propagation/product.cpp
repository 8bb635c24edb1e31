// The first member is the product of the other two. operation.hpp has its strength and its cost.
#include "propagation/operation.hpp"

namespace slopes::propagation {
namespace {

struct Product {
  static int128 value(int64_t a, int64_t b) { return int128(a) * b; }

  static WideInterval range(Interval a, Interval b, bool is_same) {
    if (is_same) a = b = sizes_in(a);
    const auto [low, high] =
        std::minmax({value(a.low, b.low), value(a.low, b.high), value(a.high, b.low), value(a.high, b.high)});
    return {low, high};
  }
};

const Registration<OperationPropagator<Product>> registration("product", kCheap, kOnChange);

}  // namespace
}  // namespace slopes::propagation
