// The product of some lists of rows, as dictionaries. Each is a copy of one that is kept up to date, which
// costs far less than entering every key.
#pragma once

#include <stdexcept>

#include "shared/python.hpp"

namespace slopes::spaces {

class Dictionaries {
 public:
  // `_core.pyi` describes the arguments, which must outlive this. It changes `current`.
  Dictionaries(nb::handle current, const nb::tuple& factors, size_t start) : current_(current) {
    for (size_t k = factors.size(); k--;) {
      const auto names = nb::cast<nb::tuple>(factors[k][0]);
      const auto values = nb::cast<nb::tuple>(factors[k][1]);
      if (!names.size() || values.size() < names.size()) throw std::invalid_argument("a factor is empty");
      const size_t rows = values.size() / names.size();
      factors_.push_back({names, values, names.size(), rows, start % rows});
      start /= rows;
      for (size_t j = 0; j < names.size(); ++j) enter(factors_.back(), j);
    }
    is_finished_ = start > 0;
  }

  nb::list take(size_t count) {
    nb::list taken;
    for (; count && !is_finished_; --count) {
      const nb::object copy = nb::steal(PyDict_Copy(current_.ptr()));
      if (!copy.is_valid() || PyList_Append(taken.ptr(), copy.ptr())) throw nb::python_error();
      is_finished_ = !step();
    }
    return taken;
  }

 private:
  struct Factor {
    nb::handle names, values;
    size_t width, rows, row;

    PyObject* at(size_t i, size_t j) const { return PyTuple_GET_ITEM(values.ptr(), i * width + j); }
  };

  void enter(const Factor& factor, size_t j) {
    PyObject* name = PyTuple_GET_ITEM(factor.names.ptr(), j);
    if (PyDict_SetItem(current_.ptr(), name, factor.at(factor.row, j))) throw nb::python_error();
  }

  // Returns whether there is a next one.
  bool step() {
    for (Factor& factor : factors_) {
      const size_t before = factor.row;
      factor.row = before + 1 < factor.rows ? before + 1 : 0;
      for (size_t j = 0; j < factor.width; ++j) {
        if (factor.at(factor.row, j) != factor.at(before, j)) enter(factor, j);
      }
      if (factor.row) return true;
    }
    return false;
  }

  nb::handle current_;
  std::vector<Factor> factors_;  // the first changes fastest
  bool is_finished_;
};

}  // namespace slopes::spaces
