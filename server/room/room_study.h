#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <span>

#include "absl/status/status.h"
#include "kinelab/v1/study.pb.h"
#include "server/room/room.h"
#include "server/study/station/station.h"

namespace kinelab {

// The most that anyone waits for the rest of the class before groups are assigned.
inline constexpr double kLongestWaitForGroupsS = 120;

// Runs a study in a room: it gives each participant a station and their group's solver, and knows
// them again when they come back. A command that is refused changes nothing.
class RoomStudy : public Activity {
 public:
  // The caller must make it the activity of `room`.
  RoomStudy(Room& room, study::Study study);

  // Returns the study that the room is running, or null.
  static RoomStudy* Of(Room& room) { return dynamic_cast<RoomStudy*>(room.activity()); }

  void Tick(double now_s) override;
  void ObserveBody(Member& member, double now_s) override;

  // With no ids, it enrols everyone who is connected and takes no part yet.
  absl::Status Enrol(std::span<const uint32_t> person_ids);
  absl::Status HandOver(uint32_t station, uint32_t person_id);
  void MoveOn(double now_s);
  // Sends everyone back to the lab. Take the study from the room afterwards.
  void Dismiss();

  void Describe(v1::StudyProgress& progress);
  study::Study& study() { return study_; }

 private:
  // A station, and who is at it.
  struct StationUse {
    uint32_t person_id() const { return station.board().person_id(); }

    study::Station station;
    uint32_t join_count = 0;  // The person's, when they were last brought to the station.
  };

  StationUse& AddStation(const study::Participant& participant);
  Member* MemberAt(StationUse& use);
  absl::StatusOr<Member*> FindNewcomer(uint32_t person_id);
  bool TakesPart(const Member& member);
  void FindReturners();
  void Serve(StationUse& use, Member& member, double now_s);
  void SendToLab(Member& member, int station);
  v1::Placement PlaceInLab(const Member& member, int station);
  void AssignWhenReady(double now_s);

  Room& room_;
  study::Study study_;
  std::deque<StationUse> stations_;  // Station N is at index N - 1.
  std::optional<double> waiting_since_s_;
  double next_search_s_ = 0;
};

// A method's first solver may build tables for all. Call this before the study starts, so that no
// frame waits for that.
void WarmUpSolvers(const study::Plan& plan);

// The sizes of the plan's groups are left at 0.
void ToMessage(const study::Plan& plan, v1::StudyPlanInfo& message);

}  // namespace kinelab
