#pragma once

#include <Eigen/Core>
#include <array>
#include <vector>

#include "server/sound_tools/surface.h"

namespace kinelab::sound {

// Where an inner corner of a solid runs square to an axis, as round the bottom of a cup.
struct Ledge {
  double place = 0;  // Along the axis.
  bool air_above = false;
  double length_m = 0;
};

// A tight box around a solid, however that is turned.
struct Frame {
  Eigen::Matrix3d axes;  // Its rows are the box's directions: right-handed, the longest first.
  Vec3d low;             // The least of axes * vertex.
  Vec3d size;
  std::array<std::vector<Ledge>, 3> ledges;  // The few longest for each axis, the longest first.
};

Frame FitFrame(const Surface& surface);

}  // namespace kinelab::sound
