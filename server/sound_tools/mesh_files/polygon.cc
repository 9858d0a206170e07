#include "server/sound_tools/mesh_files/polygon.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <vector>

namespace kinelab::sound {

// Cuts off one ear after another: a convex corner whose triangle holds no other corner.
bool AddPolygon(std::span<const int> corners, int64_t& work_left, Surface& surface) {
  const std::vector<Vec3d>& vertices = surface.vertices;
  std::vector<int> ring(corners.begin(), corners.end());
  Vec3d normal = Vec3d::Zero();
  for (size_t at = 2; at < ring.size(); ++at) {
    const Vec3d& first = vertices[ring[0]];
    normal += (vertices[ring[at - 1]] - first).cross(vertices[ring[at]] - first);
  }
  // An area below this is rounding: the three points are in line.
  const double least = 1e-12 * normal.squaredNorm();
  const auto turn = [&](int a, int b, int c) {
    return (vertices[b] - vertices[a]).cross(vertices[c] - vertices[a]).dot(normal);
  };
  const auto holds = [&](const Triangle& ear, int index) {
    for (int corner = 0; corner < 3; ++corner) {
      // A face with a hole comes to the ends of its bridge twice.
      if (vertices[index] == vertices[ear[corner]]) return false;
      if (turn(ear[corner], ear[(corner + 1) % 3], index) < -least) return false;
    }
    return true;
  };
  for (size_t at = 0, misses = 0; ring.size() >= 3;) {
    const size_t count = ring.size();
    if ((work_left -= count) < 0) return false;
    at %= count;
    const Triangle ear = {ring[(at + count - 1) % count], ring[at], ring[(at + 1) % count]};
    // A face that is bent or crosses itself may have no ear. Any cut keeps the mesh closed.
    if (count == 3 || misses >= count ||
        (turn(ear[0], ear[1], ear[2]) > least &&
         std::none_of(ring.begin(), ring.end(), [&](int index) { return holds(ear, index); }))) {
      surface.triangles.push_back(ear);
      ring.erase(ring.begin() + at);
      misses = 0;
    } else {
      ++misses;
    }
    ++at;
  }
  return true;
}

}  // namespace kinelab::sound
