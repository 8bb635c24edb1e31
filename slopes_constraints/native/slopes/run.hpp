// A whole Slopes run. It starts on one thread, and if it lasts, shares out its outermost slices.
//
// A thread may not know the solutions of an earlier slice that is still being swept, so some of its own may
// be reducible. Slices are therefore merged in the order they were cut, and a slice's solutions are tested
// again if its thread had not seen all the earlier ones.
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
      : plan_(plan), control_(control), main_(plan, control), seed_count_(seeds.size()) {
    for (const auto& seed : seeds) main_.known.add(seed.data(), true);
    control.found = seeds.size();
  }

  // Finds the minimal solutions from `floor` up.
  void run(const std::vector<Int>& floor) {
    root_.family = plan_.root;
    root_.origin.resize(plan_.width);
    root_.floor = floor;
    if (!main_.open_slice(root_, nullptr)) return;
    Slice<Int> slice;
    // Threads count solutions that the merge may yet drop, which must not trip a limit on their number.
    while (control_.counts_exactly() || !control_.worth_threads()) {
      if (!next_slice(slice)) return;
      main_.solve_slice(slice, &root_);
    }
    found_by_.assign(main_.known.size(), kNobody);
    control_.in_parallel([&](size_t thread) { sweep_slices(thread); });
  }

  // The solutions that are certain so far, row after row.
  Growing<Int>& rows() { return main_.known.rows; }

 private:
  static constexpr size_t kNobody = ~size_t(0);

  // The solutions that one thread found in one outermost slice.
  struct Batch {
    size_t thread;
    size_t seen;  // how many merged solutions its thread knew
    bool finished;
    std::vector<Int> rows;
  };

  bool next_slice(Slice<Int>& slice) {
    if (!main_.cut_next_slice(root_, slice)) return false;
    control_.fraction = (root_.swept - 1) / (root_.swept + root_.left);
    return true;
  }

  // A merge can be long, and the thread that reports must not sleep through it.
  void lock_while_polling(std::unique_lock<std::timed_mutex>& lock) {
    while (!lock.try_lock_for(std::chrono::milliseconds(2))) control_.poll();
  }

  // Takes slices until none is left. Before each, it imports what the other threads have had merged.
  void sweep_slices(size_t thread) {
    Ticker tick(control_);
    Sweep<Int> sweep(plan_, control_);
    Growing<Int>& rows = sweep.known.rows;
    Slice<Int> slice;
    std::vector<Int> imports;
    for (size_t imported = 0;;) {
      std::unique_lock<std::timed_mutex> lock(mutex_, std::defer_lock);
      lock_while_polling(lock);
      if (!next_slice(slice)) return;
      const size_t seeds = imported ? 0 : seed_count_;
      imports.clear();
      for (; imported < found_by_.size(); ++imported) {
        tick();
        const Int* row = main_.known.row(imported);
        if (found_by_[imported] != thread) imports.insert(imports.end(), row, row + plan_.width);
      }
      Batch& batch = unmerged_.emplace_back(Batch{thread, imported, false, {}});
      lock.unlock();
      for (size_t i = 0; i * plan_.width < imports.size(); ++i)
        tick(8), sweep.known.add(&imports[i * plan_.width], i < seeds);
      const size_t before = rows.size();
      sweep.solve_slice(slice, nullptr);
      batch.rows.assign(rows.begin() + before, rows.end());
      lock_while_polling(lock);
      batch.finished = true;
      merge_finished();
    }
  }

  // Needs the lock. Invariant: `main_` knows only minimal solutions, since a batch waits for all earlier
  // ones.
  void merge_finished() {
    Ticker tick(control_);
    for (; !unmerged_.empty() && unmerged_.front().finished; unmerged_.pop_front()) {
      const Batch& batch = unmerged_.front();
      const bool saw_all = batch.seen == found_by_.size();
      for (size_t start = 0; start < batch.rows.size(); start += plan_.width) {
        tick(main_.known.search_work());
        if (!saw_all && main_.known.find_below(&batch.rows[start])) {
          --control_.found;
        } else {
          main_.known.add(&batch.rows[start]);
          found_by_.push_back(batch.thread);
        }
      }
    }
  }

  Plan<Int>& plan_;
  Control& control_;
  Sweep<Int> main_;
  size_t seed_count_;
  Slice<Int> root_;
  std::timed_mutex mutex_;
  std::deque<Batch> unmerged_;
  std::vector<size_t> found_by_;  // the thread that found each merged solution
};

}  // namespace slopes
