// A whole run: streams the simplices on all threads, and reduces the candidates whenever they pile up.
//
// The simplices lie end to end on a line, each as long as its number of points. Equal pieces of that line are
// the units of work, so small simplices go together and a large one is shared.
#pragma once

#include <deque>

#include "triangulation/candidates.hpp"

namespace slopes {

template <class T>
class TriangulationRun {
 public:
  Reduction<T> reduction;

  TriangulationRun(const TriangulationPlan& plan, Control& control)
      : reduction(plan.facets, control), plan_(plan), control_(control) {}

  // Finds the basis; or, for one of several shares, candidates that together with the others' include it.
  void run(size_t share, size_t shares) {
    starts_.assign(1, 0);
    for (int64_t size : plan_.sizes) starts_.push_back(starts_.back() + size + kCostOfASimplex);
    piece_length_ = std::clamp<int128>(starts_.back() / 256, kShortestPiece, kLongestPiece);
    const uint64_t all_pieces = narrowed<int64_t>((starts_.back() + piece_length_ - 1) / piece_length_);
    const uint64_t pieces = (all_pieces + shares - 1 - share) / shares;
    while (streams_.size() < std::min<uint64_t>(control_.threads(), pieces + 1)) {
      streams_.emplace_back(plan_, control_);
    }
    for (size_t s = 0; !share && s < plan_.seeds.size(); ++s) streams_[0].add(plan_.seeds[s]);
    // Invariant: each irreducible point within the bounds is a seed, or comes from the one simplex that owns
    // it. Neither the sieve nor the reduction drops one, so after the last piece they are all present.
    std::atomic<uint64_t> next{0};
    do {
      const size_t room = std::max(kLeastRoom, 2 * reduction.points.entries()) / streams_.size();
      control_.in_parallel_if(pieces > 2, [&](size_t thread) {
        if (thread >= streams_.size()) return;
        CandidateStream<T>& stream = streams_[thread];
        // Points of degree 1 count as found at once, so a limit on their number does not wait for the
        // reduction.
        auto has_room = [&] {
          return stream.store.classes.entries() < (control_.counts_exactly() ? room / 8 : room);
        };
        for (uint64_t piece; has_room() && (piece = next++) < pieces;) {
          control_.fraction = double(piece) / double(pieces);
          stream_piece(stream, (piece * shares + share) * piece_length_);
        }
      });
      for (CandidateStream<T>& stream : streams_) reduction.points.move_from(stream.store.classes);
      control_.found = reduction.points[1].size() / plan_.dimension();
      reduction.run(next >= pieces && shares == 1);
    } while (next < pieces);
  }

 private:
  // Lengths on the line, in points. Each simplex is lengthened by the cost of setting it up.
  static constexpr int64_t kCostOfASimplex = 256, kShortestPiece = 1 << 18, kLongestPiece = 1 << 22;
  static constexpr size_t kLeastRoom = 1 << 22;  // entries of candidates between two reductions

  void stream_piece(CandidateStream<T>& stream, int128 begin) const {
    const int128 end = std::min(begin + piece_length_, starts_.back());
    size_t number = std::upper_bound(starts_.begin(), starts_.end(), begin) - starts_.begin() - 1;
    for (; starts_[number] < end; ++number) {
      const int128 start = starts_[number], length = starts_[number + 1] - start;
      stream.stream(number, uint64_t(std::max<int128>(begin - start, 0)),
                    uint64_t(std::min(end - start, length)), uint64_t(length));
    }
  }

  const TriangulationPlan& plan_;
  Control& control_;
  std::vector<int128> starts_;  // where each simplex begins on the line, and then the line's end
  int128 piece_length_ = 0;
  std::deque<CandidateStream<T>> streams_;
};

}  // namespace slopes
