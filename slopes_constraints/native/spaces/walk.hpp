// The assignments of listed values that pass some tests, depth first and in a fixed order of the variables.
// A test filters the values of its last variable as soon as the others have theirs, and keeps its answers as
// bit sets. Since the order is fixed, each test writes to a set of its own, and nothing need be undone.
// A formula with many assignments also filters its earlier variables, by bounds on what the later can do.
//
// It holds the GIL and owns no Python object, so it can close no cycle of them.
#pragma once

#include <algorithm>
#include <deque>

#include "shared/bit_sets.hpp"
#include "spaces/span.hpp"

namespace slopes::spaces {

class Walk {
 public:
  size_t found = 0, tests_made = 0;
  double step_work = 0, test_work = 0;  // nanoseconds
  bool is_finished = false;

  // `_core.pyi` describes the arguments.
  Walk(const nb::tuple& domains, const nb::tuple& rules, nb::handle tick) : tick_(tick) {
    if (!domains.size()) throw std::invalid_argument("a walk needs a variable");
    for (nb::handle domain : domains) variables_.emplace_back(nb::cast<nb::tuple>(domain));
    arguments_.resize(variables_.size());
    for (const Variable& variable : variables_) spans_.push_back(variable.span);
    for (nb::handle rule : rules) add_test(nb::cast<nb::tuple>(rule));
    choose_order();
    for (size_t k = 0; k < rules.size(); ++k) add_previews(tests_[k]);
    for (Test& test : tests_) plan(test);
    for (const Variable& variable : variables_) is_finished |= variable.values.empty();
    // A test reads what the one before it on that variable has left.
    for (Test* test : first_tests_) link(*test);
    for (size_t v : order_) {
      for (Test* test : variables_[v].tests) link(*test);
    }
  }

  Walk(const Walk&) = delete;

  const std::vector<size_t>& order() const { return order_; }

  // Appends the values of further solutions to `rows`, until it has so many or has done so much more work.
  void advance(std::vector<PyObject*>& rows, size_t most_rows, double most_work) {
    const double end = step_work + test_work + most_work;
    if (!has_begun_ && !is_finished) is_finished = !pass(first_tests_);
    has_begun_ = true;
    while (!is_finished && most_rows && step_work + test_work < end) {
      step_work += kWorkOfStep;
      tick_if_due();
      Variable& variable = variables_[order_[depth_]];
      const size_t place = variable.next_place();
      if (place == kNone) {
        variable.start = 0;
        is_finished = depth_ == 0;
        if (!is_finished) --depth_;
        continue;
      }
      variable.start = place + 1;
      assign(order_[depth_], place);
      if (!pass(variable.tests)) continue;
      if (depth_ + 1 < order_.size()) {
        ++depth_;
        continue;
      }
      if (has_raised_) raise_any_error();
      for (const Variable& each : variables_) rows.push_back(each.object());
      ++found;
      --most_rows;
    }
  }

  // The part of the tree that lies behind, if all the branches of a node are alike.
  double fraction_done() const {
    double done = 0;
    double share = 1;
    for (size_t depth = 0; depth < depth_ + 1; ++depth) {
      const Variable& variable = variables_[order_[depth]];
      size_t all = 0;
      size_t begun = 0;
      for_each_member(variable.allowed, variable.words, [&](size_t place) {
        ++all;
        begun += place < variable.start;
      });
      if (!all) break;
      share /= double(all);
      // The present node counts as one branch done at least, so that the part is positive.
      done += share * double(depth < depth_ ? begun - 1 : std::max<size_t>(begun, 1));
    }
    return done;
  }

 private:
  static constexpr size_t kNone = SIZE_MAX;
  // Words of kept answers, in a walk and for one test. They cap the memory.
  static constexpr double kMostAnswers = 1 << 23, kMostOwnAnswers = 1 << 19;
  // Assignments of a formula: with so few, bounds cost more than they save.
  static constexpr double kFewAssignments = 2000;
  // Nanoseconds.
  static constexpr double kWorkOfStep = 8, kWorkOfWord = 4, kWorkOfNode = 3, kWorkOfSpan = 8,
                          kWorkOfCall = 150;
  static constexpr double kWorkBetweenTicks = 100'000;
  static constexpr size_t kCallsBetweenTicks = 16;  // a test may be slow, and a tick is a call too

  struct Free {
    void operator()(uint64_t* words) const { std::free(words); }
  };

  struct Test {
    const Formula& formula;
    nb::handle function;
    std::vector<size_t> scope;
    std::vector<size_t> others = {};  // the scope without repeats, and once it is planned without `last`
    bool is_preview = false;          // whether the formula has further variables, which come later
    size_t last = 0;
    const uint64_t* before = nullptr;  // the values of `last` that the tests before it leave
    std::vector<uint64_t> after = {};
    // For each assignment of `others` and each word of `last`: the values asked, and those that passed.
    std::unique_ptr<uint64_t[], Free> answers = nullptr;
    bool has_raised = false;
  };

