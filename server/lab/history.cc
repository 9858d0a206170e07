#include "server/lab/history.h"

#include <algorithm>
#include <utility>

namespace kinelab::lab {
namespace {

constexpr size_t kLongestStretch = 64;
// What the charts and the store read as a run goes on is usually among these.
constexpr size_t kRecentPieces = 64;

}  // namespace

Piece PieceAfter(const Piece& piece, physics::Path& path) {
  physics::Outcome outcome = path.End();
  Piece next{{std::move(outcome.state), piece.start.apparatus}, std::move(outcome.contacts)};
  next.start.time_s = piece.start.time_s + path.duration_s().value_or(0);
  next.sudden = !next.contacts.empty();
  next.serial = piece.serial + 1;
  return next;
}

Piece PieceAfter(const Piece& piece) {
  return PieceAfter(piece, *PathFrom(piece.start.model(), piece.start));
}

const Piece& History::operator[](size_t index) const {
  if (index >= folded_count()) return recent_[index - folded_count()];
  const Stretch& stretch = *StretchWith(index);
  const size_t within = stretches_.front().number + index - stretch.number;
  return within == 0 ? stretch.first : Unfold(stretch)[within];
}

const Piece& History::front() const {
  return stretches_.empty() ? recent_.front() : stretches_.front().first;
}

// It is asked at every step, and should not cost the stretch that is being played its place.
double History::FirstEndsAtS() const {
  if (stretches_.empty() || stretches_.front().count == 1) return (*this)[1].start.time_s;
  if (!first_ends_s_) first_ends_s_ = PieceAfter(front()).start.time_s;
  return *first_ends_s_;
}

History History::From(size_t index) const {
  if (index >= folded_count()) {
    return History({recent_.begin() + (index - folded_count()), recent_.end()});
  }
  History rest(recent_);
  rest.stretches_.assign(StretchWith(index), stretches_.end());
  while (rest.size() > size() - index) rest.DropFirst();
  return rest;
}

void History::Add(Piece piece) {
  recent_.push_back(std::move(piece));
  for (; recent_.size() > kRecentPieces; recent_.pop_front()) {
    Piece& oldest = recent_.front();
    Stretch* last = stretches_.empty() ? nullptr : &stretches_.back();
    // A stored piece has no serial. It may have been worked out by another release.
    if (last != nullptr && last->count < kLongestStretch && !oldest.intervention &&
        IsInClosedForm(last->first.start.model(), last->first.start) && last->first.serial != 0 &&
        oldest.serial == last->first.serial + last->count) {
      ++last->count;
    } else {
      stretches_.push_back({std::move(oldest), 1, last ? last->number + last->count : 0});
    }
  }
}

void History::KeepFirst(size_t count) {
  if (count <= folded_count()) {
    stretches_.erase(StretchWith(count - 1) + 1, stretches_.end());
    const std::vector<Piece>& pieces = Unfold(stretches_.back());
    recent_.assign(pieces.begin(), pieces.end());
    stretches_.pop_back();
    unfolded_.clear();
    first_ends_s_.reset();
  }
  recent_.resize(count - folded_count());
}

void History::DropFirst() {
  first_ends_s_.reset();
  if (stretches_.empty()) return recent_.pop_front();
  Stretch& stretch = stretches_.front();
  if (stretch.count == 1) return stretches_.pop_front();
  stretch = {PieceAfter(stretch.first), stretch.count - 1, stretch.number + 1};
}

size_t History::folded_count() const {
  if (stretches_.empty()) return 0;
  return stretches_.back().number + stretches_.back().count - stretches_.front().number;
}

std::deque<History::Stretch>::const_iterator History::StretchWith(size_t index) const {
  const size_t number = stretches_.front().number + index;
  return std::ranges::upper_bound(stretches_, number, {}, &Stretch::number) - 1;
}

const std::vector<Piece>& History::Unfold(const Stretch& stretch) const {
  const uint64_t serial = stretch.first.serial;
  if (unfolded_.empty() || unfolded_.front().serial != serial || serial == 0) {
    unfolded_.assign(1, stretch.first);
  }
  while (unfolded_.size() < stretch.count) unfolded_.push_back(PieceAfter(unfolded_.back()));
  return unfolded_;
}

}  // namespace kinelab::lab
