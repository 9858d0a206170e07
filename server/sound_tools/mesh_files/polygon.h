#pragma once

#include <cstdint>
#include <span>

#include "server/sound_tools/surface.h"

namespace kinelab::sound {

// Adds triangles that cover the face with these corners, which are indices into
// `surface.vertices`. The face may be concave. Each corner that is tested counts `work_left` down,
// and the result is false if that runs out.
bool AddPolygon(std::span<const int> corners, int64_t& work_left, Surface& surface);

}  // namespace kinelab::sound
