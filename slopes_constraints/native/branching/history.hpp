// Pseudo-costs: how far the bound fell, for each unit by which a form was pushed down or up. They only guide.
#pragma once

#include <algorithm>
#include <cmath>

#include "shared/cursor.hpp"

namespace slopes::branching {

class History {
 public:
  explicit History(size_t forms) : records_(2 * forms) {}

  void note(size_t form, bool is_up, double fall) {
    Record& record = records_[2 * form + is_up];
    record.count += 1;
    record.mean += (fall - record.mean) / record.count;
  }

  double mean(size_t form, bool is_up) const { return records_[2 * form + is_up].mean; }
  double count(size_t form, bool is_up) const { return records_[2 * form + is_up].count; }

  // A cursor that takes over a part of the tree need not learn it all again.
  void write(Place& place) const {
    for (const Record& record : records_) {
      place.push_back(int64_t(record.count));
      place.push_back(record.mean > 0 ? int64_t(std::min(record.mean, kMost) * kUnits) : 0);
    }
  }

  // Returns the end of what it has read.
  const int64_t* read(const int64_t* at) {
    for (Record& record : records_) {
      record.count = double(*at++);
      record.mean = double(*at++) / kUnits;
    }
    return at;
  }

 private:
  static constexpr double kMost = 0x1p6, kUnits = 0x1p56;  // the goal has length 1, so a fall is small

  struct Record {
    double count = 0, mean = 0;
  };

  std::vector<Record> records_;
};

}  // namespace slopes::branching
