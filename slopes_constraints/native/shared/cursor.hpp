// What the searches for points share. A *cursor* walks part of a search tree, one short *turn* at a time, and
// calls Python only for opaque constraints. Threads, executors, limits and progress are all handled between
// turns.
//
// Work is counted in estimated nanoseconds rather than timed, so the same input always gives the same order.
#pragma once

#include <cstdint>
#include <vector>

#include "shared/growing.hpp"
#include "shared/python.hpp"

namespace slopes {

// Where a cursor stands, in integers, so that it means the same on any machine. The root's is empty.
using Place = std::vector<int64_t>;

struct Turn {
  double work_left;
  size_t entries_left;  // of output
  int64_t cap;          // the greatest value of the objective that is still wanted
  Growing<int64_t> points;

  bool is_spent() const { return work_left <= 0 || !entries_left; }

  int64_t* new_points(size_t entries) {
    entries_left -= std::min(entries, entries_left);
    work_left -= double(entries);
    return points.extend(entries);
  }
};

// Gives Python `tree.open(place)`, and the methods of the cursor that it returns.
template <class Cursor, class Tree>
void bind_cursor(nb::class_<Tree>& tree, const char* name) {
  using Array = nb::ndarray<const int64_t, nb::c_contig>;
  const auto packed = [](Place place) { return to_array<int64_t>(std::move(place), 1); };
  tree.def(
      "open",
      [](const Tree& self, nb::handle place) {
        if (place.is_none()) return new Cursor(self, Place());
        const auto array = nb::cast<Array>(place);
        return new Cursor(self, Place(array.data(), array.data() + array.size()));
      },
      nb::arg("place").none(), nb::keep_alive<0, 1>());
  nb::class_<Cursor>(tree, name)
      .def("advance",
           [](Cursor& self, double seconds, size_t entries, int64_t cap) {
             Turn turn{seconds * 1e9, entries, cap, {}};
             {
               nb::gil_scoped_release released;
               self.advance(turn);
             }
             return nb::make_tuple(to_array<int64_t>(std::move(turn.points), self.width()),
                                   seconds - turn.work_left * 1e-9);
           })
      .def("is_finished", &Cursor::is_finished)
      .def("share_left", &Cursor::share_left)
      .def("place", [packed](const Cursor& self) { return packed(self.place()); })
      .def("split", [packed](Cursor& self) {
        Place part = self.split();
        return part.empty() ? nb::none() : packed(std::move(part));
      });
}

}  // namespace slopes
