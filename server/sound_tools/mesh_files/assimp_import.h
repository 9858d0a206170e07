#pragma once

#include <vector>

#include "absl/status/statusor.h"
#include "server/sound_tools/mesh_files/tidy_mesh.h"

namespace kinelab::sound {

// The faces of the whole scene, each where its node puts it, cut into triangles: x, y and z for
// each of three corners. Assimp gets `mesh` alone, and no file that it names. Call this only
// through RunInChildProcess, since a damaged mesh can make Assimp crash, leak or loop for ever.
absl::StatusOr<std::vector<double>> ImportWithAssimp(const TidyMesh& mesh);

}  // namespace kinelab::sound
