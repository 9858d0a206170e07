#pragma once

#include <Eigen/Core>
#include <vector>

#include "absl/status/statusor.h"
#include "server/sound_tools/fem/dissection.h"

namespace kinelab::sound {

// Solutions of K x = k² M x, for a Young's modulus and a density of 1.
struct Eigenmodes {
  std::vector<double> wavenumbers_per_m;  // Each k, ascending.
  Eigen::MatrixXd shapes;                 // Each x as a column, with x' M x = 1.
};

// The lowest `count` modes of the free solid, without the six of a rigid body. `guess_per_m` is
// about the lowest k; only the speed depends on it.
absl::StatusOr<Eigenmodes> LowestModes(const TetMesh& mesh, const Dissection& dissection,
                                       double poisson, int count, double guess_per_m);

}  // namespace kinelab::sound
