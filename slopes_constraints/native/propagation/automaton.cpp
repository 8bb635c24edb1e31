// An automaton accepts the members' values. The numbers are the counts of its starts and of its finals, those
// states, and then its moves: each a state, a value and the next state. The states are counted from 0.
// It is the layered graph of Pesant (CP 2004), built anew for each run.
//
// Strength: every value has a support, in ranges that keep holes.
// Cost: the members times the moves from the states that can be reached.
#include "propagation/propagator.hpp"
#include "propagation/supports.hpp"

namespace slopes::propagation {
namespace {

class Automaton : public Propagator {
 public:
  explicit Automaton(const Source& source) : Propagator(source), layers_(members.size() + 1) {
    const std::vector<int64_t>& numbers = source.constraint.numbers;
    Graph graph;
    const auto state_at = [&](size_t at) {
      const size_t state = size_t(numbers.at(at));
      if (state >= graph.moves.size()) graph.moves.resize(state + 1);
      return uint32_t(state);
    };
    size_t at = 2;
    while (graph.starts.size() < size_t(numbers.at(0))) graph.starts.push_back(state_at(at++));
    while (graph.finals.size() < size_t(numbers.at(1))) graph.finals.push_back(state_at(at++));
    for (; at < numbers.size(); at += 3) {
      const Move move{state_at(at), state_at(at + 2), numbers[at + 1]};
      graph.moves[move.from].push_back(move);
    }
    for (auto& marks : marks_) marks.resize(graph.moves.size());
    graph_ = std::make_shared<const Graph>(std::move(graph));
  }

  bool propagate(Domains& domains) override {
    go_forward(domains);
    return go_back(domains);
  }

 private:
  struct Move {
    uint32_t from, to;
    int64_t value;
  };

  struct Graph {
    std::vector<uint32_t> starts, finals;
    std::vector<std::vector<Move>> moves;  // from each state
  };

  // Lists the moves of each member that some start leads to.
  void go_forward(Domains& domains) {
    taken_.clear();
    reached_ = graph_->starts;
    for (size_t k = 0; k < members.size(); ++k) {
      for (uint32_t state : reached_) {
        domains.work += 4 + 4 * double(graph_->moves[state].size());
        for (const Move& move : graph_->moves[state])
          if (domains.has(members[k], move.value)) taken_.push_back(&move);
      }
      layers_[k + 1] = taken_.size();
      reached_.clear();
      ++stamp_;
      for (size_t m = layers_[k]; m < layers_[k + 1]; ++m)
        if (std::exchange(marks_[0][taken_[m]->to], stamp_) != stamp_) reached_.push_back(taken_[m]->to);
    }
  }

  // Keeps the values of those that also lead to a final.
  bool go_back(Domains& domains) {
    ++stamp_;
    for (uint32_t state : graph_->finals) marks_[stamp_ % 2][state] = stamp_;
    const auto leads_on = [&](uint32_t state) { return marks_[stamp_ % 2][state] == stamp_; };
    if (std::none_of(reached_.begin(), reached_.end(), leads_on)) return false;
    domains.work += 25 * double(members.size()) + 4 * double(taken_.size());
    for (size_t k = members.size(); k-- > 0; ++stamp_) {
      Supports supports(domains, members[k]);
      for (size_t m = layers_[k]; m < layers_[k + 1]; ++m) {
        const Move& move = *taken_[m];
        // Another member on the same variable may have just taken the value away.
        if (!leads_on(move.to) || !domains.has(members[k], move.value)) continue;
        supports.add(move.value);
        marks_[(stamp_ + 1) % 2][move.from] = stamp_ + 1;
      }
      if (!supports.keep(domains)) return false;
    }
    return true;
  }

  std::shared_ptr<const Graph> graph_;
  std::vector<const Move*> taken_;
  std::vector<size_t> layers_;  // where each member's moves start in `taken_`
  std::vector<uint32_t> reached_;
  std::vector<uint64_t> marks_[2];  // for two layers: a state is marked if it has the layer's stamp
  uint64_t stamp_ = 0;
};

const Registration<Automaton> registration("automaton", kCostly, kOnChange);

}  // namespace
}  // namespace slopes::propagation
