#include "server/host/body_tracker.h"

#include "common/wire/messages.h"

namespace kinelab {

BodyTracker::BodyTracker(uint32_t person_id, const SolverOptions& options)
    : solver_(options), stamp_{.person_id = static_cast<uint16_t>(person_id)} {
  PackAvatar(stamp_, body().avatar, PoseFormat::kCompact, packed_);
}

void BodyTracker::Apply(const SolverChanges& changes) {
  if (changes.methods) solver_.SetMethods(*changes.methods);
  if (changes.seated) solver_.SetSeated(*changes.seated);
  if (changes.restart) Restart();
  if (!changes.size) return;
  if (changes.size->source == SizeSource::kGuessed) return solver_.Recalibrate();
  if (changes.size->source == SizeSource::kGiven) return solver_.SetSize(changes.size->size);
  solver_.RecallEstimate(changes.size->size);
}

v1::FrameFault BodyTracker::Track(const v1::TrackingFrame& message, double arrival_s) {
  if (!clock_.Follows(message.time_s()) && clock_.Refuse(arrival_s)) Restart();
  if (!clock_.Follows(message.time_s())) return v1::FRAME_FAULT_TIME;
  // One frame for all of a thread's people stays in the CPU's cache.
  thread_local TrackingFrame frame;
  const bool is_sound = ReadFrame(message, frame);
  const SolvedBody& solved = solver_.Solve(frame);
  stamp_.time_s = clock_.Accept(message.time_s(), arrival_s);
  stamp_.head_tracked = solved.head_tracked;
  stamp_.hand_tracked = {solved.hands[kLeft].tracked, solved.hands[kRight].tracked};
  PackAvatar(stamp_, solved.avatar, PoseFormat::kCompact, packed_);
  return is_sound ? v1::FRAME_FAULT_UNSPECIFIED : v1::FRAME_FAULT_VALUE;
}

// The next frame may be on another clock.
void BodyTracker::Restart() {
  solver_.Restart();
  clock_ = {};
}

}  // namespace kinelab