  struct Variable {
    nb::handle objects;
    std::vector<Value> values;
    Span span = Span::unknown();
    size_t words;
    std::vector<uint64_t> all;
    const uint64_t* allowed = nullptr;  // by all the tests of which it is the last
    std::vector<Test*> tests;           // those that can filter once it has a value
    size_t level = kNone;
    size_t place = 0;
    size_t start = 0;  // the first place not yet tried

    explicit Variable(const nb::tuple& domain)
        : objects(domain), words(words_for(domain.size())), all(words), allowed(all.data()) {
      values.reserve(domain.size());
      for (nb::handle object : domain) {
        insert(all.data(), values.size());
        values.push_back(Value::of(object.ptr()));
        const Span own = Span::of(values.back());
        span = values.size() == 1 ? own : span.with(own);
      }
    }
    Variable(Variable&&) = default;  // A copy would point into the original.

    PyObject* object() const { return PyTuple_GET_ITEM(objects.ptr(), place); }

    size_t next_place() const {
      uint64_t wanted = ~uint64_t(0) << start % 64;
      for (size_t w = start / 64; w < words; ++w) {
        if (const uint64_t word = allowed[w] & wanted) return 64 * w + __builtin_ctzll(word);
        wanted = ~uint64_t(0);
      }
      return kNone;
    }
  };

  void add_test(const nb::tuple& rule) {
    if (rule.size() != 3) throw std::invalid_argument("a rule is malformed");
    std::vector<size_t> scope = to_vector<size_t>(rule[0]);
    std::vector<size_t> distinct = scope;
    std::sort(distinct.begin(), distinct.end());
    distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
    if (scope.empty() || distinct.back() >= variables_.size()) throw std::invalid_argument("a bad scope");
    formulas_.emplace_back(rule[1], scope);
    tests_.push_back({formulas_.back(), rule[2], std::move(scope), std::move(distinct)});
  }

  // Next comes the variable that brings the tests nearest to their end, for the branching that it costs.
  void choose_order() {
    std::vector<double> gains(variables_.size());
    std::vector<double> costs;
    for (size_t v = 0; v < variables_.size(); ++v) {
      costs.push_back(std::log(double(variables_[v].values.size())));
      if (variables_[v].values.size() < 2) put_next(v);
    }
    while (order_.size() < variables_.size()) {
      std::fill(gains.begin(), gains.end(), 0);
      for (const Test& test : tests_) {
        double open = 0;
        for (size_t v : test.others) open += variables_[v].level == kNone;
        for (size_t v : test.others) gains[v] += open ? 1 / (open * open) : 0;
      }
      size_t best = kNone;
      for (size_t v = 0; v < variables_.size(); ++v) {
        if (variables_[v].level != kNone) continue;
        if (best == kNone || gains[v] * costs[best] > gains[best] * costs[v]) best = v;
      }
      put_next(best);
      step_work += double(tests_.size() + variables_.size());
      tick_if_due();
    }
  }

  void put_next(size_t v) {
    variables_[v].level = order_.size();
    order_.push_back(v);
  }

  void sort_by_level(std::vector<size_t>& some) const {
    std::sort(some.begin(), some.end(),
              [&](size_t a, size_t b) { return variables_[a].level < variables_[b].level; });
  }

  void add_previews(const Test& test) {
    double assignments = 1;
    for (size_t v : test.others) assignments *= double(variables_[v].values.size());
    if (assignments <= kFewAssignments || test.formula.size() == 1) return;
    std::vector<size_t> earlier = test.others;
    sort_by_level(earlier);
    earlier.pop_back();
    for (; !earlier.empty() && variables_[earlier.back()].values.size() > 1; earlier.pop_back()) {
      tests_.push_back({test.formula, {}, {}, earlier, true});
    }
  }

  void plan(Test& test) {
    std::vector<size_t>& others = test.others;
    sort_by_level(others);
    test.last = others.back();
    others.pop_back();
    test.after.resize(variables_[test.last].words);
    (others.empty() ? first_tests_ : variables_[others.back()].tests).push_back(&test);
    // Where it reads every variable so far, no assignment comes twice.
    if (others.empty() || variables_[others.back()].level < others.size()) return;
    double words = 2 * double(test.after.size());
    for (size_t v : others) words *= double(variables_[v].values.size());
    if (words > kMostOwnAnswers || kept_words_ + words > kMostAnswers) return;
    kept_words_ += words;
    // Pages that no answer reaches cost nothing. Without the memory, no answers are kept.
    test.answers.reset(static_cast<uint64_t*>(std::calloc(size_t(words), sizeof(uint64_t))));
  }

