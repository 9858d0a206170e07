#include "server/sim/bench_worker.h"

#include <algorithm>
#include <cmath>

namespace kinelab {
namespace {

constexpr float kStandingZM = 0.88f;  // Just clear of the panel.
constexpr double kLongestWalkS = 8;
constexpr double kLongestGraspS = 0.8;
constexpr float kShakeS = 1.5f;

// The velocity along the table at which a node was last seen to move.
Vec3 VelocityOf(const BenchMirror& bench, const v1::Node& node) {
  constexpr float kOverS = 0.07f;
  if (bench.info().paused()) return Vec3::Zero();
  const double newest_s = bench.motion().server_time_s();
  return (bench.Place(node, newest_s).origin - bench.Place(node, newest_s - kOverS).origin) /
         kOverS;
}

}  // namespace

bool BenchWorker::Work(const BenchMirror& bench, double time_s, Puppet& puppet,
                       SimulatedHand& hand) {
  const v1::Node* node = bench.Find(job_.node);
  if (node == nullptr || node->hidden() || bench.info().locked()) stage_ = kDone;
  if (stage_ == kDone) {
    hand.Make(Gesture::kRelaxed);
    puppet.LowerArm(side_);
    return false;
  }
  const v1::Quat& facing = node->rotation();
  // A body is met from above, however it is turned.
  const bool is_lab_body = job_.facing_rad && node->handle().kind() == v1::HANDLE_KIND_GRAB;
  axis_ = node->has_rotation() && !is_lab_body
              ? Quat(facing.w(), facing.x(), facing.y(), facing.z()) * Vec3::UnitZ()
              : Vec3::UnitY();
  const Vec3 origin = bench.Place(*node, bench.motion().server_time_s()).origin;
  const bool presses = job_.kind == BenchJob::kPress;
  const bool holds = node->hold().person_id() == person_id_;
  const auto stage_s = static_cast<float>(time_s - stage_began_s_);
  // A moving body is met where it will be when the hand, which lags, gets there.
  const Vec3 velocity = VelocityOf(bench, *node);
  const Vec3 meeting = origin + 0.1f * velocity + (presses ? -0.01f : 0.02f) * axis_;
  // What is carried or shaken comes to rest before it is let go.
  const bool delivered = stage_s >= (job_.kind == BenchJob::kThrow  ? 0.6f
                                     : job_.kind == BenchJob::kTurn ? 1.6f
                                                                    : 2.4f);

  puppet.LookAt(bench.pose() * origin);
  if (!job_.facing_rad && (stage_ < kCarry || job_.kind == BenchJob::kCarry)) {
    const float x_m = origin.x() + (stage_ < kCarry ? 0 : job_.way.x()) +
                      ClampLength(0.5f * velocity, 0.3f).x() + 0.18f * SideSign(side_);
    puppet.WalkTo(bench.pose() * Vec3(x_m, 0, kStandingZM), bench.info().yaw_rad());
  }
  switch (stage_) {
    case kWalk: {
      const Vec3 off = bench.pose().Inverse() * puppet.position() - origin;
      const bool there = std::abs(off.x()) < 0.45f && off.z() + origin.z() < kStandingZM + 0.15f;
      if (there) Next(time_s);
      if (stage_s > kLongestWalkS) stage_ = kDone;
      break;
    }
    case kHover:
      hand.Make(presses ? Gesture::kPoint : Gesture::kOpen);
      Aim(bench, meeting + 0.09f * axis_, 0, 0.14f, puppet, hand);
      if (stage_s > 0.9f) Next(time_s);
      break;
    case kMeet:
      Aim(bench, meeting, 0, 0.06f, puppet, hand);
      taken_at_ = origin;
      if (stage_s > 0.35f) Next(time_s);
      if (stage_ == kClose && presses) stage_ = kWithdraw;
      break;
    case kClose:
      hand.Make(ClosedGesture());
      Aim(bench, meeting, 0, 0.06f, puppet, hand);
      taken_at_ = origin;
      if (holds || stage_s > kLongestGraspS) Next(time_s);
      if (stage_ == kCarry && !holds) stage_ = kWithdraw;
      break;
    case kCarry:
    case kOpen: {
      // The hand opens while it is still on its way, and follows through.
      const float share = ShareOfWay(stage_ == kOpen ? HUGE_VALF : stage_s);
      Aim(bench, taken_at_ + 0.02f * axis_ + share * job_.way, share * job_.turn_rad, 0.1f, puppet,
          hand);
      if (stage_ == kOpen) hand.Make(Gesture::kOpen);
      if (stage_ == kOpen ? stage_s > 0.2f : delivered) Next(time_s);
      break;
    }
    default:
      hand.Make(presses ? Gesture::kPoint : Gesture::kOpen);
      Aim(bench,
          taken_at_ + ShareOfWay(HUGE_VALF) * job_.way + 0.12f * axis_ +
              Yaw(job_.facing_rad.value_or(0)) * Vec3(0, 0.03f, 0.12f),
          0, 0.12f, puppet, hand);
      if (stage_s > 0.45f) Next(time_s);
  }
  return true;
}

void BenchWorker::Next(double time_s) {
  stage_ = static_cast<Stage>(stage_ + 1);
  stage_began_s_ = time_s;
}

// Puts the hand's working point at `point`, in bench space.
void BenchWorker::Aim(const BenchMirror& bench, const Vec3& point, float twist_rad,
                      float half_life_s, Puppet& puppet, const SimulatedHand& hand) const {
  // The fingers point down at a table, and up at what is above the shoulder.
  const float raised =
      job_.facing_rad ? SmoothStep(0.75f, 1.1f, point.y() / puppet.size().eye_height_m) : 0;
  const float dip_rad =
      Radians(Lerp(job_.kind == BenchJob::kThrow ? 15.0f : 35.0f, -40.0f, raised));
  const Quat rotation =
      AboutAxis(axis_, twist_rad) * PalmDown(job_.facing_rad.value_or(0), dip_rad);
  const Transform wrist{point - rotation * hand.WorkingPoint(ClosedGesture()), rotation};
  puppet.Reach(side_, bench.pose() * wrist, half_life_s);
}

// A shake goes up and down twice, and ends where it began.
float BenchWorker::ShareOfWay(float carried_s) const {
  if (job_.kind == BenchJob::kShake) return std::sin(4 * kPi * std::min(carried_s / kShakeS, 1.0f));
  return std::min(carried_s / (job_.kind == BenchJob::kThrow ? 0.6f : 1.6f), 1.0f);
}

Gesture BenchWorker::ClosedGesture() const {
  if (job_.kind == BenchJob::kPress) return Gesture::kPoint;
  return job_.kind == BenchJob::kTurn ? Gesture::kPinch : Gesture::kFist;
}

}  // namespace kinelab
