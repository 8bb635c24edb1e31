// A whole Slopes run. Its outermost slices go to the threads.
//
// A thread may not know the finds of an earlier slice that is still being swept. So slices are
// merged in the order they were cut, and their finds are then tested against what they had not seen.
#pragma once

#include <deque>
#include <mutex>
#include <vector>

#include "slopes/sweep.hpp"

namespace slopes {

template <class Int>
class SlopesRun {
 public:
  // `seeds` are known solutions; they must include the rays within the bounds.
  SlopesRun(Plan<Int>& plan, Control& control, const std::vector<std::vector<Int>>& seeds)
      : plan_(plan), control_(control), main_(plan, control), seeds_(seeds.size()) {
    for (const auto& seed : seeds) main_.known().add(seed.data(), true);
    control.found = seeds.size();
  }

  // Finds the minimal solutions from `floor` up.
  void run(const std::vector<Int>& floor) {
    root_.family = plan_.root;
    root_.origin.resize(plan_.width);
    root_.floor = floor;
    if (!main_.open(root_, nullptr)) return;
    Slice<Int> slice;
    // Threads count finds that may yet be refuted, which must not trip a limit on their number.
    while (control_.counts_exactly() || !control_.worth_threads()) {
      if (!next_slice(slice)) return;
      main_.explore(slice, &root_);
    }
    finder_.assign(main_.known().size(), kNobody);
    control_.in_parallel([&](size_t thread) { work(thread); });
  }

  // The solutions that are certain so far, row after row.
  Growing<Int>& rows() { return main_.known().rows(); }

 private:
  static constexpr size_t kNobody = ~size_t(0);

  struct Batch {
    size_t thread;
    size_t seen;  // how many merged solutions its thread knew
    bool finished;
    std::vector<Int> rows;
  };

  bool next_slice(Slice<Int>& slice) {
    if (!main_.cut(root_, slice)) return false;
    control_.fraction = (root_.swept - 1) / (root_.swept + root_.left);
    return true;
  }

  // A merge can be long, and the thread that reports must not sleep through it.
  void acquire(std::unique_lock<std::timed_mutex>& lock) {
    while (!lock.try_lock_for(std::chrono::milliseconds(2))) control_.poll();
  }

  void work(size_t thread) {
    Ticker tick(control_);
    Sweep<Int> sweep(plan_, control_);
    Growing<Int>& rows = sweep.known().rows();
    Slice<Int> slice;
    std::vector<Int> news;
    for (size_t imported = 0;;) {
      std::unique_lock<std::timed_mutex> lock(mutex_, std::defer_lock);
      acquire(lock);
      if (!next_slice(slice)) return;
      const size_t seeds = imported ? 0 : seeds_;
      news.clear();
      for (; imported < finder_.size(); ++imported) {
        tick();
        const Int* row = main_.known().row(imported);
        if (finder_[imported] != thread) news.insert(news.end(), row, row + plan_.width);
      }
      Batch& batch = waiting_.emplace_back(Batch{thread, imported, false, {}});
      lock.unlock();
      for (size_t i = 0; i * plan_.width < news.size(); ++i)
        tick(8), sweep.known().add(&news[i * plan_.width], i < seeds);
      const size_t before = rows.size();
      sweep.explore(slice, nullptr);
      batch.rows.assign(rows.begin() + before, rows.end());
      acquire(lock);
      batch.finished = true;
      merge();
    }
  }

  void merge() {
    Ticker tick(control_);
    for (; !waiting_.empty() && waiting_.front().finished; waiting_.pop_front()) {
      const Batch& batch = waiting_.front();
      const bool saw_all = batch.seen == finder_.size();
      for (size_t start = 0; start < batch.rows.size(); start += plan_.width) {
        tick(main_.known().search_work());
        if (!saw_all && main_.known().find_below(&batch.rows[start])) {
          --control_.found;
        } else {
          main_.known().add(&batch.rows[start]);
          finder_.push_back(batch.thread);
        }
      }
    }
  }

  Plan<Int>& plan_;
  Control& control_;
  Sweep<Int> main_;
  size_t seeds_;
  Slice<Int> root_;
  std::timed_mutex mutex_;
  std::deque<Batch> waiting_;
  std::vector<size_t> finder_;  // the thread that found each merged solution
};

}  // namespace slopes
