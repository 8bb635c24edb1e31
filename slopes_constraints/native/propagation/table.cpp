// The members' values are one of some rows, or none of them. The numbers are the rows, one after the other.
// It is the compact table of Demeulenaere and others (CP 2016): a bit set of the rows that are still
// possible. The rows of each value are kept sparse, so that a column of many values takes no quadratic
// memory.
//
// Strength: every value has a support, in ranges that keep holes.
// Cost: linear in the values that are left, and in the words of the rows of those that go.
#include <numeric>

#include "propagation/propagator.hpp"
#include "propagation/supports.hpp"
#include "shared/bit_sets.hpp"

namespace slopes::propagation {
namespace {

class LiveRows : public Propagator {
 public:
  explicit LiveRows(const Source& source) : Propagator(source), columns_(members.size()) {
    const std::vector<int64_t>& numbers = source.constraint.numbers;
    const size_t width = members.size();
    std::vector<const int64_t*> rows;
    for (size_t at = 0; at + width <= numbers.size(); at += width) rows.push_back(&numbers[at]);
    std::sort(rows.begin(), rows.end(),
              [=](auto a, auto b) { return std::lexicographical_compare(a, a + width, b, b + width); });
    rows.erase(
        std::unique(rows.begin(), rows.end(), [=](auto a, auto b) { return std::equal(a, a + width, b); }),
        rows.end());
    live_.assign(words_for(rows.size()), ~uint64_t(0));
    for (size_t c = 0; c < width; ++c) index_column(rows, c);
  }

 protected:
  struct Word {
    size_t place;
    uint64_t rows;
  };

  // Its rows are the words from `first` to before `end`. The one at `lucky` had a live row when last asked.
  struct Value {
    int64_t value;
    size_t first, end, lucky;
  };

  // The first `count` values may still have a live row.
  struct Column {
    std::vector<Value> values;
    uint64_t count = 0;
  };

  // Drops the values of a column that fail the test.
  template <class Test>
  void filter(Domains& domains, Column& column, const Test& stays) {
    uint64_t count = column.count;
    domains.work += 10 + 4 * double(count);
    for (size_t k = count; k-- > 0;)
      if (!stays(column.values[k])) std::swap(column.values[k], column.values[--count]);
    if (count != column.count) domains.assign(column.count, count);
  }

  void drop_impossible_rows(Domains& domains) {
    for (size_t c = 0; c < members.size(); ++c) {
      filter(domains, columns_[c], [&](const Value& each) {
        if (domains.has(members[c], each.value)) return true;
        domains.work += 3 * double(each.end - each.first);
        for (size_t w = each.first; w < each.end; ++w) {
          const auto [place, rows] = (*words_)[w];
          if (live_[place] & rows) domains.assign(live_[place], live_[place] & ~rows);
        }
        return false;
      });
    }
  }

  uint64_t live_in(size_t w) const { return live_[(*words_)[w].place] & (*words_)[w].rows; }

  std::vector<Column> columns_;

 private:
  void index_column(const std::vector<const int64_t*>& rows, size_t c) {
    std::vector<size_t> order(rows.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) { return rows[a][c] < rows[b][c]; });
    std::vector<Value>& values = columns_[c].values;
    std::vector<Word>& words = *words_;
    for (size_t r : order) {
      const bool is_new = values.empty() || values.back().value != rows[r][c];
      if (is_new) values.push_back({rows[r][c], words.size(), 0, words.size()});
      if (is_new || words.back().place != r / 64) words.push_back({r / 64, 0});
      words.back().rows |= uint64_t(1) << r % 64;
      values.back().end = words.size();
    }
    columns_[c].count = values.size();
  }

  std::vector<uint64_t> live_;
  std::shared_ptr<std::vector<Word>> words_ = std::make_shared<std::vector<Word>>();
};

class AllowedRows : public LiveRows {
 public:
  using LiveRows::LiveRows;

  bool propagate(Domains& domains) override {
    drop_impossible_rows(domains);
    for (size_t c = 0; c < members.size(); ++c) {
      Supports supports(domains, members[c]);
      filter(domains, columns_[c], [&](Value& each) {
        if (!has_live_row(domains, each)) return false;
        // Another member on the same variable may have just taken it away.
        if (domains.has(members[c], each.value)) supports.add(each.value);
        return true;
      });
      if (!supports.keep(domains)) return false;
    }
    return true;
  }

 private:
  bool has_live_row(Domains& domains, Value& each) const {
    if (live_in(each.lucky)) return true;
    domains.work += double(each.end - each.first);
    for (size_t w = each.first; w < each.end; ++w) {
      if (!live_in(w)) continue;
      each.lucky = w;
      return true;
    }
    return false;
  }
};

class ForbiddenRows : public LiveRows {
 public:
  using LiveRows::LiveRows;

  // A value goes if it has a live row for every choice of the other members' values.
  bool propagate(Domains& domains) override {
    drop_impossible_rows(domains);
    sizes_.clear();
    for (const Term& member : members) sizes_.push_back(domains.size(member.variable));
    for (size_t c = 0; c < members.size(); ++c) {
      int128 choices = 1;
      for (size_t other = 0; other < members.size() && choices < Network::kLargest; ++other)
        if (other != c) choices *= sizes_[other];
      for (size_t k = 0; k < columns_[c].count; ++k) {
        const Value& each = columns_[c].values[k];
        if (choices > int128(64 * (each.end - each.first))) continue;
        int64_t rows = 0;
        for (size_t w = each.first; w < each.end; ++w) rows += __builtin_popcountll(live_in(w));
        domains.work += 5 + 3 * double(each.end - each.first);
        if (rows == choices && !domains.remove(members[c], each.value)) return false;
      }
    }
    return true;
  }

 private:
  std::vector<int64_t> sizes_;
};

const Registration<AllowedRows> allowed("table", kCostly, kOnChange);
const Registration<ForbiddenRows> forbidden("forbidden_table", kCostly, kOnChange);

}  // namespace
}  // namespace slopes::propagation
