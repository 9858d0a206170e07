#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "kinelab/v1/scene.pb.h"
#include "server/feed/scene_cursor.h"
#include "server/scene/node.h"

namespace kinelab {

// Gives a scene's contacts and rolling balls their sound. A mode table is made and encoded when it
// is first needed, in some microseconds, and each receiver is sent it once. `nodes` are those of
// one display, in the order of their ids.
class SoundFeed {
 public:
  // Beyond this many tables, those that have been unused the longest are evicted.
  static constexpr size_t kKeptTables = 128;
  // A table is never evicted this soon after its use, so that a room that needs more than
  // kKeptTables at once does not send the same ones again and again.
  static constexpr double kShortestLifeS = 10;

  // A table is not evicted while someone holds a pin on it.
  using Pin = std::shared_ptr<const void>;

  // Each adds to a message that ToMessage has written. Hold the pins for as long as that node's
  // message may be sent.
  void AddSound(const scene::Event& event, std::span<const scene::Node> nodes,
                v1::SceneEvent& message);
  std::vector<Pin> AddRolling(const scene::Node& node, std::span<const scene::Node> nodes,
                              v1::Node& message);

  // Call it several times a second, with the server's time.
  void EvictUnused(double now_s);

  // Appends to an encoded SceneUpdate the tables that a receiver lacks, and the ids of those that
  // it may free.
  void AppendTables(SoundCursor& cursor, std::string& update) const;

 private:
  // The shape, the material, the size in steps of 1 %, and whether it is mounted.
  using TableKey = std::tuple<int, scene::Material, int, bool>;
  struct Table {
    TableKey key;
    uint32_t id = 0;
    std::string field;  // The table, as an encoded field of SceneUpdate.
    double used_s = 0;
  };

  // Returns null if the node makes no sound.
  std::shared_ptr<Table> TableOf(const scene::Node* node, bool rolling);

  std::map<uint32_t, std::shared_ptr<Table>> tables_;  // By id.
  std::map<TableKey, uint32_t> ids_;
  uint32_t last_id_ = 0;
  uint64_t revision_ = 0;  // It grows whenever a table is added or evicted.
  double now_s_ = 0;
};

}  // namespace kinelab
