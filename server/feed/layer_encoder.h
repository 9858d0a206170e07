#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "server/feed/scene_cursor.h"
#include "server/feed/sound_feed.h"
#include "server/scene/layer.h"

namespace kinelab {

// Encodes each change to the displays of one layer once, and puts together from those bytes what
// each receiver lacks. One who misses changes gets only the newest of each, so has no backlog.
class LayerEncoder {
 public:
  // Encodes whatever has changed since the last call.
  void Refresh(const scene::Layer& layer, uint64_t step, SoundFeed& sounds);

  // Appends encoded fields of SceneUpdate for someone at `position` in the room, and moves their
  // cursors on. Without a position, every display counts as near. `step` counts the lab's steps.
  void Append(const std::optional<Vec3>& position, uint64_t step,
              std::vector<DisplayCursor>& cursors, std::string& update);

 private:
  // Each `field` below is an encoded field of BenchUpdate.
  struct EncodedNode {
    uint64_t seen_revision = 0;
    uint64_t changed_revision = 0;  // A node that was set to what it had been has not changed.
    bool detail = false;
    std::string field;
    std::vector<SoundFeed::Pin> sounds;
  };
  struct EncodedMotion {
    std::string field;
    std::string far_field;  // The same without the arrows, which are most of it.
  };
  struct EncodedDisplay {
    std::shared_ptr<const scene::Display> display;
    Transform from_room;
    uint64_t info_revision = 0;
    std::string info_field;
    uint64_t node_revision = 0;
    uint64_t coarse_revision = 0;  // That at which a node that is no detail last changed.
    uint64_t changed_step = 0;     // The step of the lab at which any node last changed.
    uint64_t layout_revision = 0;
    std::vector<EncodedNode> nodes;
    uint64_t motion_revision = 0;
    std::vector<EncodedMotion> motions;  // They are in the order of the display's.
  };

  static void RefreshNodes(SoundFeed& sounds, EncodedDisplay& encoded);
  void RefreshMotions(EncodedDisplay& encoded);
  void MatchCursors(std::vector<DisplayCursor>& cursors, std::string& update) const;
  void AppendInfoAndNodes(const EncodedDisplay& encoded, bool wants_details, DisplayCursor& sent);
  void AppendMotions(const EncodedDisplay& encoded, DisplayCursor& sent, std::string& update);
  void AppendSamples(const scene::SampleTable& table, bool paced, DisplayCursor& sent);
  void FinishBenchUpdate(uint32_t id, std::string& update);

  std::vector<EncodedDisplay> displays_;
  // These are reused from call to call, so that none allocates.
  std::string bench_update_;
  std::string part_;
  std::string far_part_;
};

}  // namespace kinelab
