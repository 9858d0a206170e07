#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <optional>
#include <utility>
#include <vector>

#include "server/lab/apparatus.h"

namespace kinelab::lab {

// A run from one event to the next.
struct Piece {
  State start;
  std::vector<physics::Contact> contacts;  // At its start.
  bool sudden = false;
  bool intervention = false;
  // Rises from piece to piece, and is never used again in a run. 0 in a run that was stored.
  uint64_t serial = 0;
};

// What follows on `piece` if nobody intervenes. `path` is the piece's own, and must have an end.
Piece PieceAfter(const Piece& piece, physics::Path& path);
Piece PieceAfter(const Piece& piece);

// The pieces of a run, in order. Of the older ones that follow by themselves in closed form it
// holds only one in 64, and works the others out again when they are asked for. So balls that are
// left rattling all day take next to no memory. One thread may use it at a time, even to read.
class History {
 public:
  // There is at least one piece, now and always.
  explicit History(std::deque<Piece> pieces) : recent_(std::move(pieces)) {}

  size_t size() const { return folded_count() + recent_.size(); }
  // References are valid until the next call of this, or the next change.
  const Piece& operator[](size_t index) const;
  const Piece& front() const;
  const Piece& back() const { return recent_.back(); }
  // When the second piece starts. There must be one.
  double FirstEndsAtS() const;
  // How many pieces from the front are `early`, given that no early one follows another kind.
  template <typename IsEarly>
  size_t CountEarly(const IsEarly& early) const;
  // A copy of the pieces from `index` on, which unfolds at most one stretch.
  History From(size_t index) const;
  // The pieces that take memory.
  size_t held_count() const { return stretches_.size() + recent_.size(); }

  // One that is no intervention must be the PieceAfter the last.
  void Add(Piece piece);
  void ReplaceLast(Piece intervention) { recent_.back() = std::move(intervention); }
  void KeepFirst(size_t count);
  void DropFirst();

 private:
  // A piece, and those that follow on it by themselves.
  struct Stretch {
    Piece first;
    size_t count;
    size_t number;  // Of `first`, counting the pieces that were dropped too.
  };

  size_t folded_count() const;
  std::deque<Stretch>::const_iterator StretchWith(size_t index) const;
  const std::vector<Piece>& Unfold(const Stretch& stretch) const;

  std::deque<Stretch> stretches_;
  std::deque<Piece> recent_;
  mutable std::optional<double> first_ends_s_;  // While the first piece is folded.
  mutable std::vector<Piece> unfolded_;         // The stretch that was last looked into.
};

template <typename IsEarly>
size_t History::CountEarly(const IsEarly& early) const {
  if (early(recent_.front())) {
    return folded_count() + (std::ranges::partition_point(recent_, early) - recent_.begin());
  }
  const auto later = std::ranges::partition_point(stretches_, early, &Stretch::first);
  if (later == stretches_.begin()) return 0;
  const Stretch& stretch = *(later - 1);
  const std::vector<Piece>& pieces = Unfold(stretch);
  return stretch.number - stretches_.front().number +
         (std::ranges::partition_point(pieces, early) - pieces.begin());
}

}  // namespace kinelab::lab
