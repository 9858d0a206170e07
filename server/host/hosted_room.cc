#include "server/host/hosted_room.h"

#include <algorithm>
#include <utility>

namespace kinelab {

// NOLINTNEXTLINE(bugprone-exception-escape): only running out of memory could throw.
HostedRoom::Lock::~Lock() {
  RoomState& state = hosted_.state_;
  state.audience.DeliverNews(now_s_);
  const uint64_t revision = state.room.roster_revision();
  if (std::exchange(hosted_.observed_revision_, revision) != revision && hosted_.roster_observer_) {
    hosted_.roster_observer_();
  }
}

HostedRoom::HostedRoom(const RoomOptions& options, std::string code, ServerClock clock)
    : code_(std::move(code)), clock_(std::move(clock)), state_(options, clock_()) {}

void HostedRoom::Tick() {
  const Lock lock(*this);
  if (lock->closed) return;
  const double now_s = lock.now_s();
  lock->room.Tick(now_s);
  lock->scene.Refresh(lock->room, now_s);
  lock->audience.DeliverNews(now_s);
  lock->avatars.RestampOldPoses(lock->room, now_s);
  lock->meters.RenewStatus(lock->room, lock->audience, lock->avatars, now_s);
  lock->meters.counts().tick.Add(clock_() - now_s);
}

void HostedRoom::Close(const absl::Status& reason) {
  const Lock lock(*this);
  lock->closed = reason;
  lock->audience.EndAll(reason, lock.now_s());
}

void HostedRoom::SetRosterObserver(std::function<void()> observer) {
  const Lock lock(*this);
  lock->audience.set_waits_for_saving(observer != nullptr);
  roster_observer_ = std::move(observer);
}

void HostedRoom::NoteRosterSaved(uint64_t roster_revision) {
  const Lock lock(*this);
  lock->saved_roster_revision = std::max(lock->saved_roster_revision, roster_revision);
}

v1::RoomInfo HostedRoom::Info() { return InfoOf(*Lock(*this)); }

v1::RoomInfo HostedRoom::InfoOf(const RoomState& state) const {
  v1::RoomInfo info;
  info.set_name(name());
  info.set_code(code_);
  info.set_people(state.room.members().size());
  for (const auto& [id, member] : state.room.members()) {
    info.set_away(info.away() + member->row.away());
  }
  info.set_observers(state.audience.observers().size());
  info.set_capacity(options().max_people);
  return info;
}

v1::GetRoomResponse HostedRoom::Describe() {
  const Lock lock(*this);
  v1::GetRoomResponse description;
  *description.mutable_room() = InfoOf(*lock);
  for (const auto& [id, member] : lock->room.members()) *description.add_roster() = member->row;
  *description.mutable_status() = lock->meters.status();
  return description;
}

RoomFigures HostedRoom::Figures() {
  const Lock lock(*this);
  const v1::RoomInfo info = InfoOf(*lock);
  return {.counts = lock->meters.counts(),
          .survey = lock->meters.survey(),
          .present = static_cast<int>(info.people() - info.away()),
          .away = static_cast<int>(info.away()),
          .observers = static_cast<int>(info.observers())};
}

bool HostedRoom::HasStreams() { return Lock(*this)->audience.has_streams(); }

}  // namespace kinelab
