#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "server/scene/display_info.h"
#include "server/scene/node.h"
#include "server/scene/sample_table.h"

namespace kinelab::scene {

// Where everything on a display that moves is at one moment. A node that is not listed is at rest
// in its place. Clients draw straight lines between two motions of the same `cut`.
struct Motion {
  double server_time_s = 0;
  uint32_t cut = 0;
  std::vector<std::pair<uint32_t, NodeMotion>> nodes;  // Each has the id of its node in front.
  // The time on the clock of a bench's run, and the range within which that can be moved.
  float run_time_s = 0;
  float earliest_time_s = 0;
  float latest_time_s = 0;
  std::vector<float> row;  // While that clock stands still: the samples' row for its time.
};

// One thing in the room to draw and touch, with a space of its own: a bench, a study's station, a
// card or a sign. Clients know every display as a bench. Each part carries the revision at which it
// last changed, so that whoever sends it on can tell what a receiver lacks.
class Display {
 public:
  // `id` is unique among the displays that one person sees at a time.
  explicit Display(uint32_t id);

  uint32_t id() const { return id_; }
  // This tells the display from an earlier or later one with the same id.
  uint64_t instance() const { return instance_; }

  void SetInfo(DisplayInfo info);
  const DisplayInfo& info() const { return info_; }
  // From the display's own space to the room's.
  Transform pose() const { return {info_.position, Yaw(info_.yaw_rad)}; }
  uint64_t info_revision() const { return info_revision_; }

  // Replaces all nodes with others, whose ids count up from 1. Clients forget the old ones.
  void ReplaceNodes(std::vector<Node> nodes);
  // Puts `node` in the place of the one with its name, whose id it takes, or else adds it.
  // This and EditNode count the node as changed. Their result is good until the next node is added.
  Node& PutNode(Node node);
  Node& EditNode(uint32_t node_id);
  const Node& node(uint32_t node_id) const { return nodes_[node_id - 1]; }
  // Returns the node's id, or 0 if there is none.
  uint32_t NodeNamed(std::string_view name) const;
  // These two are in the order of the nodes' ids.
  std::span<const Node> nodes() const { return nodes_; }
  std::span<const uint64_t> node_revisions() const { return node_revisions_; }
  // The revision of the newest change to any node, and that of the last ReplaceNodes.
  uint64_t node_revision() const { return node_revision_; }
  uint64_t layout_revision() const { return layout_revision_; }

  // Returns a motion for the caller to fill in, which takes the place of all earlier ones. It suits
  // a smooth motion, of which a receiver who is behind needs only the newest.
  Motion& ReplaceMotion();
  // Adds a motion that every receiver must get, such as a sudden start or stop. The newest
  // kKeptKeyframes wait for a receiver who is behind.
  void AddKeyframe(Motion motion);
  static constexpr size_t kKeptKeyframes = 32;
  // The last has the revision motion_revision(), and each before it one less.
  std::span<const Motion> motions() const { return motions_; }
  uint64_t motion_revision() const { return motion_revision_; }
  // How the node has moved, in the newest motion.
  NodeMotion MotionOf(uint32_t node_id) const;

  SampleTable& samples() { return samples_; }
  const SampleTable& samples() const { return samples_; }

  // Adds something to hear or feel. Its time may lie up to a second ahead.
  void Report(Event event);
  // Returns the events since the last call.
  std::vector<Event> TakeEvents() { return std::exchange(events_, {}); }

 private:
  uint32_t id_;
  uint64_t instance_;
  DisplayInfo info_;
  uint64_t info_revision_ = 1;
  std::vector<Node> nodes_;
  std::vector<uint64_t> node_revisions_;
  uint64_t node_revision_ = 1;
  uint64_t layout_revision_ = 1;
  std::vector<Motion> motions_;
  uint64_t motion_revision_ = 0;
  SampleTable samples_;
  std::vector<Event> events_;
};

}  // namespace kinelab::scene
