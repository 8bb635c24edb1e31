// Terms for Python. Making them and substituting into them is most of the work of rewriting.
#include "shared/python.hpp"
#include "terms/building.hpp"

// After Python.h, which the headers above include.
#include <structmember.h>

namespace slopes {
namespace {

using namespace terms;

void destroy(PyObject* self) {
  Node* node = node_of(self);
  PyTypeObject* type = Py_TYPE(self);
  if (node->args) table().remove(node);
  Py_XDECREF(node->head);
  Py_XDECREF(node->args);
  Py_XDECREF(node->text);
  type->tp_free(self);
  Py_DECREF(type);
}

PyMemberDef members[] = {{"head", T_OBJECT_EX, offsetof(Node, head), READONLY, nullptr},
                         {"args", T_OBJECT_EX, offsetof(Node, args), READONLY, nullptr},
                         {"is_ground", T_BOOL, offsetof(Node, is_ground), READONLY, nullptr},
                         {"_kind", T_INT, offsetof(Node, kind), READONLY, nullptr},
                         {"_size", T_LONGLONG, offsetof(Node, size), READONLY, nullptr},
                         {"_text", T_OBJECT, offsetof(Node, text), 0, nullptr},
                         {nullptr, 0, 0, 0, nullptr}};
PyType_Slot slots[] = {
    {Py_tp_dealloc, reinterpret_cast<void*>(destroy)}, {Py_tp_members, members}, {0, nullptr}};
PyType_Spec spec = {"slopes_constraints.native._core.TermNode", sizeof(Node), 0,
                    Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE, slots};

// The sequence keeps them alive.
Nodes to_nodes(nb::handle sequence) {
  if (!PyList_Check(sequence.ptr()) && !PyTuple_Check(sequence.ptr()))
    throw nb::type_error("expected a list or a tuple");
  Nodes nodes(size_t(PySequence_Fast_GET_SIZE(sequence.ptr())));
  for (size_t i = 0; i < nodes.size(); ++i)
    nodes[i] = table().checked(PySequence_Fast_GET_ITEM(sequence.ptr(), i));
  return nodes;
}

nb::object interned_text(nb::handle text) {
  PyObject* interned = PyUnicode_FromObject(text.ptr());
  if (!interned) throw nb::python_error();
  PyUnicode_InternInPlace(&interned);
  return nb::steal(interned);
}

nb::object make_term(int kind, nb::handle head, nb::handle args, nb::dict units) {
  Nodes nodes = to_nodes(args);
  return make(kind, interned_text(head).ptr(), nodes, units);
}

nb::list substituted(nb::handle roots, nb::dict bindings, nb::dict units, bool chase, nb::handle tick) {
  Substitution substitution(bindings, units, chase, tick);
  nb::list images;
  for (Node* root : to_nodes(roots)) images.append(nb::handle(substitution.apply(root)->object()));
  return images;
}

nb::list weighted_sums(nb::handle symbol, nb::handle parts, nb::list vectors, nb::bytes subset, size_t count,
                       nb::dict units) {
  const nb::object head = interned_text(symbol);
  std::vector<std::pair<Node*, nb::object>> chosen;
  for (size_t i = 0; i < 8 * subset.size(); ++i) {
    if (uint8_t(subset.c_str()[i / 8]) >> i % 8 & 1)
      chosen.emplace_back(table().checked(nb::object(parts[i])), vectors[i]);
  }
  nb::list sums;
  Nodes args;
  for (size_t j = 0; j < count; ++j) {
    args.clear();
    for (const auto& [part, vector] : chosen) {
      PyObject* entry = PyList_GetItem(vector.ptr(), Py_ssize_t(j));
      const size_t times = entry ? PyLong_AsSize_t(entry) : 0;
      if (PyErr_Occurred()) throw nb::python_error();
      if (times > kMostArguments - args.size()) throw TooManyArguments(head.ptr());
      args.insert(args.end(), times, part);
    }
    sums.append(make(kAssociative, head.ptr(), args, units));
  }
  return sums;
}

nb::list subterms(nb::handle roots, bool only_variables) {
  nb::list found;
  bottom_up(to_nodes(roots), only_variables, [&](Node* term) {
    if (!only_variables || term->kind == kVariable) found.append(nb::handle(term->object()));
  });
  return found;
}

bool is_canonical(nb::handle root, nb::dict kinds, nb::dict units, nb::dict arities) {
  bool holds = true;
  bottom_up({table().checked(root)}, false, [&](Node* term) {
    if (!holds || term->kind == kVariable) return;
    PyObject* declared = PyDict_GetItem(kinds.ptr(), term->head);
    holds = term->kind == (declared ? PyLong_AsLong(declared) : long(kFree));
    if (holds && term->kind == kFree) {
      PyObject* known = PyDict_SetDefault(arities.ptr(), term->head, nb::int_(term->arity()).ptr());
      if (!known) throw nb::python_error();
      holds = PyLong_AsSize_t(known) == term->arity();
    } else if (PyObject* unit = PyDict_GetItem(units.ptr(), term->head)) {
      holds = holds && std::find(term->begin(), term->end(), node_of(unit)) == term->end();
    }
  });
  return holds;
}

}  // namespace

void bind_terms(nb::module_& module) {
  const nb::object node_class = nb::steal(PyType_FromSpec(&spec));
  if (!node_class.is_valid()) throw nb::python_error();
  module.attr("TermNode") = node_class;
  nb::register_exception_translator([](const std::exception_ptr& error, void*) {
    try {
      std::rethrow_exception(error);
    } catch (const TooManyArguments& sum) {
      const nb::object stop =
          nb::handle(reinterpret_cast<PyObject*>(table().term_class)).attr("_too_long")(sum.head);
      PyErr_SetObject(stop.type().ptr(), stop.ptr());
    }
  });
  module.def("use_term_class", [](nb::type_object given) {
    table().term_class = reinterpret_cast<PyTypeObject*>(given.release().ptr());
  });
  module.def("make_term", make_term);
  module.def("substituted", substituted);
  module.def("weighted_sums", weighted_sums);
  module.def("subterms", subterms);
  module.def("is_canonical", is_canonical);
  module.def("term_precedes", [](nb::handle a, nb::handle b) {
    return precedes(table().checked(a), table().checked(b), false);
  });
  module.def("match_plainly", [](nb::handle pattern, nb::handle subject, nb::dict bindings) {
    return match_plainly(table().checked(pattern), table().checked(subject), bindings);
  });
}

}  // namespace slopes
