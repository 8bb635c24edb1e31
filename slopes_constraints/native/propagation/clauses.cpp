// Each clause has a true literal. The members are the Boolean variables, in rising order. The numbers are the
// count of the clauses, their lengths, and their literals: v for variable v, and ~v for its negation.
//
// Strength: unit propagation, by two watched literals.
// Cost: for a literal that becomes false, linear in the clauses that watch it. Backtracking costs nothing.
#include "propagation/propagator.hpp"

namespace slopes::propagation {
namespace {

class Clauses : public Propagator {
 public:
  explicit Clauses(const Source& source) : Propagator(source), watchers_(2 * members.size()) {
    const std::vector<int64_t>& numbers = source.constraint.numbers;
    std::vector<Literal> clause;
    const auto count = size_t(numbers.at(0));
    for (size_t k = 1, at = 1 + count; k <= count; ++k) {
      clause.clear();
      while (clause.size() < size_t(numbers.at(k))) clause.push_back(literal_of(numbers.at(at++)));
      std::sort(clause.begin(), clause.end());
      clause.erase(std::unique(clause.begin(), clause.end()), clause.end());
      add(clause);
    }
  }

  bool propagate(Domains& domains) override {
    for (Literal unit : units_)
      if (!make_true(domains, unit)) return false;
    return !has_empty_clause_;
  }

  bool on_fixed(Domains& domains, size_t place) override {
    const Literal falsified = Literal(2 * place + !domains.range(members[place]).low);
    std::vector<Watcher>& watchers = watchers_[falsified];
    domains.work += 5 + 6 * double(watchers.size());
    for (size_t k = watchers.size(); k-- > 0;) {
      if (is_false(domains, watchers[k].other ^ 1)) continue;
      Literal* clause = &literals_[watchers[k].clause];
      if (clause[0] == falsified) std::swap(clause[0], clause[1]);
      watchers[k].other = clause[0];
      Literal* spare = clause + 2;
      while (*spare != kEnd && is_false(domains, *spare)) ++spare;
      if (*spare == kEnd) {
        if (!make_true(domains, clause[0])) return false;
        continue;
      }
      std::swap(clause[1], *spare);
      watchers_[clause[1]].push_back(watchers[k]);
      watchers[k] = watchers.back();
      watchers.pop_back();
    }
    return true;
  }

 private:
  // Twice a member's place, plus the value that makes it true.
  using Literal = uint32_t;
  static constexpr Literal kEnd = UINT32_MAX;

  struct Watcher {
    size_t clause;  // where it starts in `literals_`, with the two that are watched
    Literal other;  // one of the clause: while that is true, the clause need not be read
  };

  Literal literal_of(int64_t number) const {
    const auto is_before = [&](Term member) { return member.variable < (number < 0 ? ~number : number); };
    const auto place = std::partition_point(members.begin(), members.end(), is_before) - members.begin();
    return Literal(2 * place + (number >= 0));
  }

  void add(const std::vector<Literal>& clause) {
    has_empty_clause_ |= clause.empty();
    if (clause.size() == 1) units_.push_back(clause[0]);
    if (clause.size() < 2) return;
    watchers_[clause[0]].push_back({literals_.size(), clause[1]});
    watchers_[clause[1]].push_back({literals_.size(), clause[0]});
    literals_.insert(literals_.end(), clause.begin(), clause.end());
    literals_.push_back(kEnd);
  }

  bool is_false(const Domains& domains, Literal literal) const {
    const auto [low, high] = domains.ranges[members[literal / 2].variable];
    return low == high && low != literal % 2;
  }

  bool make_true(Domains& domains, Literal literal) const {
    return domains.keep(members[literal / 2], literal % 2, literal % 2);
  }

  std::vector<Literal> literals_, units_;
  std::vector<std::vector<Watcher>> watchers_;
  bool has_empty_clause_ = false;
};

const Registration<Clauses> registration("clauses", kCheap, kAtStart);

}  // namespace
}  // namespace slopes::propagation
