#include "server/study/detectors.h"

#include <algorithm>
#include <cmath>

#include "server/lab/hand.h"
#include "server/scene/touch.h"

namespace kinelab::study {
namespace {

// Heights are shares of the same joint's when standing.
constexpr float kLeastStandingHead = 0.92f;
constexpr float kLeastSittingHead = 0.58f;
constexpr float kMostBentHead = 0.85f;

// The most of each that someone on such a seat has. The higher the seat, the less the head's height
// tells, and the more upright they must be.
struct SeatedPosture {
  float head;
  float hips;
  float tilt_rad;
};
constexpr SeatedPosture kOnChair = {0.88f, 0.82f, Radians(40)};
constexpr SeatedPosture kOnHighStool = {0.935f, 0.9f, Radians(15)};

constexpr float kStillWithinM = 0.15f;
constexpr float kChairBehindM = 0.4f;  // Sitting down takes the hips back from where one stood.
constexpr double kCupCatchS = 0.25;    // A hand often closes just before it meets the cup.
constexpr float kCupAboveMarkM = 0.15f;

float HeadShare(const Avatar& avatar) {
  const Skeleton skeleton = MakeSkeleton(avatar.size);
  return avatar.pose[kHead].position.y() / (avatar.size.eye_height_m - skeleton.eye_offset.y());
}

float HipsShare(const Avatar& avatar) {
  return avatar.pose[kHips].position.y() / (avatar.size.leg_share * avatar.size.eye_height_m);
}

float TrunkTiltRad(const Avatar& avatar) {
  const Vec3 trunk = avatar.pose[kNeck].position - avatar.pose[kHips].position;
  return std::atan2(Flat(trunk).norm(), trunk.y());
}

// `standing` is their own HeadShare when they stand, which is not 1 if their size is a little off.
bool IsSitting(const Avatar& avatar, float standing) {
  const float head = HeadShare(avatar) / standing;
  const auto is = [&](const SeatedPosture& most) {
    return head < most.head && HipsShare(avatar) / standing < most.hips &&
           TrunkTiltRad(avatar) < most.tilt_rad;
  };
  return head > kLeastSittingHead && (is(kOnChair) || is(kOnHighStool));
}

// Stooping or crouching.
bool IsBent(const Avatar& avatar) { return HeadShare(avatar) < kMostBentHead; }

}  // namespace

std::optional<double> SitDetector::Observe(const SolvedBody& body, double time_s) {
  const Avatar& avatar = body.avatar;
  const Vec3& head = avatar.pose[kHead].position;
  const float off_m = Flat(avatar.pose[kHips].position - mark_).norm();
  if (body.head_tracked) {
    tallest_ = std::clamp(HeadShare(avatar), tallest_, 1.0f);
    if (!arrived_s_ && off_m < kMarkRadiusM) arrived_s_ = time_s;
  }
  if (!body.head_tracked || tallest_ < kLeastStandingHead || !arrived_s_ ||
      off_m > kMarkRadiusM + kChairBehindM || !IsSitting(avatar, tallest_)) {
    sat_s_.reset();
    return std::nullopt;
  }
  if (!sat_s_ || (head - sat_at_).norm() > kStillWithinM) {
    sat_s_ = time_s;
    sat_at_ = head;
  }
  return time_s - *sat_s_ >= kHoldS ? sat_s_ : std::nullopt;
}

CupDetector::Change CupDetector::Observe(const SolvedBody& body, double time_s) {
  for (const Side side : kSides) {
    if (!body.hands[side].tracked) continue;
    hands_[side].seen_s = time_s;
    if (!scene::IsClosed(body.hands[side])) hands_[side].open_s = time_s;
  }
  if (held_ && grip_) return Carry(body, *grip_, time_s);
  for (const Side side : kSides) {
    const HandAction& hand = body.hands[side];
    const Vec3& point = scene::HoldingPoint(hand);
    const bool closes =
        hand.tracked && scene::IsClosed(hand) && time_s - hands_[side].open_s <= kCupCatchS;
    if (!closes || (point - cup_).norm() > kReachM || (must_bend_ && !IsBent(body.avatar)))
      continue;
    grip_ = {side, body.avatar.pose[OnSide(kLeftHand, side)].Inverse() * point, cup_ - point};
    held_ = true;
    return Change::kTaken;
  }
  return Change::kNone;
}

CupDetector::Change CupDetector::Carry(const SolvedBody& body, const Grip& grip, double time_s) {
  const HandAction& hand = body.hands[grip.side];
  held_ =
      hand.tracked ? scene::IsClosed(hand) : time_s - hands_[grip.side].seen_s < lab::kLostAfterS;
  if (held_) return Change::kNone;
  const Vec3 off =
      body.avatar.pose[OnSide(kLeftHand, grip.side)] * grip.point_in_hand + grip.offset - mark_;
  const bool on_mark = Flat(off).norm() < kMarkRadiusM && std::abs(off.y()) < kCupAboveMarkM;
  return hand.tracked && on_mark ? Change::kPlaced : Change::kDropped;
}

}  // namespace kinelab::study
