#include "common/client/room_mirror.h"

namespace kinelab {

void RoomMirror::Apply(const v1::SessionResponse& response, double client_s) {
  const double server_s = response.server_time_s();
  for (const v1::Event& event : response.events()) ApplyEvent(event, server_s, client_s);
  if (response.has_clock_reply()) {
    const v1::ClockReply& reply = response.clock_reply();
    clock_.AddProbe(reply.client_time_s(), reply.arrival_time_s(), server_s, client_s);
  }
  if (response.has_body()) answer_ = response.body();
  const double arrival_s = clock_.ServerTime(client_s);
  scene_.Apply(response.scene(), arrival_s);
  if (!follow_others_) return;
  for (const std::string& packed : response.avatars()) {
    const absl::StatusOr<StampedAvatar> other = UnpackAvatar(packed, server_s);
    if (!other.ok() || !IsPlayableTime(other->stamp.time_s)) continue;
    const uint32_t id = other->stamp.person_id;
    if (roster_.contains(id) && id != welcome_.person_id()) tracks_[id].Add(*other, arrival_s);
  }
}

void RoomMirror::ApplyEvent(const v1::Event& event, double server_s, double client_s) {
  if (event.has_welcome()) {
    welcome_ = event.welcome();
    roster_.clear();
    tracks_.clear();
    for (const v1::Person& person : welcome_.roster()) roster_[person.id()] = person;
    clock_.Restart(server_s, client_s);
  } else if (event.has_person()) {
    roster_[event.person().id()] = event.person();
  } else if (event.has_person_left()) {
    roster_.erase(event.person_left());
    tracks_.erase(event.person_left());
  }
}

std::vector<StampedAvatar> RoomMirror::Others(double client_s) const {
  std::vector<StampedAvatar> others;
  others.reserve(tracks_.size());
  for (const auto& [id, track] : tracks_) others.push_back(track.At(clock_.ServerTime(client_s)));
  return others;
}

const v1::Person* RoomMirror::OwnRow() const {
  const auto found = roster_.find(welcome_.person_id());
  return found != roster_.end() ? &found->second : nullptr;
}

}  // namespace kinelab
