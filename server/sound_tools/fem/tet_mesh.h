#pragma once

// A mesh of quadratic tetrahedra for a solid. They are the lattice's, and stick out of the solid;
// each counts only for the part that it holds, which is integrated exactly. A free surface needs no
// boundary condition, so this is the Rayleigh-Ritz method on the true shape: it makes no slivers,
// and does not care how many triangles the surface has, or how thin they are.

#include <array>
#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "server/sound_tools/fem/lattice.h"
#include "server/sound_tools/fem/moments.h"

namespace kinelab::sound {

inline constexpr int kElementNodes = 10;
// Each node lies midway between two of the tetrahedron's vertices.
inline constexpr std::array<std::array<int, 2>, kElementNodes> kNodeEnds = {
    {{0, 0}, {1, 1}, {2, 2}, {3, 3}, {0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}}};

struct Element {
  Cell cell;
  int tet_number = 0;
  Moments moments = {};
  std::array<int, kElementNodes> nodes = {};
};

// A bit of the solid's outside.
struct SkinPoint {
  int element = 0;
  Vec3d local;
  Vec3d normal;
  double area_m2 = 0;
};

struct TetMesh {
  Lattice lattice;
  std::vector<Element> elements;
  std::vector<Vec3d> nodes;     // In metres, from the lattice's corner.
  std::vector<SkinPoint> skin;  // One for each element that reaches the outside.
  std::vector<SkinPoint> marks;
};

// `marks` are found again in the result. Fails with RESOURCE_EXHAUSTED if there would be more than
// `most_elements`.
absl::StatusOr<TetMesh> MakeTetMesh(const Surface& surface, const Lattice& lattice,
                                    const std::vector<SurfacePoint>& marks, size_t most_elements);

}  // namespace kinelab::sound
