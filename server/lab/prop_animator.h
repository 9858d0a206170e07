#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "server/lab/stage.h"
#include "server/scene/display.h"

namespace kinelab::lab {

// A hand at work on a node: holding a body, a handle or the knob, or keeping a button down.
struct Grip {
  uint32_t node_id = 0;
  Hold hold;
  int body = kNoBody;  // The one that the node moved when it was taken.
  // For a body: where the hand wants it in bench space, how fast that point moves, and since when.
  Vec3 target = Vec3::Zero();
  Vec3 velocity = Vec3::Zero();
  double target_s = 0;
  Vec3 last_goal = Vec3::Zero();  // Where the body was sent at the last step.
  // For a body that turns: how the hand is turned in bench space, and the body within the hand.
  Quat hand_rotation = Quat::Identity();
  std::optional<physics::Quatd> rotation_in_hand;
  // Above 0, the hand does not carry the body, but draws it through a spring of this stiffness.
  double elastic_n_m = 0;
  Text reading;  // The hand's speed and acceleration, for the students to read.
};

// Applies the rules of an experiment's props to the bench's display.
class PropAnimator {
 public:
  // Takes a new description, and shows it. Returns whether the nodes are other ones, and not just
  // changed.
  bool Restage(Stage stage, scene::Display& display);
  // Takes a new description of the props that follow the first `count`, and shows it. They keep
  // their names.
  void ReplacePart(const Stage& part, uint32_t count, scene::Display& display);
  // Brings the nodes up to date, and lists in `motion` those that have moved.
  void Follow(const Moment& now, std::span<const Grip> grips, float knob_rad,
              scene::Display& display, scene::Motion& motion);
  // Brings up to date the texts and strokes that change.
  void Redraw(const Timeline& run, const Moment& now, scene::Display& display);

  const Stage& stage() const { return stage_; }
  const Prop& prop(uint32_t node_id) const { return stage_.props()[node_id - 1]; }

 private:
  void ListLivelyProps();

  Stage stage_;
  std::vector<uint32_t> lively_;  // The nodes that can change without a hand on the bench.
  bool at_rest_ = false;          // All other nodes are up to date.
};

}  // namespace kinelab::lab
