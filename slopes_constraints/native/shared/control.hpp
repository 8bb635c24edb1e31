// Stopping, progress and threads, shared by all the native loops. A loop counts its work on a `Ticker`, which
// now and then polls the run's `Control`. That reports to Python, which stops the run by raising an
// exception: at a limit, say, or on Ctrl-C.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#include "shared/instructions.hpp"

namespace slopes {

// Unwinds a thread because another has failed. It never leaves `Control::in_parallel`.
struct Stopped : std::exception {};

// One run. `report` is called now and then on the thread that started it, and stops the run by throwing.
class Control {
 public:
  using Clock = std::chrono::steady_clock;
  // Takes the solutions so far and the fraction done, and returns the seconds until it is due again.
  using Report = std::function<double(size_t, double)>;

  std::atomic<size_t> found{0};      // solutions so far
  std::atomic<double> fraction{-1};  // negative where unknown
  const Instructions instructions;   // the best that the processor has, unless a test asks for less

  Control(Report report, size_t threads, size_t max_found, Instructions widest = Instructions::kAvx512)
      : instructions(std::min(widest, best_instructions())),
        report_(std::move(report)),
        threads_(threads),
        max_found_(max_found) {}

  size_t threads() const { return threads_; }
  // Whether the number of solutions is limited, so that `found` must not count any that may yet be dropped.
  bool counts_exactly() const { return max_found_ < size_t(PTRDIFF_MAX); }

  // Starting threads costs more than a short run gains from them.
  bool worth_threads() const { return threads_ > 1 && Clock::now() - start_ > kSerialTime; }

  // Throws if the run must stop. On the thread that started the run, it also reports if that is due.
  void poll() {
    if (stop_.load(std::memory_order_relaxed)) throw Stopped();
    if (std::this_thread::get_id() != owner_) {
      // A report may pause the run while another method takes its turn (runs/race.py).
      if (reporting_.load(std::memory_order_relaxed)) std::lock_guard<std::mutex> wait(report_mutex_);
      return;
    }
    if (Clock::now() < due_ && found <= max_found_) return;
    std::lock_guard<std::mutex> lock(report_mutex_);
    reporting_ = true;
    const std::chrono::duration<double> pause(report_(found, fraction));
    reporting_ = false;
    due_ = Clock::now() + std::chrono::duration_cast<Clock::duration>(pause);
  }

  // Runs work(0) here and work(1), work(2), ... on other threads, and rethrows the first failure.
  // The system may refuse a thread, so the calls must draw their tasks from a common supply.
  void in_parallel(const std::function<void(size_t)>& work) {
    std::mutex mutex;
    std::condition_variable finished;
    std::exception_ptr failure;
    size_t done = 0;
    auto guarded = [&](const auto& action) {
      try {
        action();
      } catch (...) {
        std::lock_guard<std::mutex> lock(mutex);
        if (!failure) failure = std::current_exception();
        stop_ = true;
      }
    };
    std::vector<std::thread> helpers;
    guarded([&] {
      try {
        for (size_t id = 1; id < threads_; ++id) {
          helpers.emplace_back([&, id] {
            // The runtime allocates a thread's exception state on first use, and aborts if it cannot.
            [[maybe_unused]] volatile int pending = std::uncaught_exceptions();
            guarded([&] { work(id); });
            std::lock_guard<std::mutex> lock(mutex);
            ++done;
            finished.notify_one();
          });
        }
        // A refused thread leaves its tasks to the others.
      } catch (const std::system_error&) {
      }
      work(0);
      for (;; poll()) {
        std::unique_lock<std::mutex> lock(mutex);
        if (finished.wait_for(lock, kSerialTime, [&] { return done == helpers.size(); })) break;
      }
    });
    for (std::thread& helper : helpers) helper.join();
    if (failure) std::rethrow_exception(failure);
  }

  template <class Work>
  void in_parallel_if(bool worthwhile, const Work& work) {
    // Even on one thread, work(0) finishes all the tasks, as they come from a common supply.
    worthwhile&& threads_ > 1 ? in_parallel(work) : work(0);
  }

 private:
  static constexpr std::chrono::milliseconds kSerialTime{2};

  Report report_;
  size_t threads_, max_found_;
  std::atomic<bool> stop_{false}, reporting_{false};
  std::mutex report_mutex_;
  std::thread::id owner_ = std::this_thread::get_id();
  Clock::time_point start_ = Clock::now(), due_ = start_ + kSerialTime;
};

// One thread's count of work, so that the clock is read only once in `kBetweenPolls` units of it.
class Ticker {
 public:
  explicit Ticker(Control& control) : control_(&control) {}

  void operator()(size_t work = 1) {
    if ((work_ += work) >= kBetweenPolls) poll();
  }

 private:
  static constexpr size_t kBetweenPolls = 2048;

  [[gnu::noinline]] void poll() {
    work_ = 0;
    control_->poll();
  }

  Control* control_;
  size_t work_ = 0;
};

}  // namespace slopes
