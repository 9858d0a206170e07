#pragma once

// Where things are in the room, for walking and reaching.

#include <vector>

#include "common/avatar.h"
#include "common/client/scene_mirror.h"

namespace kinelab::xr {

// The walls, which the server leaves to its clients, and the benches between them.
class FloorPlan {
 public:
  FloorPlan() = default;
  explicit FloorPlan(const SceneMirror& scene);

  bool CanStand(const Vec3& point) const;

  // Opposite corners of the floor.
  const Vec3& least() const { return least_; }
  const Vec3& most() const { return most_; }

 private:
  static constexpr float kAisleM = 4.5f;  // From the middle of a bench to a wall.

  // A rectangle of floor on which nobody can stand.
  struct Footprint {
    Transform from_room;  // To a space with its origin at the rectangle's middle.
    Vec3 half_size;
  };

  void AddFurniture(const BenchMirror& bench);

  Vec3 least_{-kAisleM, 0, -kAisleM};
  Vec3 most_{kAisleM, 0, kAisleM};
  std::vector<Footprint> footprints_;
};

// Whether a point, size or vector of a bench could be meant: it is a number, and fits a hall.
bool IsSane(const Vec3& vector);

// Whether a node is visible, and has no bad value.
bool IsDrawable(const v1::Node& node, const NodePlace& place);

// In bench space.
Transform PoseOf(const NodePlace& place);

// The centre of the avatar's fist.
Vec3 GripOf(const Avatar& avatar, Side side);

// The node that a hand at `point` in the room is nearest to working, or null. Its reach is taken
// to be `extra_m` longer. Only a hint: the server decides.
const v1::Node* NodeInReach(const BenchMirror& bench, const Vec3& point, double server_time_s,
                            float extra_m = 0);

}  // namespace kinelab::xr
