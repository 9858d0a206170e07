#include "common/wire/packed_avatar.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "common/index_of_largest.h"
#include "common/status.h"
#include "common/wire/bits.h"

namespace kinelab {
namespace {

enum AvatarFlag : uint32_t {
  kFineFlag = 1,
  kFingersFlag = 2,
  kHeadTrackedFlag = 4,
  kLeftHandTrackedFlag = 8,  // The right hand's is the next.
};

// A number stored as `(code - zero_code) * step + origin`.
struct Scale {
  int bits;
  double step;
  double origin = 0;
  int zero_code = 0;

  uint32_t Code(float value) const {
    const double code = (value - origin) / step + zero_code + 0.5;
    // Written so that NaN gives 0.
    return code > 0 ? static_cast<uint32_t>(std::min(code, (1 << bits) - 1.0)) : 0;
  }
  float Value(uint32_t code) const {
    return static_cast<float>((static_cast<int>(code) - zero_code) * step + origin);
  }
};

constexpr int MiddleCode(int bits) { return (1 << (bits - 1)) - 1; }

struct Layout {
  size_t bytes;
  Scale height;  // Eye height, and wrist span.
  Scale leg_share;
  Scale arm_difference;
  Scale position;
  std::array<int, kJointCount> rotation_bits;
};

constexpr Layout MakeLayout(size_t bytes, int extra_bits, std::array<int, kJointCount> bits) {
  const double step = 0.001 / (1 << extra_bits);
  return {bytes,
          {11 + extra_bits, step, 0.5},
          {9 + extra_bits, step / 2, 0.45},
          {8 + extra_bits, step, -0.1},
          {20 + extra_bits, step, 0, MiddleCode(20 + extra_bits)},
          bits};
}

// Longer bones get more bits. Rotations are in room space, so a joint's error moves only the end
// of its own bone, and a planted foot's bits do not change as the leg above it moves.
constexpr Layout kCompactLayout = MakeLayout(
    kCompactAvatarBytes, 0, {9, 9, 9, 9, 8, 9, 8, 9, 9, 9, 8, 9, 9, 9, 10, 10, 8, 5, 10, 10, 8, 5});
constexpr Layout kFineLayout = MakeLayout(kFineAvatarBytes, 6, [] {
  std::array<int, kJointCount> bits = {};
  bits.fill(15);
  return bits;
}());
constexpr Scale kFingerScale = {8, 0.013, 0, 92};
constexpr float kLargestSmallPart = std::numbers::sqrt2_v<float> / 2;
constexpr int64_t kTimePeriodMs = 1 << 16;

bool IsToes(int joint) { return joint == kLeftToes || joint == kRightToes; }

// Returns the value as the receiver will have it.
float Put(float value, const Scale& scale, BitWriter& writer) {
  const uint32_t code = scale.Code(value);
  writer.Write(code, scale.bits);
  return scale.Value(code);
}

float Get(const Scale& scale, BitReader& reader) { return scale.Value(reader.Read(scale.bits)); }

// `parts` is zero at `largest`.
Quat CompleteRotation(Eigen::Vector4f parts, int largest) {
  parts[largest] = std::sqrt(std::max(1 - parts.squaredNorm(), 0.0f));
  return Quat(parts.normalized());
}

// A rotation as the wire has it: without the largest of its four parts.
struct RotationCode {
  int largest;
  Eigen::Array4i parts;
  int bits;

  RotationCode(const Quat& rotation, int part_bits)
      : largest(IndexOfLargest(rotation.coeffs().array().abs())), bits(part_bits) {
    const auto middle = static_cast<float>(MiddleCode(bits));
    const float steps = std::copysign(middle / kLargestSmallPart, rotation.coeffs()[largest]);
    const Eigen::Array4f exact = rotation.coeffs().array() * steps + middle + 0.5f;
    parts = (exact > 0).select(exact.min(2 * middle), 0).cast<int>();  // NaN gives 0.
  }

  void Write(BitWriter& writer) const {
    writer.Write(largest, 2);
    for (int part = 0; part < 3; ++part) writer.Write(parts[part + (part >= largest)], bits);
  }

