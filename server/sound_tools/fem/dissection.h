#pragma once

// The order in which a Cholesky factorisation takes a mesh's nodes: halve the mesh again and again,
// and take the nodes within each half before those between them. The factor is then made of dense
// blocks, one for each front.

#include <cstdint>
#include <vector>

#include "server/sound_tools/fem/tet_mesh.h"

namespace kinelab::sound {

struct Front {
  // A front gathers either these elements or, if there are none, the two halves that were the last
  // to be finished.
  std::vector<int> elements;
  // The ranks of its nodes, ascending. The first `inner_count` are consecutive, and belong to no
  // element beyond it.
  std::vector<int> ranks;
  int inner_count = 0;
};

struct Dissection {
  std::vector<Front> fronts;  // Halves come before their whole.
  std::vector<int> rank_of_node;
  int64_t factor_entries = 0;
  double multiplications = 0;
};

Dissection Dissect(const TetMesh& mesh);

}  // namespace kinelab::sound
