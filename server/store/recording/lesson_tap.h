#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "server/feed/scene_cursor.h"
#include "server/store/recording/format.h"

namespace kinelab {

class AvatarFeed;
class Room;
struct RoomState;

inline constexpr double kRecordedFrameS = 1.0 / 30;

// Turns what happens in a room into the blocks of a recording. Like the room it has no clock, and
// touches no disk. Someone is in it only from when they have a stream, and so have been told.
class LessonTap {
 public:
  // Call it every kRecordedFrameS. The first call starts the recording.
  void Sample(RoomState& state, double now_s);
  // Puts the frames that wait into a block.
  void Flush();
  // Those that are complete, in order.
  std::vector<Block> TakeBlocks() { return std::exchange(blocks_, {}); }

  // With the id 0, anyone of that name.
  bool HasSeen(std::string_view name, uint32_t person_id) const;
  size_t name_count() const { return names_.size(); }
  uint32_t time_ms() const { return time_ms_; }

 private:
  struct Recorded {
    std::string row;  // Encoded.
    uint64_t pose_version = 0;
  };

  void Start(const Room& room, double now_s);
  void AppendRosterChanges(const Room& room, std::string& frame);
  void AppendNewPoses(AvatarFeed& avatars, std::string& frame);
  void AddKey(RoomState& state, double now_s);

  bool started_ = false;
  double started_s_ = 0;
  uint32_t time_ms_ = 0;
  uint32_t flushed_ms_ = 0;
  uint32_t key_ms_ = 0;
  uint64_t roster_revision_ = 0;
  std::map<uint32_t, Recorded> people_;
  std::set<std::pair<uint32_t, std::string>> names_;
  SceneCursor scene_;
  std::string frames_;
  std::vector<Block> blocks_;
};

}  // namespace kinelab
