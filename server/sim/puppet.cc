#include "server/sim/puppet.h"

#include <algorithm>
#include <cmath>

namespace kinelab {
namespace {

constexpr float kAdultEyeHeightM = 1.6f;
constexpr float kArrivedWithinM = 0.06f;
constexpr float kSideStepWithinM = 0.8f;
constexpr float kShoulderHeightShare = 0.86f;  // Of eye height.
constexpr float kTrunkShare = 0.4f;            // Of eye height.
constexpr float kMostLeanShare = 0.6f;         // Of the trunk.
constexpr float kLongestStepS = 0.1f;          // A pause in the frames is not made up for.

Quat Pitch(float angle_rad) { return AboutAxis(Vec3::UnitX(), angle_rad); }

// Facing -Z, the left is at -X.
float Outward(Side side) { return -SideSign(side); }

}  // namespace

BodySize RandomBodySize(Dice& dice) {
  BodySize size;
  size.eye_height_m = dice.Between(1.4f, 1.78f);
  size.wrist_span_m = size.eye_height_m * kTypicalSpanShare * dice.Between(0.97f, 1.03f);
  return size;
}

Quat PalmDown(float yaw_rad, float dip_rad) { return Yaw(yaw_rad) * Pitch(-dip_rad); }

float YawToward(const Vec3& direction) { return std::atan2(-direction.x(), -direction.z()); }

Puppet::Puppet(const BodySize& size, const Vec3& position, float yaw_rad, uint32_t seed)
    : size_(size) {
  const Skeleton skeleton = MakeSkeleton(size);
  upper_arm_m_ = skeleton.BoneLength(kLeftLowerArm);
  forearm_m_ = skeleton.BoneLength(kLeftHand);
  Dice dice(seed);
  walking_speed_m_s_ = dice.Between(0.95f, 1.25f) * std::sqrt(size.eye_height_m / kAdultEyeHeightM);
  arm_swing_rad_ = dice.Between(0.2f, 0.38f);
  elbow_flexion_rad_ = dice.Between(0.35f, 0.65f);
  sway_phase_rad_ = dice.Between(0, 100);
  JumpTo(position, yaw_rad);
}

void Puppet::WalkTo(const Vec3& position, float yaw_rad) {
  goal_ = Flat(position);
  goal_yaw_rad_ = yaw_rad;
}

void Puppet::JumpTo(const Vec3& position, float yaw_rad) {
  WalkTo(position, yaw_rad);
  position_ = goal_;
  velocity_ = {Vec3::Zero(), Vec3::Zero()};
  yaw_ = {yaw_rad, 0};
  arms_ = {};
}

bool Puppet::arrived() const {
  return (goal_ - position_).norm() < kArrivedWithinM &&
         std::abs(WrapAngle(goal_yaw_rad_ - yaw_.value)) < Radians(10);
}

void Puppet::Reach(Side side, const Transform& wrist, float half_life_s) {
  arms_[side].reaching = true;
  arms_[side].goal = wrist;
  arms_[side].half_life_s = half_life_s;
}

bool Puppet::CanReach(const Vec3& offset) const {
  constexpr float kBeyondWristM = 0.13f;  // The fingers, and the edge of what they take.
  const float trunk_m = kTrunkShare * size_.eye_height_m;
  const float rise_m = offset.y() - kShoulderHeightShare * size_.eye_height_m;
  // Bending over brings the shoulder forwards and down, so it is no help with what is high up.
  const float lean_m = kMostLeanShare * trunk_m * SmoothStep(0.5f, 0, rise_m);
  const float ahead_m = std::max(Flat(offset).norm() - lean_m, 0.0f);
  const float upright_m = std::max({rise_m, -rise_m - trunk_m, 0.0f});
  return std::hypot(ahead_m, upright_m) < upper_arm_m_ + forearm_m_ + kBeyondWristM;
}

TrackingFrame Puppet::Step(double time_s) {
  const float step_s = std::clamp<float>(time_s - time_s_.value_or(time_s), 0, kLongestStepS);
  time_s_ = time_s;
  Walk(step_s);
  Lean(step_s);
  const Vec3 sway = Sway(time_s) + lean_.value;
  TrackingFrame frame;
  frame.time_s = time_s;
  frame.head = {MoveHead(sway, step_s), true, true};
  for (const Side side : kSides) {
    frame.hands[side].device = {MoveWrist(side, sway, step_s), true, true};
  }
  return frame;
}

void Puppet::Walk(float step_s) {
  const Vec3 way = goal_ - position_;
  const bool far = way.norm() > kSideStepWithinM;
  const float turn_rad = WrapAngle((far ? YawToward(way) : goal_yaw_rad_) - yaw_.value);
  yaw_.Follow(yaw_.value + turn_rad, 0.28f, step_s);

  // People turn before they set off, and slow down over the last steps.
  constexpr float kBrakingPerS = 1.7f;
  const float facing = far ? SmoothStep(Radians(100), Radians(20), std::abs(turn_rad)) : 1;
  velocity_.Follow(ClampLength(way * kBrakingPerS, walking_speed_m_s_) * facing, 0.16f, step_s);
  position_ += velocity_.value * step_s;

  // Steps get both longer and quicker with speed: about 1.8 a second at a full walk.
  const float steps_per_s = Lerp(1.2f, 1.8f, Stride());
  gait_phase_rad_ = WrapAngle(gait_phase_rad_ + kPi * steps_per_s * step_s);
}

float Puppet::Stride() const { return std::min(velocity_.value.norm() / walking_speed_m_s_, 1.0f); }

// The trunk makes up what the arms lack, by bending towards the farther goal.
void Puppet::Lean(float step_s) {
  Vec3 lean = Vec3::Zero();
  for (const Side side : kSides) {
    if (!arms_[side].reaching) continue;
    const Vec3 way = arms_[side].goal.position - UprightShoulder(side);
    const Vec3 lacking = way - ClampLength(way, 0.85f * (upper_arm_m_ + forearm_m_));
    if (lacking.norm() > lean.norm()) lean = lacking;
  }
  const float trunk_m = kTrunkShare * size_.eye_height_m;
  const Vec3 forward = ClampLength(Flat(lean), kMostLeanShare * trunk_m);
  const float arc_drop_m = forward.squaredNorm() / (2 * trunk_m);
  const float drop_m = std::clamp(-lean.y(), arc_drop_m, trunk_m);
  const Vec3 seated = Yaw(yaw_.value) * Vec3(0, -0.26f, 0.17f) * size_.eye_height_m;
  lean_.Follow(sitting_ ? seated : forward - drop_m * Vec3::UnitY(), sitting_ ? 0.3f : 0.2f,
               step_s);
}

// Walking, the head drops once a step and swings sideways once a stride. Standing, it drifts.
Vec3 Puppet::Sway(double time_s) const {
  const auto drift = [&](double rate_rad_s) {
    return static_cast<float>(std::sin(rate_rad_s * (time_s + sway_phase_rad_)));
  };
  const float stride = Stride();
  const Vec3 gait(0.022f * stride * std::cos(gait_phase_rad_),
                  0.019f * stride * stride * (std::cos(2 * gait_phase_rad_) - 1), 0);
  const Vec3 standing(0.008f * drift(0.7) + 0.003f * drift(1.9), 0.002f * (drift(1.5) - 1),
                      0.01f * drift(0.53) + 0.003f * drift(2.3));
  return Yaw(yaw_.value) * (gait + standing) * (size_.eye_height_m / kAdultEyeHeightM);
}

Transform Puppet::MoveHead(const Vec3& sway, float step_s) {
  // The head turns about the top of the neck, behind and below the eyes.
  const Vec3 eyes_from_pivot = Vec3(0, 0.047f, -0.063f) * size_.eye_height_m;
  const Vec3 pivot = position_ + sway + (size_.eye_height_m - eyes_from_pivot.y()) * Vec3::UnitY();
  Vec2 gaze_rad(0, Radians(-6));
  if (look_at_) {
    // The eyes do the rest.
    const Vec3 way = *look_at_ - pivot;
    gaze_rad = {std::clamp(0.8f * WrapAngle(YawToward(way) - yaw_.value), -1.0f, 1.0f),
                0.65f * std::atan2(way.y(), Flat(way).norm())};
  }
  gaze_rad_.Follow(gaze_rad, 0.2f, step_s);
  const Quat rotation = Yaw(yaw_.value + gaze_rad_.value.x()) * Pitch(gaze_rad_.value.y());
  return {pivot + rotation * eyes_from_pivot, rotation};
}

Vec3 Puppet::UprightShoulder(Side side) const {
  const float half_width_m = size_.wrist_span_m / 2 - upper_arm_m_ - forearm_m_;
  return position_ + Yaw(yaw_.value) * Vec3(Outward(side) * half_width_m,
                                            kShoulderHeightShare * size_.eye_height_m, 0.02f);
}

// The arms swing against each other, and each elbow bends more on its way forward.
Transform Puppet::HangingWrist(Side side, const Vec3& shoulder) const {
  const float swing_rad = Outward(side) * arm_swing_rad_ * Stride() * std::sin(gait_phase_rad_);
  const Quat hanging = Yaw(yaw_.value) * AboutAxis(Vec3::UnitZ(), Outward(side) * Radians(9));
  // On the way down to a chair, the hands go to the lap.
  const float lap = sitting_ ? SmoothStep(0, -0.26f * size_.eye_height_m, lean_.value.y()) : 0;
  const Quat upper_arm = hanging * Pitch(swing_rad + Radians(20 * lap - 6));
  const Quat forearm = upper_arm * Pitch(elbow_flexion_rad_ + 0.5f * swing_rad + Radians(25 * lap));
  const Quat palm_in = Pitch(-kPi / 2) * AboutAxis(Vec3::UnitZ(), -Outward(side) * kPi / 2);
  return {shoulder + upper_arm * Vec3(0, -upper_arm_m_, 0) + forearm * Vec3(0, -forearm_m_, 0),
          forearm * palm_in};
}

Transform Puppet::MoveWrist(Side side, const Vec3& sway, float step_s) {
  Arm& arm = arms_[side];
  const Vec3 shoulder = UprightShoulder(side) + sway;
  const Transform hanging = HangingWrist(side, shoulder);
  if (arm.share.value < 1e-3f) {
    arm.position = {hanging.position, Vec3::Zero()};
    arm.rotation = hanging.rotation;
  }
  const Transform& goal = arm.reaching ? arm.goal : hanging;
  const float half_life_s = arm.reaching ? arm.half_life_s : 0.25f;
  arm.position.Follow(goal.position, half_life_s, step_s);
  arm.rotation = Slerp(arm.rotation, goal.rotation, DecayShare(half_life_s, step_s));
  arm.share.Follow(arm.reaching ? 1 : 0, arm.reaching ? 0.08f : 0.25f, step_s);

  Transform wrist = Blend(hanging, {arm.position.value, arm.rotation}, arm.share.value);
  wrist.position = shoulder + ClampLength(wrist.position - shoulder, upper_arm_m_ + forearm_m_);
  return wrist;
}

}  // namespace kinelab