  // As the receiver will have it.
  Quat Value() const {
    const auto middle = static_cast<float>(MiddleCode(bits));
    Eigen::Vector4f sent = (parts.cast<float>() - middle) * (kLargestSmallPart / middle);
    sent[largest] = 0;
    return CompleteRotation(sent, largest);
  }
};

Quat GetRotation(int bits, BitReader& reader) {
  const auto largest = static_cast<int>(reader.Read(2));
  const auto middle = static_cast<float>(MiddleCode(bits));
  Eigen::Vector4f parts = Eigen::Vector4f::Zero();
  for (int part = 0; part < 4; ++part) {
    if (part != largest) parts[part] = (reader.Read(bits) - middle) * (kLargestSmallPart / middle);
  }
  return CompleteRotation(parts, largest);
}

BodySize WithinRange(const BodySize& size) {
  return {std::clamp(size.eye_height_m, kMinEyeHeightM, kMaxEyeHeightM),
          std::clamp(size.wrist_span_m, kMinWristSpanM, kMaxWristSpanM),
          std::clamp(size.leg_share, kMinLegShare, kMaxLegShare),
          std::clamp(size.arm_difference_m, -kMaxArmDifferenceM, kMaxArmDifferenceM)};
}

BodySize PutSize(const BodySize& size, const Layout& layout, BitWriter& writer) {
  return WithinRange({Put(size.eye_height_m, layout.height, writer),
                      Put(size.wrist_span_m, layout.height, writer),
                      Put(size.leg_share, layout.leg_share, writer),
                      Put(size.arm_difference_m, layout.arm_difference, writer)});
}

BodySize GetSize(const Layout& layout, BitReader& reader) {
  return WithinRange({Get(layout.height, reader), Get(layout.height, reader),
                      Get(layout.leg_share, reader), Get(layout.arm_difference, reader)});
}

// `rotation`, turned a little so that its `bone` ends `shift` farther across itself.
Quat Nudge(const Quat& rotation, const Vec3& bone, const Vec3& shift) {
  constexpr float kMostRad = 0.01f;
  Vec3 turn = (rotation * bone).cross(shift) / bone.squaredNorm();
  if (turn.squaredNorm() > kMostRad * kMostRad) turn *= kMostRad / turn.norm();
  return (Quat(1, turn.x() / 2, turn.y() / 2, turn.z() / 2) * rotation).normalized();
}

bool IsLongArmBone(int joint) {
  return joint == kLeftUpperArm || joint == kLeftLowerArm || joint == kRightUpperArm ||
         joint == kRightLowerArm;
}

bool LeadsToWrist(int joint) {
  return joint <= kUpperChest || joint == kLeftShoulder || joint == kRightShoulder ||
         IsLongArmBone(joint);
}

// Errors add up along the seven bones from the hips to a wrist. So the arm's long bones are aimed
// to make good the error that has gathered above them.
void PutPose(const BodyPose& pose, const Skeleton& skeleton, const Layout& layout,
             BitWriter& writer) {
  BodyPose sent;
  for (int axis = 0; axis < 3; ++axis) {
    sent[kHips].position[axis] = Put(pose[kHips].position[axis], layout.position, writer);
  }
  for (int joint = 0; joint < kJointCount; ++joint) {
    Quat rotation = pose[joint].rotation;
    if (joint != kHips && LeadsToWrist(joint)) {
      sent[joint].position = sent[kParents[joint]] * skeleton.offsets[joint];
    }
    if (IsLongArmBone(joint)) {
      rotation =
          Nudge(rotation, skeleton.offsets[joint + 1], pose[joint].position - sent[joint].position);
    } else if (IsToes(joint)) {
      rotation = sent[kParents[joint]].rotation.conjugate() * rotation;
    }
    const RotationCode code(rotation, layout.rotation_bits[joint]);
    code.Write(writer);
    if (LeadsToWrist(joint) || IsToes(joint + 1)) sent[joint].rotation = code.Value();
  }
}

void GetPose(const Skeleton& skeleton, const Layout& layout, BitReader& reader, BodyPose& pose) {
  for (int axis = 0; axis < 3; ++axis) pose[kHips].position[axis] = Get(layout.position, reader);
  for (int joint = 0; joint < kJointCount; ++joint) {
    const Quat rotation = GetRotation(layout.rotation_bits[joint], reader);
    pose[joint].rotation = IsToes(joint) ? pose[kParents[joint]].rotation * rotation : rotation;
  }
  PlaceJoints(skeleton, pose);
}

// Calls `visit` with each angle of both hands, in the order of the wire.
template <typename Hands, typename Visit>
void ForEachFingerAngle(Hands& hands, Visit visit) {
  for (auto& hand : hands) {
    for (auto& finger : hand.fingers) {
      visit(finger.spread_rad);
      for (auto& curl_rad : finger.curl_rad) visit(curl_rad);
    }
    visit(hand.thumb_twist_rad);
  }
}

double UnwrapTime(uint32_t low_ms, double near_s) {
  // In whole milliseconds, so that a pose that comes twice has the very same time.
  return (low_ms + kTimePeriodMs * std::round((near_s * 1000 - low_ms) / kTimePeriodMs)) / 1000;
}

}  // namespace

void PackAvatar(const AvatarStamp& stamp, const Avatar& avatar, PoseFormat format,
                std::string& packed) {
  const Layout& layout = format == PoseFormat::kFine ? kFineLayout : kCompactLayout;
  packed.resize(layout.bytes + (avatar.fingers ? kFingerBytes : 0));
  uint32_t flags = 0;
  if (format == PoseFormat::kFine) flags |= kFineFlag;
  if (avatar.fingers) flags |= kFingersFlag;
  if (stamp.head_tracked) flags |= kHeadTrackedFlag;
  for (const Side side : kSides) {
    if (stamp.hand_tracked[side]) flags |= kLeftHandTrackedFlag << side;
  }
  BitWriter writer(packed.data());
  writer.Write(flags, 8);
  writer.Write(stamp.person_id, 16);
  writer.Write(std::llround(stamp.time_s * 1000) & (kTimePeriodMs - 1), 16);
  const BodySize size = PutSize(avatar.size, layout, writer);
  PutPose(avatar.pose, MakeSkeleton(size), layout, writer);
  writer.PadToByte();
  if (avatar.fingers) {
    ForEachFingerAngle(*avatar.fingers, [&](float angle) { Put(angle, kFingerScale, writer); });
    writer.PadToByte();
  }
}

bool DropFingers(std::string& packed) {
  if ((packed[0] & kFingersFlag) == 0) return false;
  packed[0] ^= kFingersFlag;
  packed.resize(packed.size() - kFingerBytes);
  return true;
}

absl::StatusOr<StampedAvatar> UnpackAvatar(std::string_view packed, double server_time_s) {
  const uint32_t flags = packed.empty() ? 0 : static_cast<uint8_t>(packed[0]);
  const Layout& layout = flags & kFineFlag ? kFineLayout : kCompactLayout;
  const size_t bytes = layout.bytes + (flags & kFingersFlag ? kFingerBytes : 0);
  if (packed.size() < bytes) {
    return BadInput("a packed avatar has {} bytes, but needs {}", packed.size(), bytes);
  }
  BitReader reader(packed.data() + 1);
  StampedAvatar result;
  result.stamp.person_id = reader.Read(16);
  result.stamp.time_s = UnwrapTime(reader.Read(16), server_time_s);
  result.stamp.head_tracked = flags & kHeadTrackedFlag;
  for (const Side side : kSides) {
    result.stamp.hand_tracked[side] = flags & kLeftHandTrackedFlag << side;
  }
  Avatar& avatar = result.avatar;
  avatar.size = GetSize(layout, reader);
  GetPose(MakeSkeleton(avatar.size), layout, reader, avatar.pose);
  reader.SkipToByte();
  if (flags & kFingersFlag) {
    avatar.fingers = std::array<FingerPose, 2>{};
    ForEachFingerAngle(*avatar.fingers, [&](float& angle) { angle = Get(kFingerScale, reader); });
  }
  return result;
}

}  // namespace kinelab
