#include "server/body/pose_score.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace kinelab {
namespace {

constexpr double kCmPerM = 100;
constexpr double kPlantedSpeedMS = 0.1;  // A recorded foot slower than this stands on the floor.
// A joint whose error changes by more than this in one frame is seen to jump.
constexpr float kPopM = 0.1f;
constexpr std::array<Joint, 4> kFootJoints = {kLeftFoot, kLeftToes, kRightFoot, kRightToes};

// Each of these looks back from the last of `poses`, and is per frame rather than per second.

Vec3 LastStep(std::span<const BodyPose> poses, int joint, size_t frames_ago = 0) {
  const size_t frame = poses.size() - 1 - frames_ago;
  return poses[frame][joint].position - poses[frame - 1][joint].position;
}

float LastThirdDifference(std::span<const BodyPose> poses, int joint) {
  return (LastStep(poses, joint) - 2 * LastStep(poses, joint, 1) + LastStep(poses, joint, 2))
      .norm();
}

float SlowestFootStep(std::span<const BodyPose> poses, bool along_floor) {
  float slowest_m = HUGE_VALF;
  for (const Joint joint : kFootJoints) {
    const Vec3 step = LastStep(poses, joint);
    slowest_m = std::min(slowest_m, (along_floor ? Flat(step) : step).norm());
  }
  return slowest_m;
}

}  // namespace

void PoseScore::AddClip(std::span<const BodyPose> recorded, std::span<const BodyPose> solved,
                        double rate_hz) {
  const auto skipped = static_cast<size_t>(rate_hz / 2);
  const double rate_cubed = rate_hz * rate_hz * rate_hz;
  for (size_t frames = 1; skipped + frames <= recorded.size(); ++frames) {
    const std::span<const BodyPose> truth = recorded.subspan(skipped, frames);
    const std::span<const BodyPose> result = solved.subspan(skipped, frames);
    float lowest_m = 0;
    bool pops = false;
    for (int joint = 0; joint < kJointCount; ++joint) {
      const Vec3& position = result.back()[joint].position;
      lowest_m = std::min(lowest_m, position.y());
      const double error_cm = (position - truth.back()[joint].position).norm() * kCmPerM;
      Add(kJointError, error_cm);
      Add(joint == kHips || joint >= kLeftUpperLeg ? kLowerError : kUpperError, error_cm);
      if (joint == kLeftHand || joint == kRightHand) Add(kWristError, error_cm);
      if (frames < 2) continue;
      const float step_error_m = (LastStep(result, joint) - LastStep(truth, joint)).norm();
      Add(kVelocityError, step_error_m * rate_hz * kCmPerM);
      pops = pops || step_error_m > kPopM;
      if (frames < 4) continue;
      Add(kJitter, LastThirdDifference(result, joint) * rate_cubed);
      Add(kRecordedJitter, LastThirdDifference(truth, joint) * rate_cubed);
    }
    if (frames >= 2) Add(kPops, pops ? 60 * rate_hz : 0);
    Add(kBelowFloor, -lowest_m * kCmPerM);
    if (frames >= 2 && SlowestFootStep(truth, false) * rate_hz < kPlantedSpeedMS) {
      Add(kSkate, SlowestFootStep(result, true) * rate_hz * kCmPerM);
      Add(kRecordedSkate, SlowestFootStep(truth, true) * rate_hz * kCmPerM);
    }
  }
}

void PoseScore::Add(Measure measure, double value) {
  sums_[measure] += value;
  ++counts_[measure];
}

std::optional<double> PoseScore::Mean(int measure) const {
  if (counts_[measure] == 0) return std::nullopt;
  return sums_[measure] / static_cast<double>(counts_[measure]);
}

float BoneDriftM(std::span<const BodyPose> poses) {
  float drift_m = 0;
  for (int joint = 1; joint < kJointCount && !poses.empty(); ++joint) {
    std::vector<Vec3> places;
    places.reserve(poses.size());
    for (const BodyPose& pose : poses) {
      const Transform& parent = pose[kParents[joint]];
      places.emplace_back(parent.rotation.conjugate() * (pose[joint].position - parent.position));
    }
    Vec3 median;
    const auto middle = places.begin() + std::ssize(places) / 2;
    for (int axis = 0; axis < 3; ++axis) {
      std::nth_element(places.begin(), middle, places.end(),
                       [axis](const Vec3& a, const Vec3& b) { return a[axis] < b[axis]; });
      median[axis] = (*middle)[axis];
    }
    for (const Vec3& place : places) drift_m = std::max(drift_m, (place - median).norm());
  }
  return drift_m;
}

}  // namespace kinelab
