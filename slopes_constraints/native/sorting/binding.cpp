// The fast paths of engine/assemble.py, geometry/arrays.py and geometry/substitution.py: putting the blocks'
// bases together, sorting rows, and computing eliminated columns. An answer can have millions of rows, on
// which Python would take longer than the search did.

#include "shared/growing.hpp"
#include "shared/python.hpp"
#include "sorting/sorted_array.hpp"

namespace slopes {
namespace {

// Some of a block's solutions. Entry j of a row belongs in column `columns[j]` of the whole system.
struct Part {
  nb::ndarray<nb::ro, nb::ndim<2>, nb::c_contig> rows;
  std::vector<size_t> columns;

  // No entry is negative, so signed and unsigned arrays of one item size read alike.
  template <class Action>
  void with_entries(const Action& action) const {
    switch (rows.itemsize()) {
      case 1:
        return action(static_cast<const uint8_t*>(rows.data()));
      case 2:
        return action(static_cast<const uint16_t*>(rows.data()));
      case 4:
        return action(static_cast<const uint32_t*>(rows.data()));
      default:
        return action(static_cast<const uint64_t*>(rows.data()));
    }
  }
};

// Adds `weight` times the entry in `column` to the entry in `defined`. Terms apply in order.
struct Term {
  size_t defined, column;
  int64_t weight;
};

std::vector<Term> to_terms(nb::handle definitions) {
  std::vector<Term> terms;
  for (nb::handle definition : definitions) {
    const size_t defined = nb::cast<size_t>(definition[0]);
    for (nb::handle term : definition[1]) {
      terms.push_back({defined, nb::cast<size_t>(term[0]), to_native<int64_t>(term[1])});
    }
  }
  return terms;
}

// Writes out the unit vectors and the parts at full width, with the terms applied. Throws `Overflow` if an
// entry does not fit in T.
template <class T>
std::vector<T> expand_rows(const std::vector<Part>& parts, const std::vector<size_t>& units,
                           const std::vector<Term>& terms, size_t count, size_t width, Ticker& tick) {
  std::vector<T> rows;
  rows.reserve(count * width);
  auto add = [&](const auto* entries, const size_t* columns, size_t size) {
    tick(1 + (width + terms.size()) / 16);
    rows.resize(rows.size() + width);
    T* row = &rows[rows.size() - width];
    uint64_t used_bits = 0;
    for (size_t j = 0; j < size; ++j) used_bits |= entries[j], row[columns[j]] = T(entries[j]);
    for (const Term& term : terms) {
      const int64_t sum = (Checked<int64_t>(row[term.column]) * term.weight + int64_t(row[term.defined])).raw;
      used_bits |= sum, row[term.defined] = T(sum);
    }
    if (used_bits != T(used_bits)) overflow();
  };
  const uint8_t one = 1;
  for (const size_t& column : units) add(&one, &column, 1);
  for (const Part& part : parts) {
    const size_t size = part.columns.size();
    part.with_entries([&](const auto* entries) {
      for (size_t i = 0; i < part.rows.shape(0); ++i) add(entries + i * size, part.columns.data(), size);
    });
  }
  return rows;
}

nb::object assemble(nb::handle pairs, nb::handle unit_columns, nb::handle definitions, size_t width,
                    nb::handle python_tick, size_t threads) {
  std::vector<Part> parts;
  for (nb::handle pair : pairs) {
    parts.push_back({nb::cast<decltype(Part::rows)>(pair[0]), to_vector<size_t>(pair[1])});
  }
  const std::vector<size_t> units = to_vector<size_t>(unit_columns);
  const std::vector<Term> terms = to_terms(definitions);
  size_t count = units.size();
  for (const Part& part : parts) count += part.rows.shape(0);
  auto has_first_layout = [&](const Part& part) {
    return part.columns == parts[0].columns && part.rows.itemsize() == parts[0].rows.itemsize();
  };
  Growing<int64_t> result;
  {
    nb::gil_scoped_release released;
    Control control = ticking(python_tick, threads);
    // Parts of one layout, with nothing to add, are sorted where they lie.
    if (!parts.empty() && std::all_of(parts.begin(), parts.end(), has_first_layout) && units.empty() &&
        terms.empty()) {
      parts[0].with_entries([&](const auto* first) {
        using T = std::decay_t<decltype(*first)>;
        std::vector<RowSpan<T>> spans;
        for (const Part& part : parts)
          spans.push_back({static_cast<const T*>(part.rows.data()), part.rows.shape(0)});
        append_sorted(result, spans, parts[0].columns, width, control);
      });
    } else {
      const std::vector<size_t> columns = numbers_below(width);
      Ticker tick(control);
      try {
        const std::vector<uint16_t> rows = expand_rows<uint16_t>(parts, units, terms, count, width, tick);
        append_sorted<uint16_t>(result, {{rows.data(), count}}, columns, width, control);
      } catch (const Overflow&) {
        const std::vector<uint64_t> rows = expand_rows<uint64_t>(parts, units, terms, count, width, tick);
        append_sorted<uint64_t>(result, {{rows.data(), count}}, columns, width, control);
      }
    }
  }
  return to_array<int64_t>(std::move(result), width);
}

using Rows = nb::ndarray<const int64_t, nb::ndim<2>, nb::c_contig>;

bool is_sorted(RowSpan<int64_t> span, size_t width, Ticker tick) {
  for (const int64_t *row = span.entries + width, *end = span.entries + span.count * width; row < end;
       row += width) {
    tick();
    if (std::lexicographical_compare(row, row + width, row - width, row)) return false;
  }
  return true;
}

nb::object sort_rows(nb::list arrays, nb::handle python_tick) {
  std::vector<Rows> kept;
  std::vector<RowSpan<int64_t>> spans;
  for (nb::handle array : arrays) {
    kept.push_back(nb::cast<Rows>(array));
    spans.push_back({kept.back().data(), kept.back().shape(0)});
  }
  const size_t width = kept.at(0).shape(1);
  Growing<int64_t> result;
  bool was_sorted;
  {
    nb::gil_scoped_release released;
    Control control = ticking(python_tick, 1);
    was_sorted = spans.size() == 1 && is_sorted(spans[0], width, Ticker(control));
    if (!was_sorted) append_sorted(result, spans, numbers_below(width), width, control);
  }
  return was_sorted ? nb::object(arrays[0]) : to_array<int64_t>(std::move(result), width);
}

nb::object substitute(Rows rows, nb::handle given, nb::handle first, nb::handle definitions, size_t width,
                      nb::handle python_tick) {
  const std::vector<size_t> columns = to_vector<size_t>(given);
  const std::vector<int64_t> start = to_vector<int64_t>(first);
  const std::vector<Term> terms = to_terms(definitions);
  Growing<int64_t> result;
  {
    nb::gil_scoped_release released;
    Control control = ticking(python_tick, 1);
    Ticker tick(control);
    result.reserve(rows.shape(0) * width);
    std::vector<int64_t> row;
    for (size_t i = 0; i < rows.shape(0); ++i) {
      tick(1 + (start.size() + terms.size()) / 16);
      row = start;
      const int64_t* entries = rows.data() + i * columns.size();
      for (size_t j = 0; j < columns.size(); ++j) row[columns[j]] = entries[j];
      for (const Term& term : terms) {
        row[term.defined] = (Checked<int64_t>(row[term.column]) * term.weight + row[term.defined]).raw;
      }
      result.append(row.data(), width);
    }
  }
  return to_array<int64_t>(std::move(result), width);
}

}  // namespace

void bind_assemble(nb::module_& module) {
  module.def("assemble", assemble);
  module.def("sort_rows", sort_rows);
  module.def("substitute", substitute);
}

}  // namespace slopes
