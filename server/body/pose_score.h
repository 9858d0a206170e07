#pragma once

// Scores solved bodies against recorded ones, in world space with no alignment.

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "common/skeleton.h"

namespace kinelab {

// Means over every frame added, leaving out each clip's first half second. docs/files.md defines
// the measures.
class PoseScore {
 public:
  enum Measure : int {
    kJointError,
    kUpperError,
    kLowerError,
    kWristError,
    kVelocityError,
    kJitter,
    kRecordedJitter,
    kSkate,
    kRecordedSkate,
    kPops,
    kBelowFloor,
  };
  static constexpr int kMeasureCount = 11;
  static constexpr std::array<std::string_view, kMeasureCount> kNames = {"mpjpe_cm",
                                                                         "upper_cm",
                                                                         "lower_cm",
                                                                         "wrist_cm",
                                                                         "mpjve_cm_s",
                                                                         "jitter_m_s3",
                                                                         "recorded_jitter_m_s3",
                                                                         "skate_cm_s",
                                                                         "recorded_skate_cm_s",
                                                                         "pops_per_min",
                                                                         "below_floor_cm"};

  // Both have the same frames.
  void AddClip(std::span<const BodyPose> recorded, std::span<const BodyPose> solved,
               double rate_hz);

  // In the unit that its name ends with. Nothing if no frame counted.
  std::optional<double> Mean(int measure) const;

 private:
  void Add(Measure measure, double value);

  std::array<double, kMeasureCount> sums_ = {};
  std::array<int64_t, kMeasureCount> counts_ = {};
};

// The farthest that any joint strays from its median place in its parent's frame.
float BoneDriftM(std::span<const BodyPose> poses);

}  // namespace kinelab
