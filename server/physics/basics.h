#pragma once

// Space is right-handed with +Y up, in SI units. The tolerances suit an apparatus that is about a
// metre across and moves in seconds, so whoever builds an orbit or an atom scales it to that.

#include <Eigen/Core>
#include <Eigen/Geometry>
#include <limits>

namespace kinelab::physics {

using Vec3d = Eigen::Vector3d;
using Mat3d = Eigen::Matrix3d;
using Quatd = Eigen::Quaterniond;

inline constexpr double kNever = std::numeric_limits<double>::infinity();
inline constexpr int kNoBody = -1;

// The turn whose axis times angle is `rotation_rad`.
inline Quatd TurnBy(const Vec3d& rotation_rad) {
  const double angle_rad = rotation_rad.norm();
  if (angle_rad == 0) return Quatd::Identity();
  return Quatd(Eigen::AngleAxisd(angle_rad, rotation_rad / angle_rad));
}

}  // namespace kinelab::physics
