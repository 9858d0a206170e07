#pragma once

// Where a body will go if it is only released, so that an instrument can be waiting for it.

#include <optional>
#include <vector>

#include "server/lab/bench.h"

namespace kinelab::lab {

// A place on a path, in bench space, and the unit direction of the motion there.
struct Waypoint {
  Vec3d place = Vec3d::Zero();
  Vec3d direction = Vec3d::UnitX();
  double speed_m_s = 0;
};

struct ForeseenPath {
  // From the start to the first blow, turning point or return, or to where it leaves the bench's
  // sight. There are at least two. A body that stays at rest is given a short straight path.
  std::vector<Waypoint> waypoints;
  bool repeats = false;  // It swings or circles.
  // If it ends by striking a body that is not tied to it: a place that this will then pass.
  std::optional<Waypoint> beyond_struck_body;

  // The place at a share of its length.
  Waypoint At(double share) const;
  Waypoint NearestTo(const Vec3d& point) const;
  // Where it is fastest, or halfway along if its speed is steady.
  Waypoint Fastest() const;
};

// Runs the bench's apparatus from its start, for a few milliseconds' work at most.
ForeseenPath ForeseePath(const Bench& bench, int body);

// The unit direction in which the body sets off. If it stays at rest, it is the direction in which
// it most likely will move: down the slope that it lies on, along its spring, or else along x.
Vec3d FirstDirection(const Apparatus& apparatus, int body);

}  // namespace kinelab::lab
