#pragma once

#include <cstdint>
#include <string>

#include "common/wire/packed_avatar.h"
#include "kinelab/v1/session.pb.h"
#include "server/body/solver.h"
#include "server/host/sample_clock.h"
#include "server/room/member.h"

namespace kinelab {

// Turns one person's frames into bodies, packed for the wire. It touches nothing of the room's, so
// it runs outside the room's lock.
class BodyTracker {
 public:
  BodyTracker(uint32_t person_id, const SolverOptions& options);

  void Apply(const SolverChanges& changes);
  // Returns what was wrong with the frame, if anything. After FRAME_FAULT_TIME the body is still
  // the last one. `arrival_s` is on the server's clock.
  v1::FrameFault Track(const v1::TrackingFrame& message, double arrival_s);

  const SolvedBody& body() const { return solver_.body(); }
  const AvatarStamp& stamp() const { return stamp_; }
  // The body in the compact format.
  const std::string& packed() const { return packed_; }

 private:
  void Restart();

  BodySolver solver_;
  SampleClock clock_;
  AvatarStamp stamp_;
  std::string packed_;
};

}  // namespace kinelab
