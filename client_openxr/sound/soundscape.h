#pragma once

#include <cstdint>
#include <list>
#include <map>
#include <memory>
#include <mutex>
#include <utility>

#include "client_openxr/sound/speaker.h"
#include "common/client/room_mirror.h"
#include "common/client/sound_mirror.h"

namespace kinelab::xr {

// Plays a room's contacts and rolling balls where and when they are drawn.
class Soundscape {
 public:
  explicit Soundscape(std::unique_ptr<Speaker> speaker) : speaker_(std::move(speaker)) {}

  // Takes every response, in order, on any thread.
  void Receive(const v1::SessionResponse& response);
  // Call it for each frame, which is drawn at `client_s`.
  void Advance(const RoomMirror& room, const Transform& ears, double client_s);

 private:
  void Strike(const UnheardContact& contact, const Vec3& place, double delay_s);
  void FollowRolling(const BenchMirror& bench, double shown_s, const Vec3& ears);

  std::unique_ptr<Speaker> speaker_;
  std::list<SoundSource> contacts_;
  std::map<std::pair<uint32_t, uint32_t>, SoundSource> rolling_;  // By bench and node.

  std::mutex mutex_;  // For `sounds_`.
  SoundMirror sounds_;
};

}  // namespace kinelab::xr
