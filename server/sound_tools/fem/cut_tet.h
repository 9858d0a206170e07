#pragma once

#include <array>
#include <span>
#include <vector>

#include "server/sound_tools/fem/lattice.h"
#include "server/sound_tools/fem/moments.h"

namespace kinelab::sound {

// The part of one triangle that lies in a tetrahedron.
struct Facet {
  int triangle = 0;
  int piece = 0;       // The piece that it bounds.
  unsigned faces = 0;  // Bit F is set if it reaches the face opposite vertex F.
  double share = 0;    // Of the triangle's area.
  Vec3d middle;        // In local space.
};

// What of a solid lies in one tetrahedron. Pieces that are apart there, as on the two sides of a
// narrow slit, are kept apart.
struct CutTet {
  std::vector<Moments> pieces;
  std::vector<Facet> facets;
  // For each face that lies wholly in the solid, the piece that has it. Otherwise -1.
  std::array<int, 4> piece_with_face = {-1, -1, -1, -1};
};

// `surface` is in lattice space, and `triangles` has all of it that may reach into `tet`.
// `starts_inside` says whether vertex 0 is in the solid.
CutTet Cut(const Tet& tet, bool starts_inside, const Surface& surface,
           std::span<const int> triangles);

}  // namespace kinelab::sound
