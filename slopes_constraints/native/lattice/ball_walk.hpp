// Walks the lattice points of a ball, with the tests of ball.hpp, and checks each in integers at the end.
//
// A node costs only a few vector operations, less than one wrongly predicted branch. So each level keeps a
// stack of nodes, and they are expanded in batches without a branch on any test's outcome.
#pragma once

#include <random>

#include "lattice/ball.hpp"

namespace slopes::lattice {

class BallWalk {
 public:
  // A place lists nodes, each as its level and then its fixed coordinates from the last.
  BallWalk(const BallTree& tree, const Place& place)
      : tree_(tree), top_(tree.frame.dimension), stacks_(top_ + 1), counts_(top_ + 1) {
    if (place.empty()) push(top_, tree.root.data());
    std::vector<Cell> node, child(tree.root.size());
    for (size_t at = 0; at < place.size();) {
      const size_t level = size_t(place[at++]);
      node = tree.root;
      for (size_t k = top_; k-- > level; node.swap(child))
        tree.make_child(node.data(), k, int(place[at++]), child.data());
      push(level, node.data());
    }
  }

  size_t width() const { return tree_.wanted.width; }
  bool is_finished() const { return highest_level() > top_; }
  double share_left() const { return is_finished() ? 0 : 1; }

  void advance(Turn& turn) {
    with_float_code([&] {
      // The lowest levels seldom fill a batch. Their solutions must not wait for the end of the search.
      const double until = 0.97 * turn.work_left;
      for (size_t level = 0; level <= top_ && turn.work_left > until && !turn.is_spent();)
        level = counts_[level] ? step(level, turn) : level + 1;
      // Above `level`, a stack may hold a full batch. Below it none does, which bounds the memory.
      for (size_t level = 0; !turn.is_spent(); level = step(level, turn)) {
        while (level <= top_ && counts_[level] < (level ? kBatch : 1)) ++level;
        if (level > top_ && (level = highest_level()) > top_) return;
      }
    });
  }

  Place place() const {
    Place place;
    for (size_t level = 0; level <= top_; ++level)
      for (size_t n = 0; n < counts_[level]; ++n) append(place, level, n);
    return place;
  }

  // Gives away half of the highest nodes.
  Place split() {
    Place place;
    const size_t level = highest_level();
    if (level > top_ || std::accumulate(counts_.begin(), counts_.end(), size_t(0)) < 2) return place;
    for (const size_t kept = counts_[level] / 2; counts_[level] > kept;)
      append(place, level, --counts_[level]);
    return place;
  }

  // Estimates the work of the whole walk by keeping only a sample of each level's nodes.
  double expected_work(size_t sample, double& work_left) {
    std::minstd_rand random;
    double total = 0, weight = 1;
    for (size_t level = top_; level > 0; --level) {
      const double before = work_left;
      // Two stacks serve every level in turn, since fresh memory costs more than the nodes do.
      if (level < top_) stacks_[level - 1].swap(stacks_[level + 1]);
      while (counts_[level]) expand(level, work_left);
      total += weight * (before - work_left);
      const size_t count = counts_[level - 1], cells = tree_.cells(level - 1);
      if (count <= sample) continue;
      const double stride = double(count) / double(sample), start = double(random() % 1024) / 1024;
      for (size_t n = 0; n < sample; ++n) {
        const size_t chosen = size_t((double(n) + start) * stride);
        if (chosen > n) std::copy_n(node(level - 1, chosen), cells, node(level - 1, n));
      }
      counts_[level - 1] = sample, weight *= stride;
    }
    return total + weight * double(counts_[0]) * leaf_work();
  }

 private:
  static constexpr size_t kBatch = 24, kMostCandidates = 128;

  struct Candidate {
    uint32_t parent;  // the place of its first cell
    int32_t value;
  };

  Cell* node(size_t level, size_t n) { return &stacks_[level][n * tree_.cells(level)]; }
  double leaf_work() const { return double(top_ * tree_.frame.forms) / 4 + 30; }

  // Past the top if there is none.
  size_t highest_level() const {
    size_t level = top_;
    while (level <= top_ && !counts_[level]) --level;
    return level;
  }

  void make_room(size_t level, size_t more) {
    const size_t needed = (counts_[level] + more) * tree_.cells(level);
    if (needed > stacks_[level].size()) grow(stacks_[level], needed);
  }

  [[gnu::noinline]] static void grow(std::vector<Cell>& stack, size_t needed) { stack.resize(needed); }

