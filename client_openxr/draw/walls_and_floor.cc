#include "client_openxr/draw/walls_and_floor.h"

#include <algorithm>

namespace kinelab::xr {
namespace {

constexpr float kCeilingM = 3.6f;
constexpr float kSlabM = 0.2f;
constexpr float kBayM = 3;

int BayCount(float length_m) { return std::max(static_cast<int>(length_m / kBayM), 1); }

float BayMiddle(int bay, float length_m) {
  return length_m * ((bay + 0.5f) / BayCount(length_m) - 0.5f);
}

// Unlit, because the light comes from above and would leave it grey.
void PaintCeiling(const Vec3& middle, const Vec2& size, const Easel& easel) {
  Canvas canvas(easel, {middle + Vec3(0, kCeilingM, 0), AboutAxis(Vec3::UnitX(), kPi / 2)});
  canvas.Rectangle(Vec2::Zero(), size, {0xdadcdd});
  for (int across = 0; across < BayCount(size.x()); ++across) {
    for (int along = 0; along < BayCount(size.y()); ++along) {
      canvas.Rectangle({BayMiddle(across, size.x()), BayMiddle(along, size.y())}, {1.4f, 0.4f},
                       {0xffffff, 1, 0.05f});
    }
  }
}

// `foot` is on the floor at the middle of the wall, with +Z into the room.
void PaintWall(const Transform& foot, float length_m, bool windows, const Easel& easel) {
  const auto slab = [&](float from_m, float to_m, Color color) {
    easel.list.Add(kBoxes, foot * Transform{{0, (from_m + to_m) / 2, -kSlabM / 2}},
                   {length_m, to_m - from_m, kSlabM}, color);
  };
  slab(0, 1, 0xa6c4c5);
  slab(1, kCeilingM, 0xfffcf5);
  Canvas canvas(easel, foot);
  for (int bay = 0; bay < BayCount(length_m); ++bay) {
    const float x = BayMiddle(bay, length_m);
    if (!windows) {
      canvas.Rectangle({x, 2.3f}, {1.7f, 1.1f}, {bay % 2 == 0 ? 0xcdb996U : 0xa5bcbeU, 1, 0.05f});
      continue;
    }
    canvas.Rectangle({x, 2.1f}, {2.3f, 1.9f}, {0xffffff});
    for (const float pane : {-0.55f, 0.55f}) {
      canvas.Rectangle({x + pane, 2.1f}, {1.04f, 1.74f}, {0xb7dbf5});
    }
  }
}

}  // namespace

void PaintWallsAndFloor(const FloorPlan& plan, const Easel& easel) {
  const Vec3 middle = (plan.least() + plan.most()) / 2;
  const Vec3 size = plan.most() - plan.least();
  easel.list.Add(kBoxes, {middle - Vec3(0, kSlabM / 2, 0)}, {size.x(), kSlabM, size.z()}, 0xcfb691);
  PaintCeiling(middle, {size.x(), size.z()}, easel);
  for (int quarter = 0; quarter < 4; ++quarter) {
    const bool side_wall = quarter % 2 == 1;
    const float length_m = side_wall ? size.z() : size.x();
    const float away_m = (side_wall ? size.x() : size.z()) / 2;
    const Transform centre{middle, Yaw(quarter * kPi / 2)};
    PaintWall(centre * Transform{{0, 0, -away_m}}, length_m, side_wall, easel);
    if (quarter >= 2) continue;
    Canvas floor(easel, FacingUp(centre));
    for (int metre = 1; metre < length_m; ++metre) {
      floor.Rectangle({metre - length_m / 2, 0}, {0.015f, 2 * away_m}, {0x6b5535, 0.3f});
    }
  }
}

}  // namespace kinelab::xr
