#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "server/feed/layer_encoder.h"
#include "server/feed/scene_cursor.h"
#include "server/host/hosted_room.h"
#include "server/stream/avatar_schedule.h"

namespace kinelab {

// Events that are held for the disk are let out after this long, saved or not.
inline constexpr double kLongestWaitForDiskS = 1;

// All that waits to go to one client, as encoded fields of SessionResponse, in two lanes.
//
// - The reliable lane has events, notices and the scene's changes. Each must arrive, in order.
// - The newest-wins lane has poses, the clock's reply and the room's status. Each replaces the last
//   of its kind, so a slow reader gets fewer and never older ones, and one that is lost does no
//   harm.
//
// A transport that is reliable and ordered carries both in one message. The room's lock guards an
// outbox, and `now_s` is the server's time.
class Outbox {
 public:
  // The avatars of the others get what all else leaves of `bytes_per_s`, which may be infinite.
  explicit Outbox(double bytes_per_s) : schedule_(bytes_per_s) {}

  // Returns false, and queues nothing, if more than kMaxWaitingEventBytes would wait.
  bool QueueEvents(std::string_view fields);
  // Events that are queued from now on wait until that revision of the roster has been saved.
  void HoldEventsUntilSaved(uint64_t roster_revision, double now_s);
  void ReleaseHeldEvents(uint64_t saved_revision, double now_s);
  bool has_events() const { return !events_.empty(); }
  bool has_held_events() const { return !held_events_.empty(); }
  SceneCursor& scene_cursor() { return scene_cursor_; }
  // Appends the reliable lane to `out`, and counts it as sent. `member` is null for an observer.
  void TakeReliable(RoomState& room, const Member* member, std::string& out);

  // Returns whether it has replaced a body that was never sent.
  bool SetOwnBody(std::string_view encoded_own_body);
  void SetClockReply(const v1::ClockReply& reply);
  void SetRoomStatus(std::string_view field) { room_status_ = field; }
  bool has_clock_reply() const { return !clock_reply_.empty(); }
  // Appends the newest-wins lane to `out`, and counts it as sent. `own_seat` is -1 for an observer.
  void TakeNewest(const AvatarFeed& avatars, int own_seat, double now_s, std::string& out);

  // Books bytes that were sent around the two lanes, such as framing.
  void Spend(size_t bytes) { schedule_.Spend(bytes); }
  void SlowDownFarAvatars(bool slow) { schedule_.SlowDownFar(slow); }

 private:
  std::string events_;
  std::string held_events_;
  uint64_t awaited_revision_ = 0;  // It is 0 while no events are held.
  double held_since_s_ = 0;
  SceneCursor scene_cursor_;
  LayerEncoder private_layer_;

  std::string own_body_;
  std::string clock_reply_;
  std::string room_status_;
  AvatarSchedule schedule_;
};

}  // namespace kinelab
