#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "absl/status/status.h"

namespace kinelab {

// How a stream ends when more events wait for it than it may hold.
inline absl::Status TooFarBehind() {
  return absl::DataLossError("the connection fell too far behind; join again");
}

// How one stream has fared since it was last asked.
struct StreamReport {
  uint32_t frames = 0;  // It counts only those that were solved.
  size_t sent_bytes = 0;
  float round_trip_s = 0;  // The newest that the client has reported, or 0.
  double heard_s = 0;      // When the last request came, on the server's clock.
};

// A stream, as the room that it has joined knows it. Every call is made under the room's lock, on
// any thread, and only leaves something for the stream's own thread to send.
class Subscriber {
 public:
  // `fields` are encoded events, which are never dropped. Returns false if too many are waiting.
  virtual bool QueueEvents(std::string_view fields) = 0;
  // From now on events wait until that revision of the roster is on the disk, or for a second.
  virtual void HoldEventsUntilSaved(uint64_t roster_revision, double now_s) = 0;
  // `field` is an encoded RoomStatus, which takes the place of one that has not been sent.
  virtual void SetRoomStatus(std::string_view field) = 0;
  // The stream is no longer in the room, and is to tell its client `reason`. No call follows this.
  virtual void End(const absl::Status& reason) = 0;
  virtual StreamReport TakeReport() = 0;

 protected:
  ~Subscriber() = default;
};

}  // namespace kinelab
