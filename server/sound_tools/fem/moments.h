#pragma once

// The integrals of all monomials up to the fourth degree over a region of a tetrahedron's local
// space. A quadratic element's mass and stiffness follow from them exactly.

#include <array>

#include "server/sound_tools/surface.h"

namespace kinelab::sound {

inline constexpr int kMomentCount = 35;
using Moments = std::array<double, kMomentCount>;  // The first is the volume.
using Powers = std::array<int, 3>;

// By degree, so that the first 4 are the linear ones and the first 10 the quadratic.
inline constexpr std::array<Powers, kMomentCount> kMonomials = [] {
  std::array<Powers, kMomentCount> monomials = {};
  int count = 0;
  for (int degree = 0; degree <= 4; ++degree) {
    for (int x = degree; x >= 0; --x) {
      for (int y = degree - x; y >= 0; --y) monomials[count++] = {x, y, degree - x - y};
    }
  }
  return monomials;
}();

// The place in kMonomials of the product of two of them.
constexpr int ProductIndex(int a, int b) {
  const int z = kMonomials[a][2] + kMonomials[b][2];
  const int yz = kMonomials[a][1] + kMonomials[b][1] + z;
  const int degree = kMonomials[a][0] + kMonomials[b][0] + yz;
  return degree * (degree + 1) * (degree + 2) / 6 + yz * (yz + 1) / 2 + z;
}

// Adds `sign` times the tetrahedron between the origin and a triangle. That counts as positive if
// the triangle is clockwise as seen from the origin.
void AddCone(const Vec3d& a, const Vec3d& b, const Vec3d& c, double sign, Moments& moments);

const Moments& WholeTetMoments();

}  // namespace kinelab::sound
