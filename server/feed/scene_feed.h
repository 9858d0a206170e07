#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "server/feed/layer_encoder.h"
#include "server/feed/notebook_feed.h"
#include "server/feed/scene_cursor.h"
#include "server/feed/sound_feed.h"
#include "server/room/room.h"

namespace kinelab {

// A room's scene as the `scene` field of a SessionResponse, for each receiver what they lack.
class SceneFeed {
 public:
  // Call it after each tick of the room. It encodes the shared layer, if the lab has stepped.
  void Refresh(const Room& room, double now_s);

  // For an observer or a recording, which get all of the shared layer and nothing else.
  void AppendShared(SceneCursor& cursor, std::string& response);
  // For a person, who gets less of what is far from them. `own_layer` is the encoder that their
  // stream keeps for their private layer.
  void AppendFor(const Member& member, LayerEncoder& own_layer, SceneCursor& cursor,
                 std::string& response);
  // Call it after either of those, for a receiver who is to have the `notebooks` field too.
  void AppendNotebooks(Room& room, bool is_observer, SceneCursor& cursor, std::string& response);

  // The events have happened on displays of `layer`.
  std::string EncodeEvents(const scene::Layer& layer, std::span<const scene::Event> events);

 private:
  void BeginUpdate(bool hides_shared, SceneCursor& cursor);
  void FinishUpdate(SceneCursor& cursor, std::string& response);

  uint64_t step_ = 0;
  LayerEncoder shared_layer_;
  SoundFeed sounds_;
  NotebookFeed notebooks_;
  std::string update_;  // It is reused from call to call, so that none allocates.
};

}  // namespace kinelab
