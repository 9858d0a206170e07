#include "server/lab/timeline.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace kinelab::lab {
namespace {

constexpr int kMaxEventsPerMove = 4000;
constexpr int kMaxStepsPerPeriod = 4;

// The clock, the charts and a hand each look into a piece of their own.
constexpr size_t kKnownPaths = 4;
constexpr size_t kBodiesOfSmallApparatus = 6;

Piece FirstPiece(std::shared_ptr<const Apparatus> apparatus) {
  Piece piece{.start = {apparatus->start, std::move(apparatus)}, .serial = 1};
  Settle(piece.start.model(), piece.start);
  piece.start.ledger = {};
  return piece;
}

}  // namespace

Timeline::Timeline(std::shared_ptr<const Experiment> experiment,
                   std::shared_ptr<const Apparatus> apparatus)
    : Timeline(std::move(experiment), {FirstPiece(std::move(apparatus))}, 0) {}

Timeline::Timeline(std::shared_ptr<const Experiment> experiment, std::deque<Piece> pieces,
                   double latest_s)
    : experiment_(std::move(experiment)),
      pieces_(std::move(pieces)),
      latest_s_(latest_s),
      current_(PieceAt(latest_s)),
      now_(At(latest_s)),
      last_serial_(pieces_.back().serial) {}

size_t Timeline::weight() const {
  const size_t parts = std::max(now_.bodies.size(), now_.modes.size() / 4);
  return pieces_.size() * std::max(parts, kBodiesOfSmallApparatus) / kBodiesOfSmallApparatus;
}

double Timeline::earliest_s() const {
  return std::max(pieces_.front().start.time_s, latest_s_ - kKeptTimeS);
}

std::vector<TimedContact> Timeline::MoveTo(double time_s, double most_work) {
  const size_t left = current_;
  StandAt(time_s, most_work);
  std::vector<TimedContact> passed;
  for (size_t index = left + 1; index <= current_; ++index) {
    const Piece& piece = pieces_[index];
    for (const physics::Contact& contact : piece.contacts)
      passed.push_back({piece.start.time_s, contact});
  }
  ForgetOldest();
  return passed;
}

void Timeline::JumpTo(double time_s, double most_work) {
  StandAt(time_s, most_work);
  ForgetOldest();
}

void Timeline::StandAt(double time_s, double most_work) {
  if (time_s >= latest_s_) RunTo(time_s, most_work);
  time_s = std::clamp(time_s, earliest_s(), latest_s_);
  current_ = PieceAt(time_s);
  now_ = StateIn(current_, time_s);
}

void Timeline::Intervene(physics::Source source, bool sudden,
                         absl::FunctionRef<void(State&)> change) {
  if (now_.time_s < latest_s_) {
    pieces_.KeepFirst(current_ + 1);
    latest_s_ = now_.time_s;
    ++branch_;
  }
  const Vec3d momentum = Momentum(now_);
  const double energy_j = Energy(now_);
  const double owed = now_.work_owed;
  change(now_);
  now_.ledger.Book(source, Momentum(now_) - momentum, Energy(now_) - energy_j);
  Settle(now_.model(), now_);  // Whatever is due was touching already, so it is no new contact.
  work_ += std::max(now_.work_owed - owed, 0.0);

  // Changes at one moment, as while time is paused, make one piece.
  if (const Piece& last = pieces_.back(); last.intervention && last.start.time_s == now_.time_s) {
    pieces_.ReplaceLast({now_, {}, sudden || last.sudden, true, ++last_serial_});
  } else {
    pieces_.Add({now_, {}, sudden, true, ++last_serial_});
  }
  current_ = pieces_.size() - 1;
}

double Timeline::ForEachRow(double from_s, double to_s, double period_s,
                            absl::FunctionRef<void(const State&)> visit, double most_work) const {
  const double last_work = work_ + most_work;
  from_s = std::max(from_s, earliest_s());
  size_t piece = std::max<size_t>(
      pieces_.CountEarly([&](const Piece& each) { return each.start.time_s < from_s; }), 1);
  for (auto tick = static_cast<int64_t>(from_s / period_s);; ++tick) {
    const double tick_s = tick * period_s;
    if (tick_s < from_s) continue;
    for (int steps = 0; piece < pieces_.size(); ++piece) {
      const double start_s = pieces_[piece].start.time_s;
      if (start_s > tick_s || start_s >= to_s) break;
      if (!pieces_[piece].sudden || ++steps > kMaxStepsPerPeriod) continue;
      visit(StateIn(piece - 1, start_s));
      if (start_s < tick_s) visit(StateIn(piece, start_s));
    }
    if (tick_s >= to_s) return to_s;
    visit(StateIn(piece - 1, tick_s));
    if (work_ > last_work) return std::nextafter(tick_s, kNever);
  }
}

size_t Timeline::PieceAt(double time_s) const {
  const size_t begun =
      pieces_.CountEarly([&](const Piece& each) { return each.start.time_s <= time_s; });
  return std::max<size_t>(begun, 1) - 1;
}

physics::Path& Timeline::PathOf(size_t piece) const {
  const Piece& own = pieces_[piece];
  const auto known = std::ranges::find_if(paths_, [&](const KnownPath& each) {
    return each.serial == own.serial && (own.serial != 0 || each.index == piece);
  });
  if (known != paths_.end()) {
    std::rotate(paths_.begin(), known, known + 1);
  } else {
    if (paths_.size() == kKnownPaths) paths_.pop_back();
    paths_.push_front(
        {own.serial, piece, own.start.apparatus, PathFrom(own.start.model(), own.start)});
  }
  return *paths_.front().path;
}

State Timeline::StateIn(size_t piece, double time_s) const {
  if (time_s == pieces_[piece].start.time_s) return pieces_[piece].start;
  physics::Path& path = PathOf(piece);
  const State& start = pieces_[piece].start;
  const double work_before = path.work();
  State state{path.At(time_s - start.time_s), start.apparatus};
  work_ += path.work() - work_before;
  state.time_s = time_s;
  return state;
}

void Timeline::RunTo(double time_s, double most_work) {
  const double last_work = work_ + most_work;
  for (int events = 0;; ++events) {
    const double start_s = pieces_.back().start.time_s;
    if (events == kMaxEventsPerMove || pieces_.back().start.halt != physics::Halt::kNone) {
      latest_s_ = std::max(latest_s_, start_s);
      return;
    }
    physics::Path& path = PathOf(pieces_.size() - 1);
    const double work_before = path.work();
    const double known_s = start_s + path.Extend(time_s - start_s, work_before + last_work - work_);
    const bool has_ended = path.duration_s() && known_s <= time_s;
    if (has_ended) {
      Piece next = PieceAfter(pieces_.back(), path);
      next.serial = ++last_serial_;
      pieces_.Add(std::move(next));
    }
    work_ += path.work() - work_before;
    if (has_ended) continue;
    latest_s_ = std::max(latest_s_, work_ >= last_work ? std::min(known_s, time_s) : time_s);
    return;
  }
}

void Timeline::ForgetOldest() {
  for (; current_ > 0; --current_) {
    if (weight() <= kKeptPieces && pieces_.FirstEndsAtS() >= latest_s_ - kKeptTimeS) return;
    pieces_.DropFirst();
  }
}

}  // namespace kinelab::lab
