#pragma once

// The shapes of the lab's objects. Their vibrations are solved beforehand and compiled in, so that
// a server starts without a wait. An object takes the shape with the nearest proportions, scaled.

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

#include "server/sound/vec3d.h"
#include "server/sound/vibration.h"

namespace kinelab::sound {

enum class Form : uint8_t { kBox, kSphere, kCylinder };

struct LabShape {
  std::string_view name;
  Form form;
  std::array<double, 3> size_m;  // A box's is in falling order. A cylinder's axis is Y.
  double wall_m;                 // 0 if it is solid.
};

Vec3d SizeOf(const LabShape& shape);

std::span<const LabShape> LabShapes();
// Of the shape at that place in LabShapes.
const Vibration& StoredVibration(int shape);

struct ShapeMatch {
  int shape = 0;
  double scale = 1;
};

// All of `size_m` must be above 0.
ShapeMatch MatchShape(Form form, const Vec3d& size_m);
// The site of the matching shape that is nearest to a point on the object, given from its middle.
int MatchSite(Form form, const Vec3d& size_m, const Vec3d& point);

}  // namespace kinelab::sound