  void link(Test& test) {
    test.before = variables_[test.last].allowed;
    variables_[test.last].allowed = test.after.data();
  }

  void assign(size_t v, size_t place) {
    variables_[v].place = place;
    arguments_[v] = variables_[v].values[place];
  }

  bool pass(const std::vector<Test*>& tests) {
    for (Test* test : tests) {
      if (!filter(*test)) return false;
    }
    return true;
  }

  // Returns whether the last variable has a value left.
  bool filter(Test& test) {
    const size_t words = test.after.size();
    step_work += kWorkOfWord * double(words);
    uint64_t* kept = test.answers.get();
    if (kept) {
      size_t row = 0;
      for (size_t v : test.others) row = row * variables_[v].values.size() + variables_[v].place;
      kept += 2 * words * row;
    }
    uint64_t any = 0;
    for (size_t w = 0; w < words; ++w) {
      uint64_t unkept[2] = {0, 0};
      uint64_t& asked = kept ? kept[2 * w] : unkept[0];
      uint64_t& passed = kept ? kept[2 * w + 1] : unkept[1];
      if (const uint64_t fresh = test.before[w] & ~asked) {
        passed |= passing(test, w, fresh);
        asked |= fresh;
      }
      test.after[w] = test.before[w] & passed;
      any |= test.after[w];
    }
    return any;
  }

  uint64_t passing(Test& test, size_t w, uint64_t candidates) {
    uint64_t passed = 0;
    const size_t count = __builtin_popcountll(candidates);
    test_work += (test.is_preview ? kWorkOfSpan : kWorkOfNode) * double(test.formula.size() * count);
    if (!test.is_preview) tests_made += count;
    tick_if_due();
    if (test.is_preview) return promising(test, w, candidates);
    for_each_member(&candidates, 1, [&](size_t bit) {
      assign(test.last, 64 * w + bit);
      if (passes(test)) insert(&passed, bit);
    });
    return passed;
  }

  uint64_t promising(const Test& test, size_t w, uint64_t candidates) {
    uint64_t passed = 0;
    for (size_t v : test.others) spans_[v] = Span::of(arguments_[v]);
    for_each_member(&candidates, 1, [&](size_t bit) {
      spans_[test.last] = Span::of(variables_[test.last].values[64 * w + bit]);
      if (!span_of(test.formula.root(), spans_.data()).is_false()) insert(&passed, bit);
    });
    for (size_t v : test.others) spans_[v] = variables_[v].span;
    spans_[test.last] = variables_[test.last].span;
    return passed;
  }

  // A test that raises rules nothing out, since another may be its guard.
  bool passes(Test& test) {
    const int truth = truth_of(test);
    if (truth >= 0) return truth;
    if (!PyErr_ExceptionMatches(PyExc_Exception)) throw nb::python_error();
    PyErr_Clear();
    test.has_raised = has_raised_ = true;
    return true;
  }

  // No test refuses the assignment, so an error counts.
  void raise_any_error() {
    for (const Test& test : tests_) {
      if (test.has_raised && truth_of(test) < 0) throw nb::python_error();
    }
  }

  // Returns -1 with Python's error set if the test raises. An error of the tick is thrown.
  int truth_of(const Test& test) {
    const Value value = test.formula(arguments_.data());
    if (value.is_known()) return value.is_true();
    test_work += kWorkOfCall;
    if (++calls_ % kCallsBetweenTicks == 0) tick_();
    objects_.clear();
    for (size_t v : test.scope) objects_.push_back(variables_[v].object());
    const nb::object result =
        nb::steal(PyObject_Vectorcall(test.function.ptr(), objects_.data(), objects_.size(), nullptr));
    return result.is_valid() ? PyObject_IsTrue(result.ptr()) : -1;
  }

  void tick_if_due() {
    if (step_work + test_work < tick_due_) return;
    tick_due_ = step_work + test_work + kWorkBetweenTicks;
    tick_();
  }

  nb::handle tick_;
  std::vector<Variable> variables_;
  std::deque<Formula> formulas_;
  std::deque<Test> tests_;          // the rules in their order, and then the previews
  std::vector<Test*> first_tests_;  // those on one variable
  std::vector<size_t> order_;
  std::vector<Value> arguments_;  // each variable's present value
  std::vector<Span> spans_;       // of all its values, but during a preview
  std::vector<PyObject*> objects_;
  size_t depth_ = 0, calls_ = 0;
  double kept_words_ = 0, tick_due_ = kWorkBetweenTicks;
  bool has_begun_ = false, has_raised_ = false;
};

}  // namespace slopes::spaces
