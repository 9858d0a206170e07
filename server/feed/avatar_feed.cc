#include "server/feed/avatar_feed.h"

#include "common/wire/fields.h"

namespace kinelab {

int AvatarFeed::SeatOf(uint32_t person_id) {
  const auto [entry, is_new] = seat_of_person_.try_emplace(person_id);
  if (!is_new) return entry->second;
  if (free_seats_.empty()) {
    free_seats_.push_back(static_cast<int>(seats_.size()));
    seats_.emplace_back();
    stamps_.emplace_back();
  }
  entry->second = free_seats_.back();
  free_seats_.pop_back();
  return entry->second;
}

void AvatarFeed::FreeSeatOf(uint32_t person_id) {
  const auto entry = seat_of_person_.find(person_id);
  if (entry == seat_of_person_.end()) return;
  seats_[entry->second] = {};
  stamps_[entry->second] = {};
  free_seats_.push_back(entry->second);
  seat_of_person_.erase(entry);
}

void AvatarFeed::Publish(int seat, const Member& member, const AvatarStamp& stamp,
                         std::string_view packed) {
  stamps_[seat] = stamp;
  Seat& published = seats_[seat];
  published.version = ++last_version_;
  published.position = member.body.avatar.pose[kHead].position;
  if (member.disguise) {
    PackAvatar(stamp, *member.disguise, PoseFormat::kCompact, packed_);
  } else {
    packed_ = packed;
  }
  published.field.clear();
  AppendBytesField(v1::SessionResponse::kAvatarsFieldNumber, packed_, published.field);
  published.field_without_fingers.clear();
  if (!DropFingers(packed_)) return;
  AppendBytesField(v1::SessionResponse::kAvatarsFieldNumber, packed_,
                   published.field_without_fingers);
}

void AvatarFeed::RestampOldPoses(Room& room, double now_s) {
  constexpr double kRestampAfterS = 5;
  for (int seat = 0; seat < seats_.size(); ++seat) {
    if (now_s - stamps_[seat].time_s <= kRestampAfterS || seats_[seat].version == 0) continue;
    const AvatarStamp stamp{.person_id = stamps_[seat].person_id, .time_s = now_s};
    const Member& member = *room.FindMember(stamp.person_id);
    std::string packed;
    PackAvatar(stamp, member.body.avatar, PoseFormat::kCompact, packed);
    Publish(seat, member, stamp, packed);
  }
}

}  // namespace kinelab
