#include "server/stream/outbox.h"

#include "common/wire/fields.h"
#include "server/limits/limits.h"

namespace kinelab {
namespace {

// Moves `field` to the end of `out`, and keeps its memory for the next of its kind.
void MoveField(std::string& field, std::string& out) {
  if (field.empty()) return;
  out += field;
  field.clear();
}

}  // namespace

bool Outbox::QueueEvents(std::string_view fields) {
  if (events_.size() + held_events_.size() + fields.size() > kMaxWaitingEventBytes) return false;
  (awaited_revision_ == 0 ? events_ : held_events_) += fields;
  return true;
}

void Outbox::HoldEventsUntilSaved(uint64_t roster_revision, double now_s) {
  if (awaited_revision_ == 0) held_since_s_ = now_s;
  awaited_revision_ = roster_revision;
}

void Outbox::ReleaseHeldEvents(uint64_t saved_revision, double now_s) {
  if (awaited_revision_ > saved_revision && now_s - held_since_s_ <= kLongestWaitForDiskS) return;
  awaited_revision_ = 0;
  MoveField(held_events_, events_);
}

void Outbox::TakeReliable(RoomState& room, const Member* member, std::string& out) {
  const size_t bytes_before = out.size();
  MoveField(events_, out);
  if (member != nullptr) {
    room.scene.AppendFor(*member, private_layer_, scene_cursor_, out);
  } else {
    room.scene.AppendShared(scene_cursor_, out);
  }
  // A headset reads the notebook off the bench's boards, and has better uses for its budget.
  if (member == nullptr || member->row.role() != v1::ROLE_HEADSET) {
    room.scene.AppendNotebooks(room.room, /*is_observer=*/member == nullptr, scene_cursor_, out);
  }
  Spend(out.size() - bytes_before);
}

bool Outbox::SetOwnBody(std::string_view encoded_own_body) {
  const bool replaces = !own_body_.empty();
  own_body_.clear();
  AppendBytesField(v1::SessionResponse::kBodyFieldNumber, encoded_own_body, own_body_);
  return replaces;
}

void Outbox::SetClockReply(const v1::ClockReply& reply) {
  clock_reply_.clear();
  AppendMessageField(v1::SessionResponse::kClockReplyFieldNumber, reply, clock_reply_);
}

void Outbox::TakeNewest(const AvatarFeed& avatars, int own_seat, double now_s, std::string& out) {
  Spend(own_body_.size() + clock_reply_.size() + room_status_.size());
  MoveField(own_body_, out);
  MoveField(clock_reply_, out);
  MoveField(room_status_, out);
  const Vec3 position = own_seat >= 0 ? avatars.seats()[own_seat].position : Vec3::Zero();
  schedule_.Append(avatars.seats(), own_seat, position, now_s, out);
}

}  // namespace kinelab
