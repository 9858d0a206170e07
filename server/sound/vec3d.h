#pragma once

#include <Eigen/Core>

namespace kinelab::sound {

using Vec3d = Eigen::Vector3d;

}  // namespace kinelab::sound
