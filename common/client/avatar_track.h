#pragma once

#include "common/client/playback_timeline.h"
#include "common/wire/packed_avatar.h"

namespace kinelab {

// `share` of the way from one avatar to the next, with rigid bones. Across a teleport, it stays at
// `from` until `share` is 1.
Avatar BlendAvatars(const Avatar& from, const Avatar& to, float share);

// The recent poses of one other person. They are shown just late enough that the next pose has
// usually arrived, so the near, who come more often, are shown sooner than the far.
class AvatarTrack {
 public:
  // `arrival_s` is on the server's clock. A pose that is no newer than the last is ignored.
  void Add(const StampedAvatar& pose, double arrival_s);

  // What to draw at `server_time_s`. It never goes beyond the newest pose. Needs one Add first.
  StampedAvatar At(double server_time_s) const;

  double delay_s() const { return poses_.delay_s(); }

 private:
  PlaybackTimeline<StampedAvatar> poses_;
};

}  // namespace kinelab
