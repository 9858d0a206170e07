#include "server/sound_tools/shapes.h"

#include <cmath>
#include <numbers>
#include <vector>

namespace kinelab::sound {

Surface BoxSurface(const Vec3d& size) {
  Surface box;
  for (int corner = 0; corner < 8; ++corner) {
    const Vec3d unit((corner & 1) - 0.5, (corner >> 1 & 1) - 0.5, (corner >> 2) - 0.5);
    box.vertices.emplace_back(unit.cwiseProduct(size));
  }
  for (int axis = 0; axis < 3; ++axis) {
    const int out = 1 << axis, u = 1 << (axis + 1) % 3, v = 1 << (axis + 2) % 3;
    box.triangles.insert(
        box.triangles.end(),
        {{0, v, u + v}, {0, u + v, u}, {out, out + u, out + u + v}, {out, out + u + v, out + v}});
  }
  return box;
}

Surface SphereSurface(double diameter, int segments) {
  const int rings = segments / 2;
  std::vector<Eigen::Vector2d> outline;
  for (int ring = 0; ring <= rings; ++ring) {
    const double angle = std::numbers::pi * ring / rings;
    outline.emplace_back(ring == rings ? 0 : diameter / 2 * std::sin(angle),
                         -diameter / 2 * std::cos(angle));
  }
  return Revolved(outline, segments);
}

Surface CylinderSurface(double diameter, double height, int segments) {
  const double radius = diameter / 2, top = height / 2;
  const std::vector<Eigen::Vector2d> outline = {{0, -top}, {radius, -top}, {radius, top}, {0, top}};
  return Revolved(outline, segments);
}

Surface Revolved(std::span<const Eigen::Vector2d> outline, int segments) {
  Surface surface;
  std::vector<int> ring_starts;
  for (const Eigen::Vector2d& point : outline) {
    ring_starts.push_back(surface.vertices.size());
    for (int step = 0; step < (point.x() == 0 ? 1 : segments); ++step) {
      const double angle = 2 * std::numbers::pi * step / segments;
      surface.vertices.emplace_back(point.x() * std::cos(angle), point.y(),
                                    -point.x() * std::sin(angle));
    }
  }
  const auto vertex = [&](size_t ring, int step) {
    ring %= outline.size();
    return ring_starts[ring] + (outline[ring].x() == 0 ? 0 : step % segments);
  };
  for (size_t ring = 0; ring < outline.size(); ++ring) {
    for (int step = 0; step < segments; ++step) {
      const int a = vertex(ring, step), b = vertex(ring, step + 1);
      const int c = vertex(ring + 1, step + 1), d = vertex(ring + 1, step);
      if (a != b) surface.triangles.push_back({a, b, c});
      if (c != d) surface.triangles.push_back({a, c, d});
    }
  }
  return surface;
}

Surface Hollowed(Surface solid, const Surface& cavity) {
  const int first = solid.vertices.size();
  solid.vertices.insert(solid.vertices.end(), cavity.vertices.begin(), cavity.vertices.end());
  for (const Triangle& each : cavity.triangles) {
    solid.triangles.push_back({first + each[0], first + each[2], first + each[1]});
  }
  solid.cavity_triangle_count += cavity.triangles.size();
  return solid;
}

}  // namespace kinelab::sound
