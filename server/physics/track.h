#pragma once

#include <vector>

#include "server/physics/basics.h"

namespace kinelab::physics {

// The way of a cart's centre over a curved track, in a vertical plane that faces +Z. It goes
// through its points from left to right, and never above or below the two that it lies between.
// Beyond the ends it goes straight on. A place on it is x up to the loop, grows by the loop's
// length on the way round, and then goes on with x.
class Track {
 public:
  struct Point {
    Vec3d position;
    Vec3d tangent;         // Unit, and forwards.
    Vec3d normal;          // Unit, on the cart's side: upwards, or into the loop.
    double curvature_1_m;  // Positive where it bends towards the normal.
    double metres_per_place;
  };

  // There are two points or more, with x rising, all at the same z. A radius of 0 makes no loop.
  Track(std::vector<Vec3d> points, double loop_x_m, double loop_radius_m);

  Point At(double place) const;
  double first_place() const { return points_.front().x(); }
  double last_place() const { return points_.back().x() + loop_length_m_; }
  double lowest_m() const;

  // The nearest place that is reached from `place` without going farther from `position`, so that a
  // cart keeps to its own part where the track crosses itself.
  double PlaceNear(const Vec3d& position, double place) const;
  double NearestPlace(const Vec3d& position) const;
  // The first place at which the track has come down to `y_m`, which is at least lowest_m().
  double FirstPlaceAsLowAs(double y_m) const;

 private:
  Point OnProfile(double x_m) const;

  std::vector<Vec3d> points_;
  std::vector<double> slopes_;  // dy/dx at each point.
  double loop_x_m_;
  double loop_radius_m_;
  double loop_length_m_;
};

}  // namespace kinelab::physics
