#include "server/sound_tools/surface.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <limits>

#include "common/status.h"

namespace kinelab::sound {
namespace {

Vec3d NearestOnTriangle(const Surface& surface, size_t triangle, const Vec3d& point) {
  const Vec3d normal = AreaVector(surface, triangle).normalized();
  Vec3d nearest = surface.corner(triangle, 0);
  bool over_face = true;
  for (int corner = 0; corner < 3; ++corner) {
    const Vec3d& from = surface.corner(triangle, corner);
    const Vec3d edge = surface.corner(triangle, (corner + 1) % 3) - from;
    over_face &= edge.cross(point - from).dot(normal) >= 0;
    const Vec3d on_edge =
        from + edge * std::clamp(edge.dot(point - from) / edge.squaredNorm(), 0.0, 1.0);
    if ((on_edge - point).squaredNorm() < (nearest - point).squaredNorm()) nearest = on_edge;
  }
  return over_face ? Vec3d(point - normal * normal.dot(point - nearest)) : nearest;
}

}  // namespace

absl::Status TooManyTriangles() {
  return BadInput("the mesh has more than {} triangles; simplify it", kMaxTriangles);
}

Vec3d AreaVector(const Surface& surface, size_t triangle) {
  const Vec3d& first = surface.corner(triangle, 0);
  return (surface.corner(triangle, 1) - first).cross(surface.corner(triangle, 2) - first) / 2;
}

double Area(const Surface& surface) {
  double area_m2 = 0;
  for (size_t triangle = 0; triangle < surface.outer_triangle_count(); ++triangle) {
    area_m2 += AreaVector(surface, triangle).norm();
  }
  return area_m2;
}

double Volume(const Surface& surface) {
  double volume_m3 = 0;
  for (size_t triangle = 0; triangle < surface.triangles.size(); ++triangle) {
    const Vec3d arm = surface.corner(triangle, 0) - surface.vertices.front();
    volume_m3 += AreaVector(surface, triangle).dot(arm) / 3;
  }
  return volume_m3;
}

Vec3d BoundingSize(const Surface& surface) {
  Eigen::AlignedBox3d box;
  for (const Vec3d& vertex : surface.vertices) box.extend(vertex);
  return box.sizes();
}

SurfacePoint NearestPoint(const Surface& surface, const Vec3d& point) {
  SurfacePoint nearest;
  double least_m2 = std::numeric_limits<double>::infinity();
  for (size_t triangle = 0; triangle < surface.outer_triangle_count(); ++triangle) {
    if (AreaVector(surface, triangle).squaredNorm() == 0) continue;
    const Vec3d position = NearestOnTriangle(surface, triangle, point);
    if ((position - point).squaredNorm() >= least_m2) continue;
    least_m2 = (position - point).squaredNorm();
    nearest = {static_cast<int>(triangle), position};
  }
  return nearest;
}

}  // namespace kinelab::sound
