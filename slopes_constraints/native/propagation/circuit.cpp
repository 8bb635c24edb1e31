// The chosen arcs form at most one cycle, loops aside. Each member is 1 for a chosen arc and otherwise 0, and
// the numbers are each arc's tail and head. Rows beside it let one chosen arc leave and enter each node.
//
// Strength: no path closes while a node outside it cannot loop, and a closed cycle drops all other arcs.
// Cost: linear in the arcs.
#include "propagation/propagator.hpp"

namespace slopes::propagation {
namespace {

class Circuit : public Propagator {
 public:
  explicit Circuit(const Source& source) : Propagator(source), ends_(source.constraint.numbers) {
    if (!ends_.empty()) nodes_.resize(size_t(*std::max_element(ends_.begin(), ends_.end())) + 1);
  }

  bool propagate(Domains& domains) override {
    domains.work += 20 + 6 * double(members.size());
    if (!read_arcs(domains)) return false;
    const auto needed =
        size_t(std::count_if(nodes_.begin(), nodes_.end(), [](Node n) { return !n.may_loop; }));
    for (size_t start = 0; start < nodes_.size(); ++start)
      if (!nodes_[start].is_entered) follow(start);
    // What no path has reached lies on a cycle.
    const auto on_cycle = std::find_if(nodes_.begin(), nodes_.end(), [](Node n) { return n.start == kNone; });
    const size_t cycle = on_cycle == nodes_.end() ? kNone : size_t(on_cycle - nodes_.begin());
    if (cycle != kNone) follow(cycle);
    for (size_t arc = 0; arc < members.size(); ++arc) {
      if (tail(arc) == head(arc)) continue;
      const Node& from = nodes_[tail(arc)];
      const bool closes_early = from.next == kNone && from.start == head(arc) && from.needed < needed;
      const bool is_beside_cycle = cycle != kNone && from.start != cycle;
      if ((closes_early || is_beside_cycle) && !domains.keep(members[arc], 0, 0)) return false;
    }
    return true;
  }

 private:
  static constexpr size_t kNone = SIZE_MAX;

  struct Node {
    size_t next = kNone, start = kNone;  // along its path
    size_t needed = 0;                   // the nodes that cannot loop, from the start up to it
    bool is_entered = false, may_loop = false;
  };

  size_t tail(size_t arc) const { return size_t(ends_[2 * arc]); }
  size_t head(size_t arc) const { return size_t(ends_[2 * arc + 1]); }

  bool read_arcs(const Domains& domains) {
    std::fill(nodes_.begin(), nodes_.end(), Node());
    for (size_t arc = 0; arc < members.size(); ++arc) {
      const auto [low, high] = domains.range(members[arc]);
      if (tail(arc) == head(arc)) {
        nodes_[tail(arc)].may_loop |= high > 0;
      } else if (low > 0) {
        if (std::exchange(nodes_[tail(arc)].next, head(arc)) != kNone) return false;
        if (std::exchange(nodes_[head(arc)].is_entered, true)) return false;
      }
    }
    return true;
  }

  void follow(size_t start) {
    size_t needed = 0;
    for (size_t at = start; at != kNone && nodes_[at].start == kNone; at = nodes_[at].next) {
      needed += !nodes_[at].may_loop;
      nodes_[at].start = start;
      nodes_[at].needed = needed;
    }
  }

  const std::vector<int64_t>& ends_;
  std::vector<Node> nodes_;
};

const Registration<Circuit> registration("circuit", kCostly, kOnFixed);

}  // namespace
}  // namespace slopes::propagation
