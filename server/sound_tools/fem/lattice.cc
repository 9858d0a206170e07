#include "server/sound_tools/fem/lattice.h"

#include <algorithm>
#include <cmath>

namespace kinelab::sound {
namespace {

// The order in which each tetrahedron's edges run along the axes.
constexpr std::array<std::array<int, 3>, kTetsPerCell> kAxisOrders = {
    {{0, 1, 2}, {1, 2, 0}, {2, 0, 1}, {0, 2, 1}, {2, 1, 0}, {1, 0, 2}}};

// Odd margins, in cells, keep the planes a little out in the air, off the solid's faces and edges.
// They also spoil the lattice's symmetry: Lanczos can miss a copy of an exactly double eigenvalue.
constexpr std::array<double, 3> kMarginsBelow = {0.0131579, 0.0191262, 0.0071942};
constexpr std::array<double, 3> kMarginsAbove = {0.0177358, 0.0103093, 0.0152558};

std::vector<double> PlanesAlong(const Frame& frame, int axis, double cell_m) {
  const double below_m = kMarginsBelow[axis] * cell_m, above_m = kMarginsAbove[axis] * cell_m;
  std::vector<double> fixed = {frame.low[axis] - below_m,
                               frame.low[axis] + frame.size[axis] + above_m};
  for (const Ledge& ledge : frame.ledges[axis]) {
    const double place = ledge.place + 0.3 * (ledge.air_above ? above_m : -below_m);
    const auto is_near = [&](double other) { return std::abs(other - place) < 0.03 * cell_m; };
    if (std::none_of(fixed.begin(), fixed.end(), is_near)) fixed.push_back(place);
  }
  std::sort(fixed.begin(), fixed.end());
  std::vector<double> planes = {fixed.front()};
  for (size_t next = 1; next < fixed.size(); ++next) {
    const double gap_m = fixed[next] - fixed[next - 1];
    const int count = std::max<int>(1, std::ceil(gap_m / cell_m - 0.2));
    for (int step = 1; step <= count; ++step) {
      planes.push_back(fixed[next - 1] + gap_m * step / count);
    }
  }
  return planes;
}

}  // namespace

int Lattice::Layer(int axis, double place) const {
  const auto first = planes[axis].begin() + 1;
  return std::upper_bound(first, planes[axis].end() - 1, place) - first;
}

Lattice MakeLattice(const Frame& frame, int fineness) {
  const double cell_m = frame.size.y() / fineness;
  constexpr double kMostCellsAlong = 12;  // For each one across.
  const double along = std::min(std::pow(frame.size.x() / frame.size.y(), 0.6), kMostCellsAlong);
  const Vec3d sides_m(frame.size.x() / (along * fineness), cell_m,
                      std::min(cell_m, frame.size.z()));
  Lattice lattice{frame.axes};
  for (int axis = 0; axis < 3; ++axis) {
    lattice.planes[axis] = PlanesAlong(frame, axis, sides_m[axis]);
    lattice.counts[axis] = lattice.planes[axis].size() - 1;
  }
  return lattice;
}

Tet::Tet(const Lattice& lattice, const Cell& cell, int number)
    : to_local(Eigen::Matrix3d::Zero()), handedness(number < 3 ? 1 : -1) {
  for (int axis = 0; axis < 3; ++axis) vertices[0][axis] = cell[axis] + cell[axis] % 2;
  origin = lattice.Position(vertices[0]);
  for (int step = 0; step < 3; ++step) {
    const int axis = kAxisOrders[number][step];
    const int sign = cell[axis] % 2 == 0 ? 1 : -1;
    const double width_m = lattice.planes[axis][cell[axis] + 1] - lattice.planes[axis][cell[axis]];
    vertices[step + 1] = vertices[step];
    vertices[step + 1][axis] += sign;
    to_local(step, axis) = sign / width_m;
    if (step > 0) to_local(step - 1, axis) = -sign / width_m;
    handedness *= sign;
    cell_m3 *= width_m;
  }
}

}  // namespace kinelab::sound
