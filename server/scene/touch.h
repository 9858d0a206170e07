#pragma once

// How a hand meets a node, on a bench or at a study's station.

#include <optional>
#include <span>

#include "server/body/solved_body.h"
#include "server/scene/node.h"

namespace kinelab::scene {

inline bool IsClosed(const HandAction& action) { return action.grabbing || action.pinching; }

// Where a closed hand takes hold, in room space.
inline const Vec3& HoldingPoint(const HandAction& action) {
  return action.grabbing ? action.grab_point : action.pinch_point;
}

// From a point, given from the node's origin, to the node's surface. It is 0 inside.
float DistanceTo(const Node& node, const Vec3& from_origin);

// Follows a fingertip, in room space, and tells when it is pushed into a button.
class Fingertip {
 public:
  void MoveTo(const Vec3& tip);
  // The next move starts afresh.
  void Lose() { seen_ = false; }

  // The button whose face the last move went in through, or null. `pose` is that of the nodes'
  // display.
  const Node* Poke(std::span<const Node> nodes, const Transform& pose);
  // It has poked, and has not come out far enough to poke again.
  bool in_button() const { return entry_.has_value(); }

 private:
  // Where it went into a button, and the way out.
  struct Entry {
    Vec3 point;
    Vec3 outward;
  };

  bool seen_ = false;
  Vec3 tip_ = Vec3::Zero();
  Vec3 last_tip_ = Vec3::Zero();
  Vec3 behind_ = Vec3::Zero();  // Towed by the tip, so it shows where that came from.
  std::optional<Entry> entry_;
};

}  // namespace kinelab::scene
