#pragma once

// All that one frame shows, in room space, as instances of a few unit meshes.

#include <array>
#include <cstdint>
#include <vector>

#include "common/geometry.h"

namespace kinelab::xr {

using Color = uint32_t;  // 0xRRGGBB in sRGB.

// In the order of drawing. Each has one mesh, which fills the cube from -0.5 to 0.5.
enum Batch : uint8_t {
  kBalls,
  kBeads,  // Balls too small to need many triangles.
  kRods,   // Cylinders and cones along Y.
  kWires,  // Tubes along Y that are too thin to need many sides, or ends.
  kRings,  // About Y, with a wall that is a tenth of the diameter thick.
  kCoils,  // Along Y.
  kBoxes,
  kFlats,    // Blended in order, in the XY plane and facing +Z.
  kOverlay,  // Flats that nothing hides.
  kBatchCount,
};

// As the vertex shader reads it.
struct Item {
  std::array<float, 3> position;
  float taper;  // The width at +Y over that at -Y.
  std::array<float, 4> rotation;
  std::array<float, 3> size;
  uint32_t color;  // 0xAARRGGBB.
  // Of a glyph: its lower left and upper right corners in the atlas. Of a rectangle: the radius of
  // its corners and the width of its blur in metres, then zeros.
  std::array<float, 4> pattern;
};

inline std::array<float, 4> Floats(const Quat& turn) {
  return {turn.x(), turn.y(), turn.z(), turn.w()};
}

struct DrawList {
  // Keeps the memory.
  void Clear();

  Item& Add(Batch batch, const Transform& pose, const Vec3& size, Color color);
  void AddBall(const Vec3& centre, float diameter_m, Color color);
  // A rod, wire or coil between two points, with its diameter at each.
  void AddSpan(Batch batch, const Vec3& from, const Vec3& to, float from_m, float to_m,
               Color color);

  std::array<std::vector<Item>, kBatchCount> batches;
};

// `share` of the way from one colour to another.
Color Mix(Color from, Color to, float share);

}  // namespace kinelab::xr
