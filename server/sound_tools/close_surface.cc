// CloseSurface: from the triangles of a file to the boundary of one solid.

#include <fmt/format.h>

#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <utility>

#include "common/status.h"
#include "server/sound_tools/surface.h"

namespace kinelab::sound {
namespace {

constexpr double kFarthestVertex = 1e9;
constexpr double kSeamShare = 1e-5;  // Of the mesh's size: the widest seam that is only rounding.
constexpr size_t kMaxShells = 64;

// The triangles that hang together by their edges.
using Shell = std::vector<int>;

// No model is laid out along it.
Vec3d OddDirection() { return {0.5377671, 0.6823279, 0.4952146}; }

// A coordinate that is only rounding beside the others is shown as 0.
std::string Near(Vec3d point) {
  if (point.allFinite()) point = (point.array().abs() < 1e-6 * point.norm()).select(0, point);
  return fmt::format("near ({:.4g}, {:.4g}, {:.4g})", point.x(), point.y(), point.z());
}

absl::Status CheckNumbers(const Surface& surface) {
  if (surface.triangles.size() > kMaxTriangles || surface.vertices.size() > kMaxVertices) {
    return TooManyTriangles();
  }
  for (const Triangle& triangle : surface.triangles) {
    for (const int index : triangle) {
      if (index < 0 || index >= std::ssize(surface.vertices)) {
        return BadInput("a face names vertex {}, but there are {}", int64_t{index} + 1,
                        surface.vertices.size());
      }
      if (!(surface.vertices[index].array().abs() <= kFarthestVertex).all()) {
        return BadInput("a vertex is not finite, or absurdly far away: {}",
                        Near(surface.vertices[index]));
      }
    }
  }
  return absl::OkStatus();
}

// Joins vertices within `tolerance`, and drops the triangles that collapse and what is then unused.
void Weld(double tolerance, Surface& surface) {
  constexpr size_t kMostCompared = 32;
  std::vector<bool> used(surface.vertices.size());
  std::vector<std::pair<double, int>> order;
  for (const Triangle& triangle : surface.triangles) {
    for (const int index : triangle) {
      if (!used[index]) order.emplace_back(surface.vertices[index].dot(OddDirection()), index);
      used[index] = true;
    }
  }
  std::sort(order.begin(), order.end());
  std::vector<int> twin(surface.vertices.size(), -1);
  for (size_t at = 0; at < order.size(); ++at) {
    const int index = order[at].second;
    if (twin[index] >= 0) continue;
    twin[index] = index;
    for (size_t next = at + 1, misses = 0; next < order.size() && misses < kMostCompared; ++next) {
      if (order[next].first - order[at].first > tolerance) break;
      if ((surface.vertices[order[next].second] - surface.vertices[index]).norm() <= tolerance) {
        twin[order[next].second] = index;
      } else {
        ++misses;
      }
    }
  }
  Surface welded;
  std::vector<int> renumbered(surface.vertices.size(), -1);
  for (const Triangle& old : surface.triangles) {
    Triangle triangle = {twin[old[0]], twin[old[1]], twin[old[2]]};
    if (triangle[0] == triangle[1] || triangle[1] == triangle[2] || triangle[2] == triangle[0]) {
      continue;
    }
    for (int& index : triangle) {
      if (renumbered[index] < 0) {
        renumbered[index] = welded.vertices.size();
        welded.vertices.push_back(surface.vertices[index]);
      }
      index = renumbered[index];
    }
    welded.triangles.push_back(triangle);
  }
  surface = std::move(welded);
}

void Flip(Triangle& triangle) { std::swap(triangle[1], triangle[2]); }

// Also turns the triangles of each shell the same way round.
absl::StatusOr<std::vector<Shell>> FindShells(const std::vector<int>& beside, Surface& surface) {
  const auto start = [&](int edge) { return surface.triangles[edge / 3][edge % 3]; };
  std::vector<Shell> shells;
  std::vector<int> turn(surface.triangles.size());  // 1 to keep, -1 to flip, 0 if not yet reached.
  for (size_t seed = 0; seed < turn.size(); ++seed) {
    if (turn[seed] != 0) continue;
    if (shells.size() == kMaxShells) {
      return BadInput("the mesh has more than {} separate pieces or cavities", kMaxShells);
    }
    turn[seed] = 1;
    Shell& shell = shells.emplace_back(1, static_cast<int>(seed));
    for (size_t at = 0; at < shell.size(); ++at) {
      const int triangle = shell[at];
      for (int edge = 3 * triangle; edge < 3 * triangle + 3; ++edge) {
        const int other = beside[edge] / 3;
        const int wanted = start(edge) == start(beside[edge]) ? -turn[triangle] : turn[triangle];
        if (turn[other] == -wanted) return BadInput("the mesh has no inside and outside");
        if (std::exchange(turn[other], wanted) == 0) shell.push_back(other);
      }
    }
  }
  for (size_t triangle = 0; triangle < turn.size(); ++triangle) {
    if (turn[triangle] < 0) Flip(surface.triangles[triangle]);
  }
  return shells;
}

double SignedVolume(const Surface& surface, const Shell& shell) {
  double volume = 0;
  for (const int triangle : shell) {
    const Vec3d arm = surface.corner(triangle, 0) - surface.corner(shell.front(), 0);
    volume += AreaVector(surface, triangle).dot(arm) / 3;
  }
  return volume;
}

bool Encloses(const Surface& surface, const Shell& shell, const Vec3d& point) {
  bool inside = false;
  for (const int triangle : shell) {
    const Vec3d a = surface.corner(triangle, 0) - point;
    const Vec3d b = surface.corner(triangle, 1) - point;
    const Vec3d c = surface.corner(triangle, 2) - point;
    const Vec3d ab = a.cross(b);
    const double side = ab.dot(c);
    inside ^= ab.dot(OddDirection()) * side > 0 && b.cross(c).dot(OddDirection()) * side > 0 &&
              c.cross(a).dot(OddDirection()) * side > 0;
  }
  return inside;
}

// Whether the six outermost points of one shell lie in the solid that the others bound.
bool IsCavity(const Surface& surface, const std::vector<Shell>& shells, const Shell& shell) {
  for (int side = 0; side < 6; ++side) {
    const double sign = side < 3 ? 1 : -1;
    Vec3d outermost = surface.corner(shell.front(), 0);
    for (const int triangle : shell) {
      for (int corner = 0; corner < 3; ++corner) {
        const Vec3d& vertex = surface.corner(triangle, corner);
        if (sign * vertex[side % 3] > sign * outermost[side % 3]) outermost = vertex;
      }
    }
    bool inside = false;
    for (const Shell& other : shells) {
      if (&other != &shell) inside ^= Encloses(surface, other, outermost);
    }
    if (!inside) return false;
  }
  return true;
}

// Puts the largest shell first and facing out, and the others facing in.
absl::Status NestShells(std::vector<Shell> shells, Surface& surface) {
  for (Shell& shell : shells) {
    if (std::abs(SignedVolume(surface, shell)) > std::abs(SignedVolume(surface, shells.front()))) {
      shell.swap(shells.front());
    }
  }
  std::vector<Triangle> triangles;
  for (const Shell& shell : shells) {
    const bool outer = &shell == &shells.front();
    if (!outer && !IsCavity(surface, shells, shell)) {
      return BadInput(
          "the mesh has separate or overlapping solids, one {}; export one, or join "
          "them with a Boolean union",
          Near(surface.corner(shell.front(), 0)));
    }
    const bool flip = (SignedVolume(surface, shell) > 0) != outer;
    for (const int triangle : shell) {
      triangles.push_back(surface.triangles[triangle]);
      if (flip) Flip(triangles.back());
    }
  }
  surface.triangles = std::move(triangles);
  surface.cavity_triangle_count = surface.triangles.size() - shells.front().size();
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::vector<int>> PairEdges(const Surface& surface) {
  if (surface.triangles.empty()) return BadInput("the mesh has no faces");
  std::vector<std::pair<int64_t, int>> edges;
  for (const Triangle& triangle : surface.triangles) {
    for (int corner = 0; corner < 3; ++corner) {
      const auto [low, high] = std::minmax(triangle[corner], triangle[(corner + 1) % 3]);
      edges.emplace_back(int64_t{low} << 32 | high, edges.size());
    }
  }
  std::sort(edges.begin(), edges.end());
  std::vector<int> beside(edges.size()), open, crowded;
  for (size_t first = 0, end = 0; first < edges.size(); first = end) {
    while (end < edges.size() && edges[end].first == edges[first].first) ++end;
    if (end - first != 2) (end - first == 1 ? open : crowded).push_back(edges[first].second);
    beside[edges[first].second] = edges[end - 1].second;
    beside[edges[end - 1].second] = edges[first].second;
  }
  if (!open.empty()) {
    return BadInput(
        "the mesh is open: {} edges have a face on one side only, one {}; fill its "
        "holes, or give a sheet its thickness",
        open.size(), Near(surface.corner(open[0] / 3, open[0] % 3)));
  }
  if (!crowded.empty()) {
    return BadInput(
        "the mesh is not one skin: {} edges have more than two faces, one {}; remove "
        "inner and doubled faces",
        crowded.size(), Near(surface.corner(crowded[0] / 3, crowded[0] % 3)));
  }
  return beside;
}

absl::StatusOr<Surface> CloseSurface(Surface surface) {
  KINELAB_RETURN_IF_ERROR(CheckNumbers(surface));
  Weld(0, surface);
  absl::StatusOr<std::vector<int>> beside = PairEdges(surface);
  if (!beside.ok() && !surface.triangles.empty()) {
    Weld(kSeamShare * BoundingSize(surface).maxCoeff(), surface);
    beside = PairEdges(surface);
  }
  KINELAB_RETURN_IF_ERROR(beside.status());
  KINELAB_ASSIGN_OR_RETURN(std::vector<Shell> shells, FindShells(*beside, surface));
  KINELAB_RETURN_IF_ERROR(NestShells(std::move(shells), surface));
  if (Volume(surface) <= 1e-12 * std::pow(BoundingSize(surface).maxCoeff(), 3)) {
    return BadInput("the mesh is flat: it encloses no volume");
  }
  return surface;
}

}  // namespace kinelab::sound
