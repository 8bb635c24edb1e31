// Takes the domains, the sums and the clauses out of a serialised CpModelProto, as arrays.
#pragma once

#include <algorithm>
#include <string>

#include "cp_model/wire.hpp"
#include "shared/checked.hpp"

namespace slopes::cp_model {

using Numbers = std::vector<int64_t>;
using Term = std::pair<int64_t, int64_t>;  // a variable and its coefficient

// The numbers of the fields in cp_model.proto. Stored models fix them for good.
enum ModelField { kVariables = 2, kConstraints = 3, kAssumptions = 7 };
enum VariableField { kValues = 2 };
enum ConstraintField {
  kName = 1,
  kGuards = 2,
  kOr = 3,
  kAnd = 4,
  kLinear = 12,
  kAtMostOne = 26,
  kExactlyOne = 29
};
// A linear constraint ends in its domain, and a linear expression in its offset.
enum SumField { kReferences = 1, kCoefficients = 2, kLast = 3 };

// The lists of a linear constraint, of a linear expression, or of literals.
struct Lists {
  Numbers references, coefficients, last;

  void read(std::string_view message) {
    clear();
    wire::for_each_field(message, [&](wire::Field field) {
      if (field.number == kReferences) field.append_to(references);
      if (field.number == kCoefficients) field.append_to(coefficients);
      if (field.number == kLast) field.append_to(last);
    });
  }

  void clear() {
    references.clear();
    coefficients.clear();
    last.clear();
  }

  // Each variable once and in order, with no coefficient 0. The reference ~j stands for -x[j].
  const std::vector<Term>& terms() {
    terms_.clear();
    for (size_t k = 0; k < references.size(); ++k) {
      const Checked coefficient = coefficients.at(k);
      terms_.push_back(references[k] < 0 ? Term{~references[k], (-coefficient).raw}
                                         : Term{references[k], coefficient.raw});
    }
    std::sort(terms_.begin(), terms_.end());
    size_t count = 0;
    for (const Term& term : terms_) {
      if (count && terms_[count - 1].first == term.first) {
        terms_[count - 1].second = (Checked(terms_[count - 1].second) + term.second).raw;
      } else {
        terms_[count++] = term;
      }
      if (!terms_[count - 1].second) --count;
    }
    terms_.resize(count);
    return terms_;
  }

 private:
  std::vector<Term> terms_;
};

class Scan {
 public:
  Numbers box;                          // the least and the greatest value of each variable
  Numbers counts, terms, ends, guards;  // the rows, as `ListedRows` has them
  Numbers clause_lengths, literals;
  std::string others;                  // a model with only the other constraints
  Numbers other_indices, other_kinds;  // of those: the place in the whole model, and the number of the field
  std::string rest;                    // the model without variables and constraints

  explicit Scan(std::string_view model) {
    int64_t index = 0;
    wire::for_each_field(model, [&](wire::Field field) {
      if (field.number == kVariables) return read_variable(field.contents);
      if (field.number == kAssumptions) read_assumptions(field);
      if (field.number != kConstraints) {
        rest += field.whole;
        return;
      }
      if (const uint64_t kind = read_constraint(field.contents)) {
        others += field.whole;
        other_indices.push_back(index);
        other_kinds.push_back(int64_t(kind));
      }
      ++index;
    });
  }

 private:
  void read_variable(std::string_view message) {
    lists_.clear();
    when_.clear();
    wire::for_each_field(message, [&](wire::Field field) {
      if (field.number == kValues) field.append_to(lists_.last);
    });
    lists_.references.push_back(int64_t(box.size() / 2));
    lists_.coefficients.push_back(1);
    box.push_back(lists_.last.at(0));
    box.push_back(lists_.last.back());
    if (lists_.last.size() > 2) add_row();
  }

  void read_assumptions(wire::Field field) {
    lists_.clear();
    when_.clear();
    field.append_to(lists_.references);
    add_all_true();
  }

  // Returns 0, or else the number of a kind that is not taken.
  uint64_t read_constraint(std::string_view message) {
    wire::Field kind{};
    when_.clear();
    wire::for_each_field(message, [&](wire::Field field) {
      if (field.number == kGuards) field.append_to(when_);
      if (field.number != kGuards && field.number != kName) kind = field;
    });
    const auto is = [&](ConstraintField field) { return kind.number == field; };
    if (!is(kLinear) && !is(kOr) && !is(kAnd) && !is(kAtMostOne) && !is(kExactlyOne)) return kind.number;
    lists_.read(kind.contents);
    if (is(kLinear)) add_row();
    if (is(kOr)) add_some_true();
    if (is(kAnd)) add_all_true();
    if (is(kAtMostOne)) add_count(0, 1);
    if (is(kExactlyOne)) add_count(1, 1);
    return 0;
  }

  void add_row() {
    const std::vector<Term>& own = lists_.terms();
    for (const auto& [variable, coefficient] : own) terms.insert(terms.end(), {variable, coefficient});
    if (lists_.last.size() % 2) wire::damaged();
    ends.insert(ends.end(), lists_.last.begin(), lists_.last.end());
    for (int64_t literal : when_)
      guards.insert(guards.end(), {literal < 0 ? ~literal : literal, literal >= 0});
    counts.insert(counts.end(),
                  {int64_t(own.size()), int64_t(lists_.last.size() / 2), int64_t(when_.size())});
  }

  // As a term, ~j is 1 less than it counts as a literal.
  void add_count(int64_t least, int64_t most) {
    const Numbers& counted = lists_.references;
    const int64_t negated = std::count_if(counted.begin(), counted.end(), [](int64_t j) { return j < 0; });
    lists_.coefficients.assign(counted.size(), 1);
    lists_.last = {least - negated, most - negated};
    add_row();
  }

  // The search branches on a row that asks for one of several variables, so that is no clause.
  void add_some_true() {
    const Numbers& own = lists_.references;
    if (when_.empty() && own.size() > 2 && *std::min_element(own.begin(), own.end()) >= 0)
      return add_count(1, int64_t(own.size()));
    add_clause(own.data(), own.size());
  }

  void add_all_true() {
    for (const int64_t& literal : lists_.references) add_clause(&literal, 1);
  }

  // An enforced clause is a longer clause.
  void add_clause(const int64_t* own, size_t count) {
    clause_lengths.push_back(int64_t(count + when_.size()));
    literals.insert(literals.end(), own, own + count);
    for (int64_t literal : when_) literals.push_back(~literal);
  }

  Lists lists_;
  Numbers when_;
};

}  // namespace slopes::cp_model