  void push(size_t level, const Cell* cells) {
    make_room(level, 1);
    std::copy_n(cells, tree_.cells(level), node(level, counts_[level]++));
  }

  void append(Place& place, size_t level, size_t n) const {
    place.push_back(int64_t(level));
    for (size_t k = top_; k-- > level;)
      place.push_back(tree_.coordinate(&stacks_[level][n * tree_.cells(level)], k));
  }

  // Returns the lowest level that has changed.
  size_t step(size_t level, Turn& turn) {
    level ? expand(level, turn.work_left) : check_leaf(turn);
    return level - (level > 0);
  }

  void expand(size_t level, double& work_left) {
    const size_t k = level - 1, cells = tree_.cells(level), head = tree_.head_cells, floats = tree_.w_cells;
    const Cell* stack = stacks_[level].data();
    const double diagonal = tree_.diagonal[k], inverse = 1 / diagonal,
                 radius_square = tree_.radius_squares[k];
    const double reach = std::floor(tree_.frame.reach[k]), margin = tree_.holder_margin;
    Candidate candidates[kMostCandidates + size_t(BallTree::kMostValues) + 8];
    size_t count = 0, left = counts_[level];
    for (const size_t until = left - std::min(left, kBatch); left > until && count < kMostCandidates;) {
      const uint32_t parent = uint32_t(--left * cells);
      const Cell* sums = stack + parent + head;
      const double room = std::sqrt(std::max(0.0, radius_square - BallTree::sum(sums, 0)));
      const double y = BallTree::sum(sums, level);
      const int first = int(std::max(-reach, std::ceil((-y - room) * inverse)));
      const int values = std::max(0, int(std::min(reach, std::floor((room - y) * inverse))) - first + 1);
      for (int v = 0; v < 6; ++v) candidates[count + v] = {parent, first + v};
      for (int v = 6; v < values; ++v) candidates[count + v] = {parent, first + v};
      count += values;
    }
    work_left -= 80 + 7 * double(counts_[level] - left);
    counts_[level] = left;

    const Floats* direction = tree_.direction_of(k);
    size_t kept = 0;
    for (size_t n = 0; n < count; ++n) {
      const Candidate candidate = candidates[n];
      const Cell* parent = stack + candidate.parent;
      const double y = BallTree::sum(parent + head, level) + candidate.value * diagonal;
      const Floats* w = reinterpret_cast<const Floats*>(parent);
      Floats sizes = {};
      for (size_t c = 0; c < floats; ++c)
        sizes += Floats(FloatBits(w[c] + float(y) * direction[c]) & INT32_MAX);
      sizes += __builtin_shufflevector(sizes, sizes, 4, 5, 6, 7, 0, 1, 2, 3);
      sizes += __builtin_shufflevector(sizes, sizes, 2, 3, 0, 1, 2, 3, 0, 1);
      candidates[kept] = candidate;
      kept += BallTree::sum(parent + head, 0) + y * y <= double(sizes[0] + sizes[1]) + margin;
    }

    make_room(k, kept);
    for (size_t n = 0; n < kept; ++n)
      tree_.make_child(stack + candidates[n].parent, k, candidates[n].value, node(k, counts_[k] + n));
    counts_[k] += kept;
    work_left -= double(count * (floats + 4) + kept * (cells + 4));
  }

  [[gnu::noinline]] void check_leaf(Turn& turn) {
    const Frame& frame = tree_.frame;
    const Cell* leaf = node(0, --counts_[0]);
    turn.work_left -= leaf_work();
    values_ = frame.origin;
    for (size_t form = 0, next = 0; form < frame.forms; ++form) {
      for (size_t k = 0; k < top_; ++k) values_[form] += tree_.coordinate(leaf, k) * tree_.by_form[form][k];
      if (next == frame.active.size() || frame.active[next] != form) continue;
      if (values_[form] < frame.low[form] || values_[form] > frame.high[form]) return;
      ++next;
    }
    if (tree_.wanted.minimises) {
      if (values_.back() > turn.cap) return;
      turn.cap = values_.back() - 1;
    }
    std::copy_n(values_.begin(), width(), turn.new_points(width()));
  }

  const BallTree& tree_;
  size_t top_;
  std::vector<std::vector<Cell>> stacks_;
  std::vector<size_t> counts_;
  std::vector<int64_t> values_;
};

}  // namespace slopes::lattice
