// One lift: completes the generators of a monoid to those of its two halves, on which the lifted column is
// nonnegative and nonpositive. It takes the elements by rising degree, pairs each with the earlier ones of
// opposite sign (its *partners*), and adds the sums that nothing refutes (pairing.hpp). The pairing is put
// off until its sums are needed, so that it comes in batches large enough for threads.
#pragma once

#include <deque>
#include <queue>

#include "completion/pairing.hpp"

namespace slopes {

template <class T>
class Lift {
 public:
  // With `counts_found`, the elements of value 0 to `bound` belong to the final basis, and are reported.
  Lift(LiftState<T>& state, Control& control, bool counts_found, T bound)
      : state_(state),
        control_(control),
        tick_(control),

        counts_found_(counts_found),
        bound_(bound) {}

  void run() {
    const Elements<T>& elements = state_.elements;
    pairers_.emplace_back(state_, control_);
    for (uint32_t number = 0; number < elements.size(); ++number) tick_(), enqueue(number);
    while (!queue_.empty() || !near_.pairings.empty() || !far_.pairings.empty()) {
      const int64_t degree = queue_.empty() ? kNever : queue_.top().first;
      if (near_.is_due(degree)) {
        pair_all(near_);
      } else if (far_.is_due(degree)) {
        pair_all(far_);
      } else {
        // Invariant: a degree is taken only when no waiting pair has a sum of that degree or less. So it is
        // complete, and a pair's possible reducers, of at most half its degree, are all taken before its
        // test.
        for (; !queue_.empty() && queue_.top().first == degree; queue_.pop())
          tick_(4), take_element(queue_.top().second);
      }
    }
  }

 private:
  static constexpr int64_t kNever = std::numeric_limits<int64_t>::max();
  // With threads, an element's first few partners are kept apart. Its sums with the others have a higher
  // degree and can wait longer, which gathers enough work to share.
  static constexpr uint32_t kNearPartners = 32;
  static constexpr size_t kWorthThreads = 1 << 17;

  // Pairings wait until the least degree of their sums comes up.
  struct Backlog {
    std::vector<Pairing> pairings;
    int64_t due = kNever;  // the least degree of any of their sums

    bool is_due(int64_t degree) const { return !pairings.empty() && degree >= due; }
    void add(Pairing pairing, int64_t degree) {
      pairings.push_back(pairing);
      due = std::min(due, degree);
    }
  };

  void enqueue(uint32_t number) {
    queue_.emplace(state_.elements[number].degree, number);
    const T value = state_.elements.value(number);
    if (counts_found_ && value >= 0 && value <= bound_) ++control_.found;
  }

  // Schedules the element's pairs with its partners, and makes it a partner and a reducer for later ones.
  void take_element(uint32_t number) {
    const Elements<T>& elements = state_.elements;
    const T value = elements.value(number);
    // A late element is not needed as a partner, since two of them exceed the bound of 1 together. Nor is it
    // needed as a reducer, since it has more than half the degree of any sum within that bound.
    const bool is_early = elements[number].degree < kLateDegree;
    if (is_early) state_.reducers.numbers.push_back(number);
    if (value == 0) return;
    // Mirrored, the pair (p, -q) stands for (q, -p) as well. So p looks for partners, and -q is one.
    if (!state_.is_mirrored || value > 0) schedule_pairs(number, state_.sides[value > 0].numbers);
    if (!is_early || (state_.is_mirrored && value > 0)) return;
    IndexedElements& own = state_.sides[value < 0];
    own.numbers.push_back(number);
    const T *key = elements.key(number), cancelled_size = state_.cancelled_size(number);
    const size_t key_columns = elements.admitted + 2;
    own.index.add([=](size_t j) { return j < key_columns ? key[j] : cancelled_size; });
  }

  void schedule_pairs(uint32_t number, const std::vector<uint32_t>& partners) {
    const Elements<T>& elements = state_.elements;
    auto sum_degree = [&](size_t place) {
      return elements[number].degree + elements[partners[place]].degree;
    };
    const uint32_t end = partners.size();
    if (end > kBlock && control_.threads() > 1 && sum_degree(kNearPartners) > sum_degree(0) + 2 &&
        !near_is_enough_) {
      near_.add({number, 0, kNearPartners}, sum_degree(0));
      far_.add({number, kNearPartners, end}, sum_degree(kNearPartners));
    } else if (end) {
      near_.add({number, 0, end}, sum_degree(0));
    }
  }

  void pair_all(Backlog& backlog) {
    std::vector<Pairing>& pairings = backlog.pairings;
    for (IndexedElements& side : state_.sides) side.index.flush();
    size_t pairs = 0;
    for (const Pairing& pairing : pairings) pairs += pairing.end - pairing.begin + kBlock;
    if (pairs < kWorthThreads || !control_.worth_threads()) {
      for (const Pairing& pairing : pairings) {
        pairers_[0].pair(pairing);
        collect_sums(pairers_[0]);
      }
    } else {
      pair_in_threads(pairings);
    }
    if (&backlog == &near_) near_is_enough_ = pairings.size() >= 64;
    pairings.clear();
    backlog.due = kNever;
  }

  void pair_in_threads(const std::vector<Pairing>& pairings) {
    state_.index_reducers(state_.reducers.numbers.size());
    while (pairers_.size() < control_.threads()) pairers_.emplace_back(state_, control_);
    for (std::atomic<size_t> next{0}; next < pairings.size();) {
      control_.in_parallel([&](size_t thread) {
        Pairer<T>& pairer = pairers_[thread];
        // Pausing to collect keeps repeated sums from piling up.
        for (size_t i; pairer.sums.size() < 1 << 16 && (i = next++) < pairings.size();)
          pairer.pair(pairings[i]);
      });
      for (Pairer<T>& pairer : pairers_) collect_sums(pairer);
    }
  }

  void collect_sums(Pairer<T>& pairer) {
    for (const auto& [x, y] : pairer.sums) {
      tick_();
      if (!state_.elements.add_sum(x, y, tick_)) continue;
      enqueue(state_.elements.size() - 1);
      if (state_.is_mirrored && state_.elements.add_sum(x ^ 1, y ^ 1, tick_)) {
        enqueue(state_.elements.size() - 1);
        ++control_.found;
      }
    }
    pairer.sums.clear();
  }

  using DegreeAndNumber = std::pair<int64_t, uint32_t>;

  LiftState<T>& state_;
  Control& control_;
  Ticker tick_;
  bool counts_found_;
  T bound_;
  std::deque<Pairer<T>> pairers_;
  std::priority_queue<DegreeAndNumber, std::vector<DegreeAndNumber>, std::greater<DegreeAndNumber>> queue_;
  Backlog near_, far_;           // see kNearPartners
  bool near_is_enough_ = false;  // whether the near pairings alone keep the threads busy
};

}  // namespace slopes
