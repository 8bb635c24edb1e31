// One lift: completes the generators of a monoid to those of its two halves, in order of degree.
#pragma once

#include <deque>
#include <queue>

#include "completion_pairing.hpp"

namespace slopes {

template <class T>
class Lift {
 public:
  LiftState<T> state;

  // `counted`: the elements that are not negative belong to the final basis, if within `bound`.
  Lift(size_t admitted, Control& control, Instructions instructions, bool counted, T bound)
      : state(admitted), control_(control), instructions_(instructions), counted_(counted), bound_(bound) {}

  void run() {
    const Elements<T>& elements = state.elements;
    pairers_.emplace_back(state, control_, instructions_);
    Ticker tick(control_);
    for (uint32_t number = 0; number < elements.size(); ++number) enqueue(number);
    while (!queue_.empty() || !deferred_.empty()) {
      if (queue_.empty() || (!deferred_.empty() && queue_.top().first >= deferred_until_)) {
        pair_all(deferred_);
        continue;
      }
      // A sum has a higher degree than both its parts, so this degree is now complete.
      for (const int64_t degree = queue_.top().first; !queue_.empty() && queue_.top().first == degree;) {
        tick(4);
        take(queue_.top().second);
        queue_.pop();
      }
      pair_all(urgent_);
    }
  }

 private:
  // With threads, an element meets only its first few partners at once. Its sums with the others have
  // a higher degree and can wait, which gathers enough work to share.
  static constexpr uint32_t kUrgentPartners = 32;
  static constexpr size_t kWorthThreads = 1 << 17;

  void enqueue(uint32_t number) {
    queue_.emplace(state.elements[number].degree, number);
    const T value = state.elements.value(number);
    if (counted_ && value >= 0 && value <= bound_) ++control_.found;
  }

  void take(uint32_t number) {
    const Elements<T>& elements = state.elements;
    const T value = elements.value(number);
    // Two elements of the last kind pass the bound together, and a reducer has half their degree.
    const bool needed = elements[number].degree < kLast;
    if (needed) state.reducers.numbers.push_back(number);
    if (value == 0) return;
    const std::vector<uint32_t>& partners = state.sides[value > 0].numbers;
    Pairing pairing{number, 0, uint32_t(partners.size())};
    if (pairing.end > kBlock && control_.threads() > 1) {
      const int64_t until = elements[number].degree + elements[partners[kUrgentPartners]].degree;
      deferred_until_ = deferred_.empty() ? until : std::min(deferred_until_, until);
      if (until > elements[number].degree + elements[partners[0]].degree + 2) {
        deferred_.push_back({number, kUrgentPartners, pairing.end});
        pairing.end = kUrgentPartners;
      }
    }
    if (pairing.end) urgent_.push_back(pairing);
    if (!needed) return;
    Roster& own = state.sides[value < 0];
    own.numbers.push_back(number);
    const T *key = elements.key(number), cancelled = state.cancelled(number);
    const size_t last = elements.admitted + 2;
    own.index.add([=](size_t j) { return j < last ? key[j] : cancelled; }, last + 1);
  }

  void pair_all(std::vector<Pairing>& pairings) {
    size_t pairs = 0;
    for (const Pairing& pairing : pairings) pairs += pairing.end - pairing.begin + kBlock;
    if (pairs < kWorthThreads || !control_.worth_threads()) {
      for (const Pairing& pairing : pairings) {
        pairers_[0].pair(pairing);
        collect(pairers_[0]);
      }
    } else {
      pair_in_threads(pairings);
    }
    pairings.clear();
  }

  void pair_in_threads(const std::vector<Pairing>& pairings) {
    state.index_reducers(kLast);
    while (pairers_.size() < control_.threads()) pairers_.emplace_back(state, control_, instructions_);
    for (std::atomic<size_t> next{0}; next < pairings.size();) {
      control_.in_parallel([&](size_t thread) {
        Pairer<T>& pairer = pairers_[thread];
        // Pausing to collect keeps repeated sums from piling up.
        for (size_t i; pairer.sums.size() < 1 << 16 && (i = next++) < pairings.size();)
          pairer.pair(pairings[i]);
      });
      for (Pairer<T>& pairer : pairers_) collect(pairer);
    }
  }

  void collect(Pairer<T>& pairer) {
    for (const auto& [x, y] : pairer.sums) {
      if (state.elements.add_sum(x, y)) enqueue(state.elements.size() - 1);
    }
    pairer.sums.clear();
  }

  using Entry = std::pair<int64_t, uint32_t>;

  Control& control_;
  Instructions instructions_;
  bool counted_;
  T bound_;
  std::deque<Pairer<T>> pairers_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<Entry>> queue_;
  std::vector<Pairing> urgent_, deferred_;
  int64_t deferred_until_ = 0;
};

}  // namespace slopes
