// Branch and bound, depth first, with reliability branching after Achterberg, Koch and Martin (2005).
//
// A node is left only when the simplex has proved that it holds no point at or below the cap, or when its one
// point has been tried in integers. The vertex only says where to split, and which point to try.
#pragma once

#include <optional>

#include "branching/history.hpp"
#include "branching/node.hpp"

namespace slopes::branching {

class BranchingWalk {
 public:
  BranchingWalk(const Program& program, const Place& place)
      : program_(program),
        node_(program),
        simplex_(program.relaxation, program.variables()),
        probe_(simplex_),
        history_(program.ranges.size()),
        point_(program.variables()),
        is_finished_(program.is_plainly_empty()) {
    simplex_.aim(program.goal.data(), -1);
    lower_cap(program.objective_range.last);
    if (place.empty()) return;
    for (const int64_t* at = history_.read(place.data()); at < place.data() + place.size(); at += 4)
      descend({size_t(at[0]), at[1], at[2] != 0}, at[3] != 0, INFINITY);
  }

  size_t width() const { return program_.width; }
  bool is_finished() const { return is_finished_; }

  double share_left() const {
    double share = 1, waiting = 0;
    for (const Level& level : levels_) {
      share /= 2;
      if (level.has_other) waiting += share;
    }
    return is_finished_ ? 0 : share + waiting;
  }

  void advance(Turn& turn) {
    with_float_code([&] {
      lower_cap(turn.cap);
      while (!is_finished_ && !turn.is_spent())
        if (!visit(turn)) backtrack();
    });
  }

  Place place() const {
    Place place;
    history_.write(place);
    for (const Level& level : levels_) append(place, level.branch, level.has_other);
    return place;
  }

  // Gives away the highest branch that waits.
  Place split() {
    Place place;
    history_.write(place);
    for (Level& level : levels_) {
      if (std::exchange(level.has_other, false)) {
        append(place, level.branch.other(), false);
        return place;
      }
      append(place, level.branch, false);
    }
    return {};
  }

 private:
  static constexpr double kWhole = 1e-6;  // a value so near to an integer is taken for one
  // A branch is probed until it has been seen so often. More, or longer probes, cost more than they save.
  static constexpr double kReliable = 2;
  static constexpr size_t kProbesOfANode = 8, kStepsOfAProbe = 6;
  // Splits at the vertex can creep across a wide range. From this depth on they halve it, which bounds the
  // stack.
  static constexpr size_t kDeep = 1000;

  // The form is above `cut`, or else it is not. `distance` is how far that pushes it from the vertex, if
  // known.
  struct Branch {
    size_t form;
    int64_t cut;
    bool is_up;
    double distance = 0;

    Branch other() const { return {form, cut, !is_up, distance > 0 ? 1 - distance : 0}; }
  };

  // In a packing or a covering, the dearer side of a variable breaks no row.
  enum class Rounding { kNearest, kDearer };

  struct Level {
    Branch branch;
    bool has_other;  // whether the other branch still waits
    double bound;    // of the node that was split
    size_t mark;
  };

  static void append(Place& place, const Branch& branch, bool has_other) {
    place.insert(place.end(), {int64_t(branch.form), branch.cut, branch.is_up, has_other});
  }

  void lower_cap(int64_t cap) {
    if (cap >= cap_) return;
    const int64_t least = program_.objective_range.first;
    if (cap < least) {
      is_finished_ = true;
      return;
    }
    cap_ = cap - (cap - least) % program_.spacing;
    needed_ = -program_.objective_scaling.of(cap_);
  }

  // Returns false if the node holds nothing more. Otherwise it has gone down into one of its halves.
  bool visit(Turn& turn) {
    turn.work_left -= 100 + 8 * double(program_.variables());
    const double bound = simplex_.maximum(node_.scaled(), turn.work_left, needed_);
    if (!levels_.empty()) learn(levels_.back().branch, levels_.back().bound, bound);
    if (bound < needed_) return false;
    find_splits();
    if (!splits_.empty() && bound - cost_of_rounding() >= needed_) {
      try_vertex(Rounding::kDearer, turn);
      if (is_finished_ || bound < needed_) return false;
    }
    node_.narrow_by_prices(simplex_, bound - needed_);
    std::optional<Branch> branch;
    if (levels_.size() < kDeep + program_.variables()) branch = best_branch(bound, turn);
    if (!branch) {
      try_vertex(Rounding::kNearest, turn);
      if (is_finished_ || bound < needed_) return false;
      branch = halving();
    }
    if (branch) descend(*branch, true, bound);
    return branch.has_value();
  }

  void enter(const Branch& branch) {
    const Range range = node_[branch.form];
    node_.narrow(branch.form,
                 branch.is_up ? Range{branch.cut + 1, range.last} : Range{range.first, branch.cut});
  }

  void descend(const Branch& branch, bool has_other, double bound) {
    levels_.push_back({branch, has_other, bound, node_.mark()});
    enter(branch);
  }

