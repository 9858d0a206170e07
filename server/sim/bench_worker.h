#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>

#include "common/client/scene_mirror.h"
#include "server/sim/puppet.h"
#include "server/sim/simulated_hand.h"

namespace kinelab {

// One thing to do at a bench, to the node of that name.
struct BenchJob {
  enum Kind : uint8_t { kPress, kThrow, kTurn, kCarry, kShake };
  Kind kind;
  std::string node;
  Vec3 way = Vec3::Zero();  // Of a throw, a carry or one swing of a shake, in bench space.
  float turn_rad = 0;       // Of a turn: counter-clockwise.
  // The yaw in bench space of a person whom the caller walks to the node. Without it, the worker
  // steps up to the node from the front.
  std::optional<float> facing_rad;
};

// Carries out one job as a person would, knowing only what a client is sent: steps up to the node,
// reaches for it, works it and draws back.
class BenchWorker {
 public:
  BenchWorker(BenchJob job, Side side, uint32_t person_id, double time_s)
      : job_(std::move(job)), side_(side), person_id_(person_id), stage_began_s_(time_s) {}

  // Steers the puppet and its hand on `side`. False once the job is done, or has been given up.
  bool Work(const BenchMirror& bench, double time_s, Puppet& puppet, SimulatedHand& hand);

  // Ends the walk of a job that has a `facing_rad`.
  void Arrive(double time_s) { Next(time_s); }
  bool has_arrived() const { return stage_ > kWalk; }
  bool has_taken_hold() const { return stage_ >= kCarry; }

  Side side() const { return side_; }
  const BenchJob& job() const { return job_; }

 private:
  enum Stage : uint8_t { kWalk, kHover, kMeet, kClose, kCarry, kOpen, kWithdraw, kDone };

  void Next(double time_s);
  void Aim(const BenchMirror& bench, const Vec3& point, float twist_rad, float half_life_s,
           Puppet& puppet, const SimulatedHand& hand) const;
  float ShareOfWay(float carried_s) const;
  Gesture ClosedGesture() const;

  BenchJob job_;
  Side side_;
  uint32_t person_id_;
  Stage stage_ = kWalk;
  double stage_began_s_;
  Vec3 taken_at_ = Vec3::Zero();
  Vec3 axis_ = Vec3::UnitZ();  // Out of the node's face, in bench space.
};

}  // namespace kinelab
