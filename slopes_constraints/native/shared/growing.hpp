// An array of plain values that grows by realloc. The system can then remap a large block instead of copying
// it, so that growing neither delays a stop nor needs the memory twice.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <cstring>
#include <new>
#include <type_traits>
#include <utility>

namespace slopes {

template <class T>
class Growing {
  // On 64-bit Linux and macOS malloc aligns to 16 bytes, although Apple's max_align_t has only 8.
  static_assert(std::is_trivially_copyable_v<T> && alignof(T) <= 16);

 public:
  using value_type = T;

  Growing() = default;
  // The system zeroes a large block page by page, as it is used.
  explicit Growing(size_t zeros)
      : data_(static_cast<T*>(std::calloc(zeros + 1, sizeof(T)))), size_(zeros), room_(zeros) {
    if (!data_) throw std::bad_alloc();
  }
  Growing(Growing&& other) noexcept { swap(other); }
  ~Growing() { std::free(data_); }

  void swap(Growing& other) noexcept {
    std::swap(data_, other.data_), std::swap(size_, other.size_), std::swap(room_, other.room_);
  }

  size_t size() const { return size_; }
  bool empty() const { return !size_; }
  T* data() const { return data_; }
  T* begin() const { return data_; }
  T* end() const { return data_ + size_; }
  T& operator[](size_t place) const { return data_[place]; }

  void clear() { size_ = 0; }

  void reserve(size_t size) {
    if (size > room_) move_to(std::max(size, 2 * room_));
  }

  // New entries are zero.
  void resize(size_t size) {
    reserve(size);
    if (size > size_) std::memset(static_cast<void*>(end()), 0, (size - size_) * sizeof(T));
    size_ = size;
  }

  // The entries must not lie in this array, which may move.
  void append(const T* entries, size_t count) { std::copy_n(entries, count, extend(count)); }

  // Appends the entries of another array, which is left empty.
  void take_from(Growing& other) {
    empty() ? swap(other) : append(other.data_, other.size_);
    other.clear();
  }

  // Returns the new entries, which have no value yet.
  T* extend(size_t count) {
    reserve(size_ + count);
    size_ += count;
    return end() - count;
  }

  void push_back(T entry) { append(&entry, 1); }

 private:
  [[gnu::noinline]] void move_to(size_t room) {
    void* block = std::realloc(static_cast<void*>(data_), room * sizeof(T));
    if (!block) throw std::bad_alloc();
    data_ = static_cast<T*>(block), room_ = room;
  }

  T* data_ = nullptr;
  size_t size_ = 0, room_ = 0;
};

}  // namespace slopes
