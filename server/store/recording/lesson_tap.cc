#include "server/store/recording/lesson_tap.h"

#include <algorithm>
#include <cmath>

#include "common/wire/fields.h"
#include "kinelab/v1/store.pb.h"
#include "server/feed/event_fields.h"
#include "server/host/hosted_room.h"
#include "server/people/names.h"

namespace kinelab {
namespace {

constexpr uint32_t kBlockEveryMs = 400;  // What a crash loses, besides the time to write it.
constexpr uint32_t kKeyEveryMs = 5000;

void AppendRecordedFrame(std::string frame, double now_s, std::string& frames) {
  AppendDoubleField(v1::SessionResponse::kServerTimeSFieldNumber, now_s, frame);
  AppendBytesField(v1::ReadRecordingResponse::kFramesFieldNumber, frame, frames);
}

}  // namespace

void LessonTap::Sample(RoomState& state, double now_s) {
  const Room& room = state.room;
  const bool first = !std::exchange(started_, true);
  if (first) Start(room, now_s);
  time_ms_ = std::lround(1000 * (now_s - started_s_));

  std::string frame;
  AppendRosterChanges(room, frame);
  AppendNewPoses(state.avatars, frame);
  state.scene.AppendShared(scene_, frame);
  if (first) return AddKey(state, now_s);
  if (!frame.empty()) AppendRecordedFrame(std::move(frame), now_s, frames_);
  const bool key_is_due = time_ms_ - key_ms_ >= kKeyEveryMs;
  if (key_is_due || time_ms_ - flushed_ms_ >= kBlockEveryMs) Flush();
  if (key_is_due) AddKey(state, now_s);
}

void LessonTap::Flush() {
  flushed_ms_ = time_ms_;
  blocks_.push_back({BlockKind::kFrames, time_ms_, std::exchange(frames_, {})});
}

bool LessonTap::HasSeen(std::string_view name, uint32_t person_id) const {
  return std::any_of(names_.begin(), names_.end(), [&](const auto& seen) {
    return (person_id == 0 || person_id == seen.first) && IsSameName(seen.second, name);
  });
}

void LessonTap::Start(const Room& room, double now_s) {
  started_s_ = now_s;
  v1::RecordingInfo info;
  info.set_room(room.options().name);
  info.set_server_time_s(now_s);
  blocks_.push_back({BlockKind::kStart, 0, info.SerializeAsString()});
}

void LessonTap::AppendRosterChanges(const Room& room, std::string& frame) {
  if (std::exchange(roster_revision_, room.roster_revision()) == room.roster_revision()) return;
  std::erase_if(people_, [&](const auto& person) {
    if (room.members().contains(person.first)) return false;
    frame += PersonLeftField(person.first);
    return true;
  });
  for (const auto& [id, member] : room.members()) {
    if (!member->row.connected() && !people_.contains(id)) continue;
    const std::string row = member->row.SerializeAsString();
    if (std::exchange(people_[id].row, row) == row) continue;
    frame += PersonField(member->row);
    if (!names_.emplace(id, member->row.name()).second) continue;
    v1::RecordedStudent student;
    student.set_person_id(id);
    student.add_names(member->row.name());
    blocks_.push_back({BlockKind::kStudent, time_ms_, student.SerializeAsString()});
  }
}

void LessonTap::AppendNewPoses(AvatarFeed& avatars, std::string& frame) {
  for (auto& [id, recorded] : people_) {
    const Seat& seat = avatars.PoseOf(id);
    if (std::exchange(recorded.pose_version, seat.version) != seat.version) frame += seat.field;
  }
}

void LessonTap::AddKey(RoomState& state, double now_s) {
  key_ms_ = time_ms_;
  std::string frame;
  v1::Welcome welcome;
  welcome.set_room(state.room.options().name);
  for (const auto& [id, recorded] : people_) {
    *welcome.add_roster() = state.room.members().at(id)->row;
    frame += state.avatars.PoseOf(id).field;
  }
  frame += WelcomeField(std::move(welcome));
  SceneCursor from_nothing;
  state.scene.AppendShared(from_nothing, frame);
  Block& key = blocks_.emplace_back(Block{BlockKind::kKey, time_ms_});
  AppendRecordedFrame(std::move(frame), now_s, key.message);
}

}  // namespace kinelab
