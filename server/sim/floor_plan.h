#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "common/client/scene_mirror.h"

namespace kinelab {

// Where a person can stand and walk round one bench, as judged from the boxes that it is drawn
// with. All places are on the floor, in bench space.
class FloorPlan {
 public:
  // What it costs to stand at a place after a walk of `walk_m`, or nothing if it will not do.
  using PlaceCost = std::function<std::optional<float>(const Vec3& place, float walk_m)>;

  FloorPlan() = default;
  explicit FloorPlan(const BenchMirror& bench);

  // How far a place is from the nearest piece of furniture. It is 0 inside one.
  float ClearanceM(const Vec3& place) const;
  // Whether the straight way passes all furniture with room to spare.
  bool IsClear(const Vec3& from, const Vec3& to) const;
  // The steps of a shortest walk to the place that costs least, which is the last of them. It is
  // empty if no place will do.
  std::vector<Vec3> WalkToBest(const Vec3& from, const PlaceCost& cost) const;

 private:
  // The rectangle of floor under a piece of furniture.
  struct Footprint {
    Transform from_bench;
    Vec3 half_size;
  };

  std::vector<Footprint> footprints_;
};

}  // namespace kinelab
