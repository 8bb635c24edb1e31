// A constraint that can only be asked: the condition is an `Opaque` of the Python side. Its copies share what
// they have asked, so a network that has one is for one thread.
//
// Strength: forward checking. With one variable left, that loses the values that the test refuses.
// Cost: a call of Python for each of those values, unless the answer was kept.
#include "propagation/propagator.hpp"

namespace slopes::propagation {
namespace {

// It owns no Python object, so it can close no cycle of them.
class Opaque : public Propagator {
 public:
  explicit Opaque(const Source& source)
      : Propagator(source),
        condition_(source.condition),
        test_(condition_.attr("test")),
        unassigned_(condition_.attr("UNASSIGNED")),
        tick_(source.tick),
        is_partial_(nb::cast<bool>(condition_.attr("is_partial"))) {
    double assignments = 1;
    const nb::object decoders = condition_.attr("decoders");
    for (const Term& member : members) {
      const Variable& variable = source.network.variables[member.variable];
      const size_t size = size_t(variable.range.high - variable.range.low + 1);
      arguments_.push_back({0, variable.range.low, size, variable.words > 0, decoders[arguments_.size()]});
      assignments *= double(size);
    }
    // With every variable in its scope, no assignment comes twice.
    const bool may_repeat = members.size() < source.network.variables.size();
    if (may_repeat && assignments * double(source.of_this_kind) <= kMostAnswers &&
        assignments <= kMostOwnAnswers)
      assignments_ = size_t(assignments);
  }

  bool propagate(Domains& domains) override {
    const size_t size = members.size();
    size_t unfixed = 0, last = 0;
    for (size_t i = 0; i < size; ++i) {
      const auto [low, high] = domains.ranges[members[i].variable];
      arguments_[i].value = low == high ? low : kUnfixed;
      if (low == high) continue;
      ++unfixed;
      last = i;
    }
    if (unfixed == size) return true;
    domains.work += 15 + 2 * double(size);
    if (!unfixed) return ask(domains);
    if (is_partial_) {
      domains.work += kWorkOfPartialCall;
      if (!call()) return false;
    }
    if (unfixed > 1 || !arguments_[last].keeps_holes) return true;
    const uint32_t v = members[last].variable;
    for (auto [value, high] = domains.ranges[v]; value <= high; ++value) {
      if (!domains.has(v, value)) continue;
      arguments_[last].value = value;
      if (!ask(domains) && !domains.remove(v, value)) return false;
    }
    return true;
  }

 private:
  static constexpr int64_t kUnfixed = INT64_MIN;
  // Bytes of kept answers, in a network and for one constraint. They cap the memory.
  static constexpr double kMostAnswers = 1 << 26, kMostOwnAnswers = 1 << 20;
  // Nanoseconds. A partial test goes through the host's own constraint object.
  static constexpr double kWorkOfCall = 200, kWorkOfPartialCall = 1500;
  static constexpr size_t kCallsBetweenTicks = 16;  // a test may be slow, and a tick is a call too

  struct Argument {
    int64_t value, low;
    size_t size;  // of the variable's first range, which starts at `low`
    bool keeps_holes;
    nb::handle decoder;
  };

  struct Asked {
    std::vector<uint8_t> answers;  // 0 for an assignment that was not asked, or else 1 plus the answer
    size_t calls = 0;
  };

  bool ask(Domains& domains) {
    uint8_t unkept = 0, *answer = &unkept;
    if (assignments_) {
      size_t place = 0;
      for (const Argument& each : arguments_) place = place * each.size + size_t(each.value - each.low);
      if (asked_->answers.empty()) asked_->answers.resize(assignments_);
      answer = &asked_->answers[place];
    }
    domains.work += *answer ? 6 : is_partial_ ? kWorkOfPartialCall : kWorkOfCall;
    if (!*answer) *answer = 1 + call();
    return *answer == 2;
  }

  bool call() {
    nb::gil_scoped_acquire gil;
    if (++asked_->calls % kCallsBetweenTicks == 0) tick_();
    const nb::object tuple = nb::steal(PyTuple_New(Py_ssize_t(arguments_.size())));
    if (!tuple.is_valid()) throw nb::python_error();
    Py_ssize_t place = 0;
    for (const Argument& each : arguments_) {
      nb::object value = each.value == kUnfixed ? nb::borrow(unassigned_) : nb::int_(each.value);
      if (each.value != kUnfixed && !each.decoder.is_none())
        value = nb::borrow(PyDict_GetItem(each.decoder.ptr(), value.ptr()));
      if (!value.is_valid()) return false;  // a hole in the domain
      PyTuple_SET_ITEM(tuple.ptr(), place++, value.release().ptr());
    }
    const nb::object result = nb::steal(PyObject_Call(test_.ptr(), tuple.ptr(), nullptr));
    const int truth = result.is_valid() ? PyObject_IsTrue(result.ptr()) : -1;
    if (truth >= 0) return truth;
    if (!PyErr_ExceptionMatches(PyExc_Exception)) throw nb::python_error();
    PyErr_Clear();
    condition_.attr("raised").attr("add")(condition_.attr("number"));
    return true;
  }

  nb::handle condition_, test_, unassigned_, tick_;
  bool is_partial_;
  std::vector<Argument> arguments_;
  size_t assignments_ = 0;  // or 0 if the answers are not kept
  std::shared_ptr<Asked> asked_ = std::make_shared<Asked>();
};

const Registration<Opaque> registration("opaque", kCallsPython, kOnFixed);

}  // namespace
}  // namespace slopes::propagation
