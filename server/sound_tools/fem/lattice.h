#pragma once

// A box of cells around a solid, each cell cut into six tetrahedra about a diagonal. Lattice space
// is the solid's, turned to the axes of its frame.

#include <Eigen/Core>
#include <array>
#include <cstdint>
#include <vector>

#include "server/sound_tools/fem/frame.h"

namespace kinelab::sound {

using Cell = Eigen::Vector3i;

inline constexpr int kTetsPerCell = 6;

struct Lattice {
  Eigen::Matrix3d axes;
  std::array<std::vector<double>, 3> planes;  // Ascending, along each axis.
  Cell counts;

  Vec3d FromWorld(const Vec3d& point) const { return axes * point; }
  Vec3d Position(const Cell& vertex) const {
    return {planes[0][vertex.x()], planes[1][vertex.y()], planes[2][vertex.z()]};
  }
  // Of cells, and the nearest for a place outside the box.
  int Layer(int axis, double place) const;
  int64_t Index(const Cell& cell) const {
    return (int64_t{cell.z()} * counts.y() + cell.y()) * counts.x() + cell.x();
  }
};

// About `fineness` cells span the frame's middle side. A long solid gets cells that are long too.
// A plane runs along each of the frame's ledges: an element that held both walls of an inner corner
// would stiffen them as a bracket does.
Lattice MakeLattice(const Frame& frame, int fineness);

// One tetrahedron. Its local space has vertex 0 at the origin and the others at the unit points.
//
// Every other cell is mirrored. Seen along an axis that makes a criss-cross pattern, on which
// quadratics can bend a thin plate without shearing it. It also gives a vertex the same number in
// every tetrahedron that has it.
struct Tet {
  Tet(const Lattice& lattice, const Cell& cell, int number);

  Vec3d Local(const Vec3d& point) const { return to_local * (point - origin); }

  std::array<Cell, 4> vertices;
  Vec3d origin;
  Eigen::Matrix3d to_local;
  int handedness;  // The sign of that matrix's determinant.
  double cell_m3 = 1;
};

}  // namespace kinelab::sound
