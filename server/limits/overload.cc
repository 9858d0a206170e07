#include "server/limits/overload.h"

namespace kinelab {
namespace {

constexpr double kBusyWindowS = 0.1;
// One stall must not shed frames, since its backlog clears by itself. Half a second does.
constexpr double kWindowWeight = 0.4;
constexpr double kBusyShare = 0.85;
constexpr double kSaturatedShare = 0.97;
constexpr double kSpellEndsAfterS = 1;
constexpr double kLastingSpellS = 3;

}  // namespace

void BusyMeter::NoteWait(double from_s, double to_s) {
  if (window_start_s_ < 0) window_start_s_ = from_s;
  waited_s_ += to_s - from_s;
  const double window_s = to_s - window_start_s_;
  if (window_s < kBusyWindowS) return;
  busy_share_ += kWindowWeight * (1 - waited_s_ / window_s - busy_share_);
  window_start_s_ = to_s;
  waited_s_ = 0;
}

void BusyMeter::NoteWakeUp(double asked_s, double woke_s) {
  // Getting work may mean reading a socket. Anything that takes longer than this was a sleep.
  constexpr double kShortestSleepS = 100e-6;
  NoteWait(woke_s - asked_s >= kShortestSleepS ? asked_s : woke_s, woke_s);
}

Strain BusyMeter::strain() const {
  if (busy_share_ >= kSaturatedShare) return Strain::kSaturated;
  return busy_share_ >= kBusyShare ? Strain::kBusy : Strain::kNone;
}

void Overload::NoteShedFrame(double now_s) {
  if (now_s - last_shed_s_ > kSpellEndsAfterS) first_shed_s_ = now_s;
  last_shed_s_ = now_s;
}

bool Overload::Lasts(double now_s) const {
  const double last_shed_s = last_shed_s_;
  return now_s - last_shed_s <= kSpellEndsAfterS && last_shed_s - first_shed_s_ >= kLastingSpellS;
}

}  // namespace kinelab
