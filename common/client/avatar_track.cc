#include "common/client/avatar_track.h"

namespace kinelab {
namespace {

constexpr float kTeleportM = 1;

void BlendFingers(const FingerPose& from, float share, FingerPose& to) {
  for (int finger = 0; finger < kFingerCount; ++finger) {
    const FingerPose::Angles& start = from.fingers[finger];
    FingerPose::Angles& end = to.fingers[finger];
    end.spread_rad = Lerp(start.spread_rad, end.spread_rad, share);
    for (int joint = 0; joint < end.curl_rad.size(); ++joint) {
      end.curl_rad[joint] = Lerp(start.curl_rad[joint], end.curl_rad[joint], share);
    }
  }
  to.thumb_twist_rad = Lerp(from.thumb_twist_rad, to.thumb_twist_rad, share);
}

}  // namespace

Avatar BlendAvatars(const Avatar& from, const Avatar& to, float share) {
  if (!(share < 1)) return to;  // Also if a server's times make it no number.
  if ((to.pose[kHips].position - from.pose[kHips].position).norm() > kTeleportM) return from;
  Avatar blend = to;
  blend.size = {Lerp(from.size.eye_height_m, to.size.eye_height_m, share),
                Lerp(from.size.wrist_span_m, to.size.wrist_span_m, share),
                Lerp(from.size.leg_share, to.size.leg_share, share),
                Lerp(from.size.arm_difference_m, to.size.arm_difference_m, share)};
  for (int joint = 0; joint < kJointCount; ++joint) {
    blend.pose[joint] = Blend(from.pose[joint], to.pose[joint], share);
  }
  PlaceJoints(MakeSkeleton(blend.size), blend.pose);
  if (from.fingers && blend.fingers) {
    for (const Side side : kSides) {
      BlendFingers((*from.fingers)[side], share, (*blend.fingers)[side]);
    }
  }
  return blend;
}

void AvatarTrack::Add(const StampedAvatar& pose, double arrival_s) {
  const double time_s = pose.stamp.time_s;
  // The first is always kept, so that At has something to show.
  if (!poses_.empty() && !(IsPlayableTime(time_s) && time_s > poses_.newest_s())) return;
  poses_.Add(pose, time_s, arrival_s);
}

StampedAvatar AvatarTrack::At(double server_time_s) const {
  const double shown_s = server_time_s - delay_s();
  const auto [from, to, share, gap_s] = poses_.Around(shown_s);
  if (from == to) return *from;
  StampedAvatar shown{from->stamp, BlendAvatars(from->avatar, to->avatar, share)};
  shown.stamp.time_s = shown_s;
  return shown;
}

}  // namespace kinelab
