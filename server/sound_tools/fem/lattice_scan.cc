#include "server/sound_tools/fem/lattice_scan.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>

#include "common/status.h"
#include "server/sound_tools/fem/clipped_triangle.h"

namespace kinelab::sound {
namespace {

constexpr size_t kMostCellPairs = 4'000'000;

// The first and last layer of cells along `axis` that a polygon reaches.
std::pair<int, int> LayersOf(const ClippedTriangle& polygon, int axis, const Lattice& lattice) {
  int first = lattice.counts[axis], last = -1;
  for (const ClippedTriangle::Corner& corner : polygon.corners()) {
    const int layer = lattice.Layer(axis, corner.at[axis]);
    first = std::min(first, layer);
    last = std::max(last, layer);
  }
  return {first, last};
}

ClippedTriangle InLayer(ClippedTriangle polygon, int axis, int layer, const Lattice& lattice) {
  polygon.Clip(Vec3d::Unit(axis), -lattice.planes[axis][layer]);
  polygon.Clip(-Vec3d::Unit(axis), lattice.planes[axis][layer + 1]);
  return polygon;
}

// A line of the lattice along x, by the index of its first cell; where the surface crosses it; and
// 1 if it enters the solid there, or -1.
using Crossing = std::tuple<int64_t, double, int>;

void AddCrossings(const Surface& surface, size_t triangle, const Lattice& lattice,
                  std::vector<Crossing>& crossings) {
  const Vec3d& a = surface.corner(triangle, 0);
  const Vec3d& b = surface.corner(triangle, 1);
  const Vec3d& c = surface.corner(triangle, 2);
  const Vec3d low = a.cwiseMin(b).cwiseMin(c), high = a.cwiseMax(b).cwiseMax(c);
  for (int z = lattice.Layer(2, high.z()); lattice.planes[2][z] > low.z(); --z) {
    for (int y = lattice.Layer(1, high.y()); lattice.planes[1][y] > low.y(); --y) {
      const Vec3d line = lattice.Position({0, y, z});
      const auto area = [&line](const Vec3d& from, const Vec3d& to) {
        return (from.y() - line.y()) * (to.z() - line.z()) -
               (from.z() - line.z()) * (to.y() - line.y());
      };
      const Vec3d shares(area(b, c), area(c, a), area(a, b));
      if (shares.minCoeff() <= 0 && shares.maxCoeff() >= 0) continue;
      crossings.emplace_back(lattice.Index({0, y, z}),
                             shares.dot(Vec3d(a.x(), b.x(), c.x())) / shares.sum(),
                             shares.sum() < 0 ? 1 : -1);
    }
  }
}

}  // namespace

absl::StatusOr<std::vector<std::pair<int, int>>> TrianglesByCell(const Surface& surface,
                                                                 const Lattice& lattice) {
  std::vector<std::pair<int, int>> pairs;
  for (size_t triangle = 0; triangle < surface.triangles.size(); ++triangle) {
    const ClippedTriangle whole(surface.corner(triangle, 0), surface.corner(triangle, 1),
                                surface.corner(triangle, 2));
    for (auto [x, last_x] = LayersOf(whole, 0, lattice); x <= last_x; ++x) {
      const ClippedTriangle slice = InLayer(whole, 0, x, lattice);
      for (auto [y, last_y] = LayersOf(slice, 1, lattice); y <= last_y; ++y) {
        const ClippedTriangle strip = InLayer(slice, 1, y, lattice);
        for (auto [z, last_z] = LayersOf(strip, 2, lattice); z <= last_z; ++z) {
          pairs.emplace_back(lattice.Index({x, y, z}), triangle);
        }
      }
    }
    if (pairs.size() > kMostCellPairs) return absl::ResourceExhaustedError("too many facets");
  }
  std::sort(pairs.begin(), pairs.end());
  return pairs;
}

absl::StatusOr<std::vector<bool>> InsideVertices(const Surface& surface, const Lattice& lattice) {
  std::vector<Crossing> crossings;
  for (size_t triangle = 0; triangle < surface.triangles.size(); ++triangle) {
    AddCrossings(surface, triangle, lattice, crossings);
  }
  std::sort(crossings.begin(), crossings.end());
  std::vector<bool> inside(lattice.counts.prod());
  double solid_length = 0, tangled_length = 0;
  int depth = 0;
  for (size_t at = 0; at + 1 < crossings.size(); ++at) {
    const auto [line, from, step] = crossings[at];
    const auto [next_line, to, next_step] = crossings[at + 1];
    depth = next_line == line ? depth + step : 0;
    if (depth == 0) continue;
    (depth == 1 ? solid_length : tangled_length) += to - from;
    for (int x = lattice.Layer(0, from) + 1; x <= lattice.Layer(0, to); ++x) {
      inside[line + x] = depth > 0;
    }
  }
  if (tangled_length > 0.02 * solid_length) {
    return BadInput("the mesh passes through itself; remesh it, or take a Boolean union");
  }
  return inside;
}

}  // namespace kinelab::sound