  void backtrack() {
    while (!levels_.empty() && (!levels_.back().has_other || levels_.back().bound < needed_))
      levels_.pop_back();
    if (levels_.empty()) {
      is_finished_ = true;
      return;
    }
    Level& level = levels_.back();
    node_.undo_to(level.mark);
    level.branch = level.branch.other();
    level.has_other = false;
    enter(level.branch);
  }

  // Returns how far the bound fell. A fall past what is needed counts as one to there, and an empty node
  // teaches nothing.
  double learn(const Branch& branch, double before, double after) {
    const double fall = std::max(0.0, before - std::max(after, needed_));
    if (branch.distance > 0 && std::isfinite(fall) && std::isfinite(after))
      history_.note(branch.form, branch.is_up, fall / std::max(branch.distance, 0.05));
    return fall;
  }

  // How far the form lies above the lower end of its range, at the vertex.
  double rise_of(size_t form) const {
    return (simplex_.row_values[form] - node_.scaled().lower[form]) / program_.scalings[form].factor;
  }

  void find_splits() {
    splits_.clear();
    for (size_t form = program_.first_tally; form < program_.ranges.size(); ++form) {
      const double value = simplex_.row_values[form];
      if (!((value > node_.scaled().lower[form]) & (value < node_.scaled().upper[form]))) continue;
      const double rise = rise_of(form), part = rise - std::floor(rise);
      if (!(part > kWhole && part < 1 - kWhole)) continue;
      const auto [first, last] = node_[form];
      splits_.push_back({form, first + lattice::floor_within(rise, 0, last - first - 1), false, part});
    }
  }

  // How far the goal falls if each variable is rounded to its dearer side.
  double cost_of_rounding() const {
    double total = 0;
    for (const Branch& down : splits_) {
      if (down.form < program_.rows.size()) continue;
      const double cost =
          program_.goal[down.form - program_.rows.size()] * program_.scalings[down.form].factor;
      total += cost * (cost > 0 ? 1 - down.distance : -down.distance);
    }
    return total;
  }

  double expected_fall(const Branch& branch, double bound, size_t& probes, Turn& turn) {
    if (history_.count(branch.form, branch.is_up) >= kReliable || !probes)
      return history_.mean(branch.form, branch.is_up) * branch.distance;
    --probes;
    const size_t mark = node_.mark();
    enter(branch);
    probe_ = simplex_;
    turn.work_left -= 10 * double(program_.variables());
    const double after = probe_.maximum(node_.scaled(), turn.work_left, needed_, kStepsOfAProbe);
    node_.undo_to(mark);
    return learn(branch, bound, after);
  }

  // Splits where both halves fall furthest, with the better half first. Returns nothing if the vertex looks
  // whole.
  std::optional<Branch> best_branch(double bound, Turn& turn) {
    std::optional<Branch> best;
    double best_score = -1;
    size_t probes = kProbesOfANode;
    const double least = 1e-6 * (bound - needed_) + 1e-30;  // so that a fall of zero hides no other
    for (const Branch& down : splits_) {
      if (down.cut < node_[down.form].first || down.cut >= node_[down.form].last) continue;
      const double below = expected_fall(down, bound, probes, turn);
      const double above = expected_fall(down.other(), bound, probes, turn);
      const double score =
          std::max(below, least * down.distance) * std::max(above, least * (1 - down.distance));
      if (!(score > best_score)) continue;
      best_score = score;
      best = above < below ? down.other() : down;
    }
    return best;
  }

  // Splits the widest variable, with the vertex's half first. Returns nothing if all are fixed.
  std::optional<Branch> halving() const {
    size_t widest = program_.rows.size();
    for (size_t form = widest; form < program_.ranges.size(); ++form)
      if (node_[form].size() > node_[widest].size()) widest = form;
    const auto [first, last] = node_[widest];
    if (first == last) return {};
    return Branch{widest, first + (last - first) / 2, 2 * rise_of(widest) > double(last - first)};
  }

  void try_vertex(Rounding rounding, Turn& turn) {
    for (size_t j = 0; j < point_.size(); ++j) {
      const size_t form = program_.rows.size() + j;
      const auto [first, last] = node_[form];
      const double to_dearer = program_.goal[j] > 0 ? 1 - kWhole : kWhole;
      const double lift = rounding == Rounding::kNearest ? 0.5 : to_dearer;
      point_[j] = first + lattice::floor_within(rise_of(form) + lift, 0, last - first);
    }
    turn.work_left -= 10 * double(program_.ranges.size());
    const int64_t value = value_at(program_.objective, point_.data());
    if (value > cap_ || !program_.is_solved_by(point_.data())) return;
    std::copy_n(point_.begin(), program_.width, turn.new_points(program_.width));
    lower_cap(value - 1);
  }

  const Program& program_;
  Node node_;
  lattice::DualSimplex simplex_, probe_;
  History history_;
  std::vector<Level> levels_;   // the way to the node that is to be visited next
  std::vector<Branch> splits_;  // the lower branch of each form that is not whole at the vertex
  std::vector<int64_t> point_;
  int64_t cap_ = INT64_MAX;
  double needed_ = 0;  // the goal at the cap
  bool is_finished_;
};

}  // namespace slopes::branching
