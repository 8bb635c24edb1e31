// Canonical terms, and substitution. Nothing here recurses, so a term may have any depth.
#pragma once

#include <exception>
#include <tuple>

#include "terms/node.hpp"

namespace slopes::terms {

// A sum has passed `kMostArguments`.
struct TooManyArguments : std::exception {
  nb::object head;
  explicit TooManyArguments(PyObject* symbol) : head(nb::borrow(symbol)) {}
};

constexpr size_t kMostArguments = 1'000'000;

// Flattens and sorts the arguments, and drops units from them. `units` is a dict by head.
inline nb::object make(int kind, PyObject* head, Nodes& args, nb::handle units) {
  if (kind == kAssociative) {
    PyObject* unit = PyDict_GET_SIZE(units.ptr()) ? PyDict_GetItem(units.ptr(), head) : nullptr;
    const auto is_sum = [&](Node* term) { return term->kind == kAssociative && term->head == head; };
    if (unit || std::any_of(args.begin(), args.end(), is_sum)) {
      Nodes flat;
      flat.reserve(2 * args.size() + 8);
      for (Node* term : args) {
        if (is_sum(term)) {
          flat.insert(flat.end(), term->begin(), term->end());
          if (flat.size() > kMostArguments) throw TooManyArguments(head);
        } else if (term->object() != unit) {
          flat.push_back(term);
        }
      }
      args.swap(flat);
    }
    if (args.empty() && !unit) throw nb::value_error("an empty sum needs a unit");
    if (args.size() < 2) return nb::borrow(args.empty() ? unit : args[0]->object());
  }
  const auto in_order = [](Node* a, Node* b) { return precedes(a, b, true); };
  if (kind >= kCommutative) {
    // A long sum is mostly a few sorted runs.
    args.size() < 32 ? std::sort(args.begin(), args.end(), in_order)
                     : std::stable_sort(args.begin(), args.end(), in_order);
  }
  return table().intern(kind, head, args.data(), args.size());
}

// A map from terms to terms, which owns its values.
class TermMap {
 public:
  TermMap() = default;
  TermMap(const TermMap&) = delete;
  ~TermMap() {
    for (const Entry& entry : entries_) Py_XDECREF(reinterpret_cast<PyObject*>(entry.value));
  }

  Node* get(const Node* key) { return slot(key).value; }

  void put(const Node* key, nb::object value) {
    if (2 * ++count_ > entries_.size()) {
      std::vector<Entry> old(4 * entries_.size());
      old.swap(entries_);
      for (const Entry& entry : old) {
        if (entry.key) slot(entry.key) = entry;
      }
    }
    slot(key) = {key, node_of(value.release())};
  }

 private:
  struct Entry {
    const Node* key = nullptr;
    Node* value = nullptr;
  };

  Entry& slot(const Node* key) {
    size_t place = key->hash & (entries_.size() - 1);
    while (entries_[place].key && entries_[place].key != key) place = (place + 1) & (entries_.size() - 1);
    return entries_[place];
  }

  std::vector<Entry> entries_ = std::vector<Entry>(32);
  size_t count_ = 0;
};

// Visits each distinct subterm once, after its arguments, and from left to right.
template <class Visit>
void bottom_up(const Nodes& roots, bool skips_ground, const Visit& visit) {
  TermMap seen;
  std::vector<std::pair<Node*, size_t>> path;
  const auto enter = [&](Node* term) {
    if ((skips_ground && term->is_ground) || seen.get(term)) return;
    seen.put(term, nb::borrow(term->object())), path.emplace_back(term, 0);
  };
  for (Node* root : roots) {
    for (enter(root); !path.empty();) {
      const auto [term, next] = path.back();
      next < term->arity() ? (++path.back().second, enter(term->begin()[next]))
                           : (path.pop_back(), visit(term));
    }
  }
}

// Replaces variables all at once, or with `chase` in their values too, which must form no cycle.
class Substitution {
 public:
  Substitution(nb::handle bindings, nb::handle units, bool chase, nb::handle tick)
      : bindings_(bindings), units_(units), tick_(tick), chase_(chase) {}

  // The result lives as long as this and the root do.
  Node* apply(Node* root) {
    for (pending_.assign(1, root); !pending_.empty();) {
      Node* term = pending_.back();
      const size_t waiting = pending_.size();
      if (!image(term)) term->kind == kVariable ? replace(term) : rebuild(term);
      if (pending_.size() == waiting) pending_.pop_back();
    }
    return image(root);
  }

 private:
  static constexpr size_t kWorkBetweenTicks = 20'000;

  Node* image(Node* term) { return term->is_ground ? term : done_.get(term); }

  void replace(Node* variable) {
    PyObject* bound = PyDict_GetItem(bindings_.ptr(), variable->object());
    Node* value = bound ? table().checked(bound) : variable;
    if (bound && chase_ && !image(value)) return pending_.push_back(value);
    done_.put(variable, nb::borrow((bound && chase_ ? image(value) : value)->object()));
  }

  void rebuild(Node* term) {
    args_.clear();
    for (Node* argument : *term) {
      if (argument->kind == kVariable && !chase_ && !image(argument)) replace(argument);
      Node* known = image(argument);
      (known ? args_ : pending_).push_back(known ? known : argument);
    }
    if (args_.size() < term->arity()) return;
    const bool is_same = std::equal(args_.begin(), args_.end(), term->begin());
    done_.put(term, is_same ? nb::borrow(term->object()) : make(term->kind, term->head, args_, units_));
    if ((work_ += args_.size()) > kWorkBetweenTicks) work_ = 0, tick_();
  }

  nb::handle bindings_, units_, tick_;
  bool chase_;
  TermMap done_;
  Nodes pending_, args_;
  size_t work_ = 0;
};

// Matches a pattern that needs no choice: each of its sums that is not ground has only variables, which occur
// nowhere else. Any way of dealing out the summands will do there, and even shares keep later sums short.
inline bool match_plainly(Node* pattern, Node* subject, nb::handle bindings) {
  const auto bind = [&](Node* variable, PyObject* value) {
    PyObject* bound = PyDict_SetDefault(bindings.ptr(), variable->object(), value);
    if (!bound) throw nb::python_error();
    return bound == value;
  };
  std::vector<std::pair<Node*, Node*>> pending;
  for (;;) {
    if (pattern->is_ground || pattern->kind == kVariable) {
      if (!(pattern->is_ground ? pattern == subject : bind(pattern, subject->object()))) return false;
    } else if (pattern->head != subject->head || pattern->kind != subject->kind) {
      return false;
    } else if (const size_t takers = pattern->arity(), count = subject->arity();
               pattern->kind == kAssociative) {
      if (count < takers) return false;
      for (size_t i = 0; i < takers; ++i) {
        Node* const* first = subject->begin() + i * count / takers;
        const size_t share = (i + 1) * count / takers - i * count / takers;
        const nb::object value = share == 1 ? nb::borrow((*first)->object())
                                            : table().intern(kAssociative, subject->head, first, share);
        if (!bind(pattern->begin()[i], value.ptr())) return false;
      }
    } else {
      if (count != takers) return false;
      for (size_t i = count; i--;) pending.emplace_back(pattern->begin()[i], subject->begin()[i]);
    }
    if (pending.empty()) return true;
    std::tie(pattern, subject) = pending.back();
    pending.pop_back();
  }
}

}  // namespace slopes::terms
