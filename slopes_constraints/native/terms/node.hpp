// The fields of a term, and the table that keeps equal terms one object. unification/terms.py adds the
// methods.
//
// Everything here needs the GIL. The table owns no term: each takes itself out as it dies.
#pragma once

#include <nanobind/nanobind.h>

#include <algorithm>
#include <cstdint>
#include <vector>

namespace slopes::terms {

namespace nb = nanobind;

enum Kind : int { kVariable, kFree, kCommutative, kAssociative };

struct Node {
  PyObject ob_base;
  PyObject *head, *args, *text;  // `head` is interned, so equal heads are one object too
  Node* next;                    // in its bucket of the table
  uint64_t hash;
  long long size;  // the number of symbols, up to `kLargestSize`
  int kind;
  char is_ground;

  static constexpr long long kLargestSize = 1LL << 61;

  size_t arity() const { return size_t(PyTuple_GET_SIZE(args)); }
  Node* const* begin() const { return reinterpret_cast<Node* const*>(&PyTuple_GET_ITEM(args, 0)); }
  Node* const* end() const { return begin() + arity(); }
  PyObject* object() { return &ob_base; }
};

using Nodes = std::vector<Node*>;

inline Node* node_of(nb::handle term) { return reinterpret_cast<Node*>(term.ptr()); }

class TermTable {
 public:
  PyTypeObject* term_class = nullptr;

  Node* checked(nb::handle term) const {
    if (Py_TYPE(term.ptr()) != term_class) throw nb::type_error("expected a Term");
    return node_of(term);
  }

  // The arguments must be canonical already.
  nb::object intern(int kind, PyObject* head, Node* const* args, size_t count) {
    uint64_t hash = uint64_t(kind) + reinterpret_cast<uintptr_t>(head) * kMixer;
    for (size_t i = 0; i < count; ++i)
      hash = ((hash ^ hash >> 32) + reinterpret_cast<uintptr_t>(args[i])) * kMixer;
    hash ^= hash >> 32;
    if (Node* found = find(hash, kind, head, args, count)) return nb::borrow(found->object());
    nb::object tuple = nb::steal(PyTuple_New(Py_ssize_t(count)));
    nb::object term = nb::steal(tuple.is_valid() ? term_class->tp_alloc(term_class, 0) : nullptr);
    if (!term.is_valid()) throw nb::python_error();
    // An allocation can run the collector, and so any code.
    if (Node* found = find(hash, kind, head, args, count)) return nb::borrow(found->object());
    if (count_ >= buckets_.size()) grow();
    Node* node = node_of(term);
    node->size = 1, node->is_ground = kind != kVariable, node->kind = kind, node->hash = hash;
    for (size_t i = 0; i < count; ++i) {
      node->size = std::min(node->size + args[i]->size, Node::kLargestSize),
      node->is_ground &= args[i]->is_ground;
      PyTuple_SET_ITEM(tuple.ptr(), Py_ssize_t(i), Py_NewRef(args[i]->object()));
    }
    // Terms form no cycles, so the collector need not visit them.
    if (count) PyObject_GC_UnTrack(tuple.ptr());
    if (PyType_IS_GC(term_class)) PyObject_GC_UnTrack(term.ptr());
    node->head = Py_NewRef(head), node->args = tuple.release().ptr();
    link(node), ++count_;
    return term;
  }

  void remove(Node* node) {
    Node** place = &bucket(node->hash);
    while (*place != node) place = &(*place)->next;
    *place = node->next, --count_;
  }

 private:
  static constexpr uint64_t kMixer = 0x9E3779B97F4A7C15;

  Node*& bucket(uint64_t hash) { return buckets_[hash & (buckets_.size() - 1)]; }
  void link(Node* node) { node->next = bucket(node->hash), bucket(node->hash) = node; }

  // Python can put off the death of a deep term, so one without references may still be here.
  Node* find(uint64_t hash, int kind, PyObject* head, Node* const* args, size_t count) {
    for (Node* node = bucket(hash); node; node = node->next) {
      const bool may_be =
          node->hash == hash && node->head == head && node->kind == kind && node->arity() == count;
      if (may_be && Py_REFCNT(node->object()) > 0 && std::equal(args, args + count, node->begin()))
        return node;
    }
    return nullptr;
  }

  void grow() {
    Nodes old(2 * buckets_.size());
    old.swap(buckets_);
    for (Node* node : old) {
      for (Node* next; node; node = next) next = node->next, link(node);
    }
  }

  Nodes buckets_ = Nodes(1024);
  size_t count_ = 0;
};

// It is never destroyed, since terms can outlive the statics of a process.
inline TermTable& table() {
  static TermTable* const only = new TermTable;
  return *only;
}

// Compares size, then variable before symbol, then the head's length, so that X2 stands before X10, then the
// head.
inline int compare_roots(const Node* a, const Node* b) {
  if (a->size != b->size) return a->size < b->size ? -1 : 1;
  if ((a->kind == kVariable) != (b->kind == kVariable)) return a->kind == kVariable ? -1 : 1;
  if (a->head == b->head) return a->kind - b->kind;
  const Py_ssize_t longer = PyUnicode_GET_LENGTH(a->head) - PyUnicode_GET_LENGTH(b->head);
  return longer ? (longer < 0 ? -1 : 1) : PyUnicode_Compare(a->head, b->head);
}

// A total order. The number of arguments comes before the arguments themselves, but at the root of summands.
inline bool precedes(const Node* a, const Node* b, bool as_summands) {
  for (bool counts_first = !as_summands; a != b; counts_first = true) {
    if (const int order = compare_roots(a, b)) return order < 0;
    const auto [ours, theirs] = std::mismatch(a->begin(), a->end(), b->begin(), b->end());
    if (ours == a->end() || theirs == b->end() || (counts_first && a->arity() != b->arity()))
      return a->arity() < b->arity();
    a = *ours, b = *theirs;
  }
  return false;
}

}  // namespace slopes::terms
