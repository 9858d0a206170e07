#pragma once

#include <array>
#include <vector>

#include "absl/status/statusor.h"
#include "server/sound/vec3d.h"

namespace kinelab::sound {

using Triangle = std::array<int, 3>;

inline constexpr size_t kMaxTriangles = 1'000'000;
inline constexpr size_t kMaxVertices = 3 * kMaxTriangles;
// The error for a mesh beyond either limit.
absl::Status TooManyTriangles();

// A mesh of triangles, in metres.
struct Surface {
  std::vector<Vec3d> vertices;
  std::vector<Triangle> triangles;
  // CloseSurface puts the walls of cavities last. Nobody hears or strikes them.
  size_t cavity_triangle_count = 0;

  const Vec3d& corner(size_t triangle, int corner) const {
    return vertices[triangles[triangle][corner]];
  }
  size_t outer_triangle_count() const { return triangles.size() - cavity_triangle_count; }
};

// Makes a mesh, as a file gave it, the boundary of one solid: it joins vertices that coincide,
// drops those that are unused, and turns every triangle counter-clockwise as seen from the air.
// Refuses a mesh that is open, flat, or in separate pieces.
absl::StatusOr<Surface> CloseSurface(Surface surface);

// Edge 3 T + C runs from corner C of triangle T to the next. Returns for each the one beside it, or
// says where there is not exactly one.
absl::StatusOr<std::vector<int>> PairEdges(const Surface& surface);

// At right angles to the triangle, and as long as its area.
Vec3d AreaVector(const Surface& surface, size_t triangle);
double Area(const Surface& surface);  // Without the cavities.
double Volume(const Surface& surface);
Vec3d BoundingSize(const Surface& surface);

struct SurfacePoint {
  int triangle = 0;
  Vec3d position = Vec3d::Zero();
};

// The point on the outside that is nearest to `point`.
SurfacePoint NearestPoint(const Surface& surface, const Vec3d& point);

}  // namespace kinelab::sound
