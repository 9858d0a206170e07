#pragma once

// Where a closed surface lies in a lattice. It is given in lattice space.

#include <cstdint>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "server/sound_tools/fem/lattice.h"

namespace kinelab::sound {

// Pairs of a cell's index and a triangle that reaches into it, sorted.
absl::StatusOr<std::vector<std::pair<int, int>>> TrianglesByCell(const Surface& surface,
                                                                 const Lattice& lattice);

// Whether each vertex of the lattice is in the solid, by the index of the cell that it starts. The
// vertices on the far sides never are. Refuses a surface that passes through itself.
absl::StatusOr<std::vector<bool>> InsideVertices(const Surface& surface, const Lattice& lattice);

}  // namespace kinelab::sound
