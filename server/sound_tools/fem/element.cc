#include "server/sound_tools/fem/element.h"

#include <cmath>

namespace kinelab::sound {
namespace {

// The air in an element gets this share of the solid's stiffness, and no mass. That holds the nodes
// of an element that has only a crumb of the solid, and is too little to shift a frequency.
constexpr double kAirStiffness = 1e-9;

// Polynomials in local space, as factors of the first monomials.
using Linear = std::array<double, 4>;
using Quadratic = std::array<double, 10>;

constexpr std::array<Linear, 4> kBarycentric = {
    {{1, -1, -1, -1}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};

// With barycentric L, a vertex has L (2 L - 1), and the middle of an edge 4 L1 L2.
constexpr std::array<Quadratic, kElementNodes> kShapeFunctions = [] {
  std::array<Quadratic, kElementNodes> shapes = {};
  for (int node = 0; node < kElementNodes; ++node) {
    const Linear &first = kBarycentric[kNodeEnds[node][0]],
                 &second = kBarycentric[kNodeEnds[node][1]];
    const bool is_vertex = node < 4;
    for (int a = 0; a < 4; ++a) {
      if (is_vertex) shapes[node][a] -= first[a];
      for (int b = 0; b < 4; ++b) {
        shapes[node][ProductIndex(a, b)] += (is_vertex ? 2 : 4) * first[a] * second[b];
      }
    }
  }
  return shapes;
}();

template <size_t kTerms>
double DotOf(const std::array<double, kTerms>& a, const std::array<double, kTerms>& b) {
  double sum = 0;
  for (size_t term = 0; term < kTerms; ++term) sum += a[term] * b[term];
  return sum;
}

// The integral over the element of the product of each two of the polynomials, in m³.
template <size_t kTerms, size_t kCount>
Square<kCount> ProductIntegrals(const std::array<std::array<double, kTerms>, kCount>& polynomials,
                                const Moments& moments, const Lattice& lattice,
                                const Element& element) {
  const double cell_m3 = Tet(lattice, element.cell, element.tet_number).cell_m3;
  Square<kTerms> of_monomials;
  for (size_t a = 0; a < kTerms; ++a) {
    for (size_t b = 0; b < kTerms; ++b) of_monomials[a][b] = cell_m3 * moments[ProductIndex(a, b)];
  }
  Square<kCount> integrals;
  for (size_t row = 0; row < kCount; ++row) {
    std::array<double, kTerms> weighted;
    for (size_t a = 0; a < kTerms; ++a) weighted[a] = DotOf(of_monomials[a], polynomials[row]);
    for (size_t column = 0; column <= row; ++column) {
      integrals[row][column] = integrals[column][row] = DotOf(weighted, polynomials[column]);
    }
  }
  return integrals;
}

// Entry 3 N + A is the slope of node N's shape function along axis A, per metre.
std::array<Linear, kElementUnknowns> ShapeSlopes(const Lattice& lattice, const Element& element) {
  const Eigen::Matrix3d per_m =
      Tet(lattice, element.cell, element.tet_number).to_local * lattice.axes;
  std::array<Linear, kElementUnknowns> slopes;
  for (int axis = 0; axis < 3; ++axis) {
    const Linear rise = {-per_m.col(axis).sum(), per_m(0, axis), per_m(1, axis), per_m(2, axis)};
    for (int node = 0; node < kElementNodes; ++node) {
      const auto [a, b] = kNodeEnds[node];
      Linear& slope = slopes[3 * node + axis];
      for (int term = 0; term < 4; ++term) {
        slope[term] =
            (a == b ? 2 : 4) * (rise[a] * kBarycentric[b][term] + rise[b] * kBarycentric[a][term]);
      }
      if (a == b) slope[0] -= rise[a];
    }
  }
  return slopes;
}

}  // namespace

std::array<double, kElementNodes> ShapeValues(const Vec3d& local) {
  const Linear shares = {1 - local.sum(), local.x(), local.y(), local.z()};
  std::array<double, kElementNodes> values;
  for (int node = 0; node < kElementNodes; ++node) {
    const auto [a, b] = kNodeEnds[node];
    values[node] = a == b ? shares[a] * (2 * shares[a] - 1) : 4 * shares[a] * shares[b];
  }
  return values;
}

Square<kElementNodes> ElementMass(const Lattice& lattice, const Element& element) {
  return ProductIntegrals(kShapeFunctions, element.moments, lattice, element);
}

// K(ia, jb) = ∫ λ ∂a Ni ∂b Nj + μ ∂b Ni ∂a Nj + μ δab ∇Ni · ∇Nj
Square<kElementUnknowns> ElementStiffness(const Lattice& lattice, const Element& element,
                                          double poisson) {
  const double mu = 1 / (2 * (1 + poisson)), lambda = 2 * mu * poisson / (1 - 2 * poisson);
  Moments moments = element.moments;
  for (int index = 0; index < kMomentCount; ++index) {
    moments[index] += kAirStiffness * WholeTetMoments()[index];
  }
  const Square<kElementUnknowns> slopes =
      ProductIntegrals(ShapeSlopes(lattice, element), moments, lattice, element);
  Square<kElementUnknowns> stiffness;
  for (int i = 0; i < kElementUnknowns; i += 3) {
    for (int j = 0; j < kElementUnknowns; j += 3) {
      const double trace = slopes[i][j] + slopes[i + 1][j + 1] + slopes[i + 2][j + 2];
      for (int a = 0; a < 3; ++a) {
        for (int b = 0; b < 3; ++b) {
          stiffness[i + a][j + b] =
              lambda * slopes[i + a][j + b] + mu * (slopes[i + b][j + a] + (a == b ? trace : 0));
        }
      }
    }
  }
  return stiffness;
}

double SquaredDilatation(const Lattice& lattice, const Element& element,
                         const double* displacement) {
  const std::array<Linear, kElementUnknowns> slopes = ShapeSlopes(lattice, element);
  std::array<Linear, 1> dilatation = {};
  for (int unknown = 0; unknown < kElementUnknowns; ++unknown) {
    const double moved = displacement[3 * element.nodes[unknown / 3] + unknown % 3];
    for (int term = 0; term < 4; ++term) dilatation[0][term] += moved * slopes[unknown][term];
  }
  return ProductIntegrals(dilatation, element.moments, lattice, element)[0][0];
}

}  // namespace kinelab::sound
