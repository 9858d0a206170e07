#pragma once

#include "kinelab/v1/person.pb.h"
#include "server/host/audience.h"
#include "server/metrics/latency_window.h"
#include "server/metrics/room_figures.h"

namespace kinelab {

// How well one room is served: the counts for Prometheus, and the status for the console. The
// caller holds the room's lock.
class RoomMeters {
 public:
  explicit RoomMeters(double now_s) : renewed_s_(now_s) {}

  RoomCounts& counts() { return counts_; }
  // `in_server_s` is from reading the frame until its answer was ready.
  void NoteSolvedFrame(double solve_s, double in_server_s);
  void NoteRoundTrip(double round_trip_s);

  // Call it at each tick. Once a second it asks every stream how it has fared, and gives the
  // observers the new status.
  void RenewStatus(const Room& room, const Audience& audience, AvatarFeed& avatars, double now_s);
  const v1::RoomStatus& status() const { return status_; }
  const StreamSurvey& survey() const { return survey_; }

 private:
  RoomCounts counts_;
  LatencyWindow solve_;
  LatencyWindow in_server_;
  LatencyWindow round_trip_;
  v1::RoomStatus status_;
  StreamSurvey survey_ = Survey({});
  double renewed_s_;
};

}  // namespace kinelab
