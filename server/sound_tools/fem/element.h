#pragma once

// The matrices of one quadratic element, for a Young's modulus and a density of 1. A displacement
// has x, y and z for each node in turn.

#include <array>

#include "server/sound_tools/fem/tet_mesh.h"

namespace kinelab::sound {

inline constexpr int kElementUnknowns = 3 * kElementNodes;

template <int kSize>
using Square = std::array<std::array<double, kSize>, kSize>;

// How much each node counts at a point in local space.
std::array<double, kElementNodes> ShapeValues(const Vec3d& local);

// The same for x, y and z.
Square<kElementNodes> ElementMass(const Lattice& lattice, const Element& element);
Square<kElementUnknowns> ElementStiffness(const Lattice& lattice, const Element& element,
                                          double poisson);

// The integral of the square of the change in volume. `displacement` is the whole mesh's.
double SquaredDilatation(const Lattice& lattice, const Element& element,
                         const double* displacement);

}  // namespace kinelab::sound
