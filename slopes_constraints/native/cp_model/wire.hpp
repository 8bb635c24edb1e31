// Goes through the fields of a serialised protobuf message. The library would make a Python object for each
// list of each constraint, which takes longer than CP-SAT does to solve a small model.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string_view>
#include <vector>

namespace slopes::wire {

[[noreturn]] inline void damaged() {
  throw std::invalid_argument("the model's bytes are no protobuf message");
}

inline uint64_t take_varint(std::string_view& bytes) {
  uint64_t value = 0;
  for (unsigned shift = 0; shift < 64 && !bytes.empty(); shift += 7) {
    const auto byte = uint8_t(bytes.front());
    bytes.remove_prefix(1);
    value |= uint64_t(byte & 127) << shift;
    if (byte < 128) return value;
  }
  damaged();
}

struct Field {
  uint64_t number;
  std::string_view contents;  // a message, a text, or one or more integers
  std::string_view whole;     // with its tag and its length

  // Signed integers of either width are stored in 64 bits.
  void append_to(std::vector<int64_t>& numbers) const {
    for (std::string_view rest = contents; !rest.empty();) numbers.push_back(int64_t(take_varint(rest)));
  }
};

template <class Visit>
void for_each_field(std::string_view bytes, const Visit& visit) {
  enum Type { kVarint = 0, kEightBytes = 1, kCounted = 2, kFourBytes = 5 };
  while (!bytes.empty()) {
    const std::string_view start = bytes;
    const uint64_t tag = take_varint(bytes);
    uint64_t size = 0;
    switch (tag % 8) {
      case kVarint: {
        std::string_view after = bytes;
        take_varint(after);
        size = bytes.size() - after.size();
        break;
      }
      case kEightBytes:
        size = 8;
        break;
      case kCounted:
        size = take_varint(bytes);
        break;
      case kFourBytes:
        size = 4;
        break;
      default:
        damaged();
    }
    if (size > bytes.size()) damaged();
    const std::string_view contents = bytes.substr(0, size);
    bytes.remove_prefix(size);
    visit(Field{tag / 8, contents, start.substr(0, start.size() - bytes.size())});
  }
}

}  // namespace slopes::wire
