#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "common/client/room_mirror.h"
#include "server/sim/experimenter.h"
#include "server/sim/study_taker.h"

namespace kinelab {

// A simulated student. They walk to their group's bench, and there take turns with the others to
// work its experiment, or take part in a study. All they know is what any
// client is sent, and all they do is in their tracking. Those with odd seeds hold controllers; the
// rest have bare hands.
class Student {
 public:
  explicit Student(uint32_t seed);

  const BodySize& size() const { return puppet_.size(); }
  // Of the feet, in room space.
  const Vec3& position() const { return puppet_.position(); }

  const StudyTaker& study_taker() const { return study_taker_; }

  // `time_s` is on the client's clock. Nothing until a scene has come.
  std::optional<TrackingFrame> FrameAt(double time_s, const RoomMirror& room);
  // Goes where the instructor says, and watches for a while.
  void GoTo(const v1::Placement& placement, double time_s);

  // Where the person whose mirror this is stands between their turns, once a scene has come.
  static std::optional<Vec3> WaitingPlaceIn(const RoomMirror& room);

 private:
  struct Team {
    const BenchMirror* bench = nullptr;
    int size = 0;
    int rank = 0;  // This student's, from 0.
  };

  static Team TeamOf(const RoomMirror& room);
  static Vec3 WaitingPlace(const Team& team);
  static std::optional<int64_t> OwnTurn(const Team& team, double server_time_s);
  void Wait(const Team& team, double time_s);
  void Watch(const BenchMirror& bench, double time_s);
  void DropJobs();

  Dice dice_;
  Puppet puppet_;
  std::array<SimulatedHand, 2> hands_;
  Side working_side_;
  Experimenter experimenter_;
  StudyTaker study_taker_;
  std::optional<double> time_s_;
  Transform play_space_;

  const BenchMirror* last_bench_ = nullptr;  // Only ever compared.
  std::optional<Route> way_back_;            // To the waiting place.
  Vec3 waiting_place_ = Vec3::Zero();        // In bench space.
  double visiting_until_s_ = 0;
  double watching_until_s_ = 0;
  uint32_t watched_node_id_ = 0;
  bool pointing_ = false;
};

}  // namespace kinelab
