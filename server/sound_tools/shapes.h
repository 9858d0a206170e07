#pragma once

// Closed surfaces of simple shapes, centred on the origin. Sizes are whole extents, in metres.

#include <span>

#include "server/sound_tools/surface.h"

namespace kinelab::sound {

Surface BoxSurface(const Vec3d& size);
Surface SphereSurface(double diameter, int segments = 96);
Surface CylinderSurface(double diameter, double height, int segments = 96);  // Its axis is Y.

// Turns a closed outline about Y. Its points are (radius, y), counter-clockwise, and may lie on the
// axis.
Surface Revolved(std::span<const Eigen::Vector2d> outline, int segments);

// `cavity` must lie within `solid`.
Surface Hollowed(Surface solid, const Surface& cavity);

}  // namespace kinelab::sound
