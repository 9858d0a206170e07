#include "server/sound_tools/fem/moments.h"

#include <Eigen/Geometry>

namespace kinelab::sound {

// A monomial of degree d is homogeneous, so its mean over the cone is 3 / (3 + d) of its mean over
// the triangle. Dunavant's six points give that exactly.
void AddCone(const Vec3d& a, const Vec3d& b, const Vec3d& c, double sign, Moments& moments) {
  constexpr std::array<double, 2> kShares = {0.44594849091596488632, 0.09157621350977074346};
  constexpr std::array<double, 2> kWeights = {0.22338158967801146570, 0.10995174365532186764};
  const double half_determinant = sign * a.cross(b).dot(c) / 2;
  const Vec3d sum = a + b + c;
  Moments means = {};
  for (int orbit = 0; orbit < 2; ++orbit) {
    for (const Vec3d* corner : {&a, &b, &c}) {
      const Vec3d point = kShares[orbit] * sum + (1 - 3 * kShares[orbit]) * *corner;
      std::array<double, 5> x = {kWeights[orbit]}, y = {1}, z = {1};
      for (int power = 1; power <= 4; ++power) {
        x[power] = x[power - 1] * point.x();
        y[power] = y[power - 1] * point.y();
        z[power] = z[power - 1] * point.z();
      }
      for (int index = 0; index < kMomentCount; ++index) {
        const Powers& powers = kMonomials[index];
        means[index] += x[powers[0]] * y[powers[1]] * z[powers[2]];
      }
    }
  }
  for (int index = 0; index < kMomentCount; ++index) {
    const Powers& powers = kMonomials[index];
    moments[index] += means[index] * half_determinant / (3 + powers[0] + powers[1] + powers[2]);
  }
}

const Moments& WholeTetMoments() {
  static const Moments whole = [] {
    Moments moments = {};
    AddCone(Vec3d::UnitX(), Vec3d::UnitY(), Vec3d::UnitZ(), 1, moments);
    return moments;
  }();
  return whole;
}

}  // namespace kinelab::sound
