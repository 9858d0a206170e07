#pragma once

#include <cstdint>
#include <functional>
#include <mutex>
#include <optional>
#include <string>

#include "kinelab/v1/instructor.pb.h"
#include "server/host/audience.h"
#include "server/host/room_meters.h"
#include "server/host/server_clock.h"
#include "server/metrics/metrics.h"

namespace kinelab {

// All that a room's lock guards.
struct RoomState {
  RoomState(const RoomOptions& options, double now_s) : room(options), meters(now_s) {}

  Room room;
  SceneFeed scene;
  AvatarFeed avatars;
  Audience audience{room, scene, avatars};
  RoomMeters meters;
  uint64_t saved_roster_revision = 0;  // The newest that is saved, or has failed to be.
  std::optional<absl::Status> closed;  // Once the room is closed, this refuses every join.
};

// A room that many threads use. Its lock is held only to read and change the room: never while a
// body is solved, a socket is written or the disk is waited for. Rooms share no lock.
class HostedRoom final : public MeteredRoom {
 public:
  // Gives one thread the room. The room's news is delivered when it ends.
  class Lock {
   public:
    explicit Lock(HostedRoom& hosted)
        : hosted_(hosted), guard_(hosted.mutex_), now_s_(hosted.clock_()) {}
    ~Lock();  // NOLINT(bugprone-exception-escape): only running out of memory could throw.

    RoomState& operator*() const { return hosted_.state_; }
    RoomState* operator->() const { return &hosted_.state_; }
    // The server's time when the lock was taken, so that it never falls for the room.
    double now_s() const { return now_s_; }

   private:
    HostedRoom& hosted_;
    const std::lock_guard<std::mutex> guard_;
    const double now_s_;
  };

  HostedRoom(const RoomOptions& options, std::string code, ServerClock clock);

  const std::string& name() const override { return options().name; }
  const std::string& code() const { return code_; }
  // They never change, and so need no lock.
  const RoomOptions& options() const { return state_.room.options(); }

  // Returns `action(room, now_s)`, which has the room to itself.
  template <typename Action>
  auto With(Action&& action) {
    const Lock lock(*this);
    return action(lock->room, lock.now_s());
  }

  // Call it every kTickS.
  void Tick();
  // Ends every stream with `reason`, and refuses later joins with it.
  void Close(const absl::Status& reason);

  // For whoever saves the roster. `observer` is called under the lock after each change to it, and
  // must not block. While there is one, people are told of their own rows after NoteRosterSaved.
  void SetRosterObserver(std::function<void()> observer);
  void NoteRosterSaved(uint64_t roster_revision);

  v1::RoomInfo Info();
  v1::GetRoomResponse Describe();
  RoomFigures Figures() override;
  bool HasStreams();

 private:
  v1::RoomInfo InfoOf(const RoomState& state) const;

  const std::string code_;
  const ServerClock clock_;
  std::mutex mutex_;
  RoomState state_;
  std::function<void()> roster_observer_;
  uint64_t observed_revision_ = 0;
};

}  // namespace kinelab
