#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "common/wire/packed_avatar.h"
#include "server/room/room.h"

namespace kinelab {

// The newest pose of one person, encoded once for all receivers.
struct Seat {
  uint64_t version = 0;  // It is unique in the room and new with each pose, or 0 without a pose.
  Vec3 position = Vec3::Zero();       // Of the head, in the room.
  std::string field;                  // The packed avatar, as a field of SessionResponse.
  std::string field_without_fingers;  // It is empty if `field` has no fingers.
};

// Everyone's newest pose, as the others are sent it. Each person has a seat in a flat list, which a
// receiver can scan quickly.
class AvatarFeed {
 public:
  // Returns the person's seat, and gives them one if they have none.
  int SeatOf(uint32_t person_id);
  void FreeSeatOf(uint32_t person_id);

  // `packed` is the member's body in the compact format. It is not used if they have a disguise.
  void Publish(int seat, const Member& member, const AvatarStamp& stamp, std::string_view packed);
  // The wire has only the low bits of a pose's time, so this stamps anew the poses that have stood
  // still for some seconds. They then count as not tracked.
  void RestampOldPoses(Room& room, double now_s);

  std::span<const Seat> seats() const { return seats_; }
  const Seat& PoseOf(uint32_t person_id) { return seats_[SeatOf(person_id)]; }
  const AvatarStamp& stamp(int seat) const { return stamps_[seat]; }

 private:
  std::vector<Seat> seats_;
  std::vector<AvatarStamp> stamps_;  // By seat.
  std::map<uint32_t, int> seat_of_person_;
  std::vector<int> free_seats_;
  uint64_t last_version_ = 0;
  std::string packed_;  // It is reused from frame to frame, so that none allocates.
};

}  // namespace kinelab
