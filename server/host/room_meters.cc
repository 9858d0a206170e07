#include "server/host/room_meters.h"

#include <string>
#include <utility>
#include <vector>

#include "common/wire/fields.h"

namespace kinelab {
namespace {

constexpr double kStatusEveryS = 1;
// Someone who has lost their stream counts as a student in trouble for this long.
constexpr double kJustLostS = 60;

void DescribeTracking(const Member& member, const AvatarStamp& stamp, v1::PersonStatus& status) {
  status.set_head_tracked(stamp.head_tracked);
  status.set_left_hand_tracked(stamp.hand_tracked[kLeft]);
  status.set_right_hand_tracked(stamp.hand_tracked[kRight]);
  status.set_t_pose_progress(member.body.t_pose_progress);
}

}  // namespace

void RoomMeters::NoteSolvedFrame(double solve_s, double in_server_s) {
  ++counts_.frames;
  counts_.solve.Add(solve_s);
  counts_.in_server.Add(in_server_s);
  solve_.Add(solve_s);
  in_server_.Add(in_server_s);
}

void RoomMeters::NoteRoundTrip(double round_trip_s) {
  counts_.round_trip.Add(round_trip_s);
  round_trip_.Add(round_trip_s);
}

void RoomMeters::RenewStatus(const Room& room, const Audience& audience, AvatarFeed& avatars,
                             double now_s) {
  if (now_s - renewed_s_ < kStatusEveryS) return;
  const double span_s = now_s - std::exchange(renewed_s_, now_s);
  status_.Clear();
  std::vector<StreamSample> samples;
  for (const auto& [id, member] : room.members()) {
    v1::PersonStatus& person = *status_.add_people();
    person.set_person_id(id);
    const auto attendee = audience.attendees().find(id);
    if (attendee == audience.attendees().end()) continue;
    person.set_frames_dropped(attendee->second->frames_dropped);
    const int seat = avatars.SeatOf(id);
    if (attendee->second->stream == nullptr) {
      // Someone who has sent this server no frame may have been here only before it restarted.
      const bool was_here = avatars.seats()[seat].version != 0;
      if (was_here && now_s - member->disconnected_s < kJustLostS) {
        samples.push_back({.disconnected = true});
      }
      continue;
    }
    const AvatarStamp& stamp = avatars.stamp(seat);
    if (!member->row.away()) DescribeTracking(*member, stamp, person);
    const StreamReport report = attendee->second->stream->TakeReport();
    person.set_round_trip_s(report.round_trip_s);
    person.set_frame_rate_hz(report.frames / span_s);
    person.set_down_kbit_s(report.sent_bytes * 8e-3 / span_s);
    samples.push_back({.headset = member->row.role() != v1::ROLE_DESKTOP,
                       .silent_s = now_s - report.heard_s,
                       .round_trip_s = report.round_trip_s,
                       .frame_rate_hz = person.frame_rate_hz(),
                       .head_tracked = stamp.head_tracked,
                       .a_hand_tracked = stamp.hand_tracked[kLeft] || stamp.hand_tracked[kRight]});
  }
  survey_ = Survey(samples);
  CountTracking(samples, span_s, counts_);
  *status_.mutable_solve() = solve_.Summarise(now_s);
  *status_.mutable_in_server() = in_server_.Summarise(now_s);
  *status_.mutable_round_trip() = round_trip_.Summarise(now_s);

  if (audience.observers().empty()) return;
  std::string field;
  AppendMessageField(v1::SessionResponse::kStatusFieldNumber, status_, field);
  for (Subscriber* observer : audience.observers()) observer->SetRoomStatus(field);
}

}  // namespace kinelab
