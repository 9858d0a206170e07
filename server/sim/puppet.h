#pragma once

#include <array>
#include <optional>

#include "common/smoothing.h"
#include "common/tracking.h"
#include "server/sim/dice.h"

namespace kinelab {

// A size within the range of a secondary-school class.
BodySize RandomBodySize(Dice& dice);

// A simulated person's head and wrists, steered by goals. Whatever the goals do, the motion is
// smooth, and the hands stay within reach. A yaw of 0 faces -Z.
class Puppet {
 public:
  Puppet(const BodySize& size, const Vec3& position, float yaw_rad, uint32_t seed);

  // Walks to a place on the floor, and there turns to `yaw_rad`. A short way is side-stepped.
  void WalkTo(const Vec3& position, float yaw_rad);
  // Is there at once, as after a teleport.
  void JumpTo(const Vec3& position, float yaw_rad);
  bool arrived() const;

  // Without a point, looks ahead.
  void LookAt(const std::optional<Vec3>& point) { look_at_ = point; }

  // Moves a wrist to a pose in room space, bending over if that is needed. About half of the way
  // is done after `half_life_s`.
  void Reach(Side side, const Transform& wrist, float half_life_s = 0.14f);
  void LowerArm(Side side) { arms_[side].reaching = false; }
  // Whether a hand can take something that is at `offset` from the feet, with bending over.
  bool CanReach(const Vec3& offset) const;

  // Sits down on a chair just behind, or gets up.
  void Sit(bool sitting) { sitting_ = sitting; }

  // Moves on to `time_s`, and returns what a headset would report, with wrists for hands.
  TrackingFrame Step(double time_s);

  const BodySize& size() const { return size_; }
  const Vec3& position() const { return position_; }
  float yaw_rad() const { return yaw_.value; }

 private:
  struct Arm {
    bool reaching = false;
    Transform goal;
    float half_life_s = 0.14f;
    Spring<Vec3> position{Vec3::Zero(), Vec3::Zero()};  // Of the reaching wrist.
    Quat rotation = Quat::Identity();
    Spring<float> share{0, 0};  // From hanging to reaching.
  };

  void Walk(float step_s);
  void Lean(float step_s);
  Transform MoveHead(const Vec3& sway, float step_s);
  Transform MoveWrist(Side side, const Vec3& sway, float step_s);
  Vec3 Sway(double time_s) const;
  Vec3 UprightShoulder(Side side) const;
  Transform HangingWrist(Side side, const Vec3& shoulder) const;
  float Stride() const;  // From 0 standing to 1 at a full walk.

  BodySize size_;
  float upper_arm_m_;
  float forearm_m_;
  float walking_speed_m_s_;
  float arm_swing_rad_;
  float elbow_flexion_rad_;
  float sway_phase_rad_;

  Vec3 position_;
  Vec3 goal_;
  float goal_yaw_rad_;
  Spring<Vec3> velocity_{Vec3::Zero(), Vec3::Zero()};
  Spring<float> yaw_;
  float gait_phase_rad_ = 0;  // One turn is two steps.
  Spring<Vec3> lean_{Vec3::Zero(), Vec3::Zero()};
  bool sitting_ = false;
  std::optional<Vec3> look_at_;
  Spring<Vec2> gaze_rad_{Vec2::Zero(), Vec2::Zero()};  // Yaw from the body's, and pitch.
  std::array<Arm, 2> arms_;
  std::optional<double> time_s_;
};

// The rotation of a wrist whose fingers point along `yaw_rad`, dipped by `dip_rad`, palm down.
Quat PalmDown(float yaw_rad, float dip_rad);

// The yaw that faces along `direction`.
float YawToward(const Vec3& direction);

}  // namespace kinelab
