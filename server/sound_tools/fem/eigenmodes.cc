// Spectra finds the largest θ of M x = θ (K + s M) x, and then k² = 1 / θ - s. This is the one file
// with Spectra and Eigen's factorisations, which are slow to compile.

#include "server/sound_tools/fem/eigenmodes.h"

#include <Spectra/SymGEigsSolver.h>

#include <Eigen/Cholesky>
#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>
#include <utility>

#include "common/status.h"
#include "server/sound_tools/fem/element.h"

namespace kinelab::sound {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;
using VectorView = Eigen::Map<VectorXd>;

// M, less its share in the motions of a rigid body, which so get θ = 0 and are never found.
class ElasticMass {
 public:
  using Scalar = double;

  explicit ElasticMass(const TetMesh& mesh) : mesh_(mesh) {
    for (const Element& element : mesh.elements) {
      masses_.push_back(ElementMass(mesh.lattice, element));
    }
    std::vector<VectorXd> motions;
    for (int freedom = 0; freedom < 6; ++freedom) {
      const Vec3d axis = Vec3d::Unit(freedom % 3);
      VectorXd motion(rows()), momentum(rows());
      for (size_t node = 0; node < mesh.nodes.size(); ++node) {
        motion.segment<3>(3 * node) = freedom < 3 ? axis : axis.cross(mesh.nodes[node]);
      }
      for (int pass = 0; pass < 2; ++pass) {  // Gram-Schmidt, twice against rounding.
        for (int other = 0; other < freedom; ++other) {
          motion -= motions[other] * rigid_momenta_[other].dot(motion);
        }
      }
      Multiply(motion.data(), momentum.data());
      const double length = std::sqrt(motion.dot(momentum));
      motions.emplace_back(motion / length);
      rigid_momenta_.emplace_back(momentum / length);
    }
  }

  const Square<kElementNodes>& of_element(int element) const { return masses_[element]; }

  // The rest is what Spectra calls.
  Eigen::Index rows() const { return 3 * mesh_.nodes.size(); }
  Eigen::Index cols() const { return rows(); }
  void perform_op(const double* in, double* out) const {
    Multiply(in, out);
    for (const VectorXd& momentum : rigid_momenta_) {
      VectorView(out, rows()) -= momentum * momentum.dot(VectorXd::Map(in, rows()));
    }
  }

 private:
  void Multiply(const double* in, double* out) const {
    std::fill_n(out, rows(), 0);
    for (size_t index = 0; index < masses_.size(); ++index) {
      const std::array<int, kElementNodes>& nodes = mesh_.elements[index].nodes;
      for (int row = 0; row < kElementNodes; ++row) {
        Vec3d sum = Vec3d::Zero();
        for (int column = 0; column < kElementNodes; ++column) {
          sum += masses_[index][row][column] * Vec3d::Map(in + 3 * nodes[column]);
        }
        Vec3d::Map(out + 3 * nodes[row]) += sum;
      }
    }
  }

  const TetMesh& mesh_;
  std::vector<Square<kElementNodes>> masses_;
  std::vector<VectorXd> rigid_momenta_;
};

// L in L L' = K + s M, by the multifrontal method. All of its work is in dense blocks, which
// Eigen's own sparse Cholesky does not use.
class FrontalCholesky {
 public:
  explicit FrontalCholesky(const Dissection& dissection) : dissection_(dissection) {}

  // False if the matrix is not positive definite.
  bool Factor(const TetMesh& mesh, const ElasticMass& mass, double poisson, double shift) {
    std::vector<std::pair<const Front*, MatrixXd>> remainders;
    places_.resize(mesh.nodes.size());
    for (const Front& front : dissection_.fronts) {
      const int size = 3 * front.ranks.size(), inner = 3 * front.inner_count, outer = size - inner;
      for (int at = 0; at < size / 3; ++at) places_[front.ranks[at]] = 3 * at;
      MatrixXd matrix = MatrixXd::Zero(size, size);  // Only its lower triangle counts.
      for (const int index : front.elements) {
        const Element& element = mesh.elements[index];
        AddElement(element, ElementStiffness(mesh.lattice, element, poisson),
                   mass.of_element(index), shift, matrix);
      }
      for (int half = 0; half < 2 && front.elements.empty(); ++half) {
        AddRemainder(*remainders.back().first, remainders.back().second, matrix);
        remainders.pop_back();
      }
      if (inner > 0) {
        Eigen::Ref<MatrixXd> pivots = matrix.topLeftCorner(inner, inner);
        const Eigen::LLT<Eigen::Ref<MatrixXd>> cholesky(pivots);
        if (cholesky.info() != Eigen::Success) return false;
      }
      if (inner > 0 && outer > 0) {
        auto below = matrix.bottomLeftCorner(outer, inner);
        const auto pivots = matrix.topLeftCorner(inner, inner);
        pivots.transpose().triangularView<Eigen::Upper>().solveInPlace<Eigen::OnTheRight>(below);
        matrix.bottomRightCorner(outer, outer)
            .selfadjointView<Eigen::Lower>()
            .rankUpdate(below, -1);
      }
      panels_.emplace_back(matrix.leftCols(inner));
      remainders.emplace_back(&front, matrix.bottomRightCorner(outer, outer));
    }
    return true;
  }

  // The rest is what Spectra calls. Between the two solves, a vector is in the order of the ranks.
  Eigen::Index rows() const { return 3 * dissection_.rank_of_node.size(); }

  void lower_triangular_solve(const double* in, double* out) const {
    for (size_t node = 0; node < dissection_.rank_of_node.size(); ++node) {
      std::copy_n(in + 3 * node, 3, out + 3 * dissection_.rank_of_node[node]);
    }
    VectorXd part;
    for (size_t index = 0; index < panels_.size(); ++index) {
      const MatrixXd& panel = panels_[index];
      const Eigen::Index inner = panel.cols(), outer = panel.rows() - inner;
      if (inner == 0) continue;
      Gather(dissection_.fronts[index], out, part);
      panel.topRows(inner).triangularView<Eigen::Lower>().solveInPlace(part.head(inner));
      part.tail(outer).noalias() -= panel.bottomRows(outer) * part.head(inner);
      Scatter(dissection_.fronts[index], part, out);
    }
  }

  void upper_triangular_solve(const double* in, double* out) const {
    VectorXd ranked = VectorXd::Map(in, rows()), part;
    for (size_t index = panels_.size(); index-- > 0;) {
      const MatrixXd& panel = panels_[index];
      const Eigen::Index inner = panel.cols(), outer = panel.rows() - inner;
      if (inner == 0) continue;
      Gather(dissection_.fronts[index], ranked.data(), part);
      part.head(inner).noalias() -= panel.bottomRows(outer).transpose() * part.tail(outer);
      panel.topRows(inner).transpose().triangularView<Eigen::Upper>().solveInPlace(
          part.head(inner));
      Scatter(dissection_.fronts[index], part, ranked.data());
    }
    for (size_t node = 0; node < dissection_.rank_of_node.size(); ++node) {
      std::copy_n(ranked.data() + 3 * dissection_.rank_of_node[node], 3, out + 3 * node);
    }
  }

 private:
  void AddElement(const Element& element, const Square<kElementUnknowns>& stiffness,
                  const Square<kElementNodes>& mass, double shift, MatrixXd& matrix) const {
    std::array<int, kElementUnknowns> at;
    for (int unknown = 0; unknown < kElementUnknowns; ++unknown) {
      at[unknown] = places_[dissection_.rank_of_node[element.nodes[unknown / 3]]] + unknown % 3;
    }
    for (int i = 0; i < kElementUnknowns; ++i) {
      for (int j = 0; j < kElementUnknowns; ++j) matrix(at[j], at[i]) += stiffness[i][j];
      for (int j = i % 3; j < kElementUnknowns; j += 3) {
        matrix(at[j], at[i]) += shift * mass[i / 3][j / 3];
      }
    }
  }

  void AddRemainder(const Front& half, const MatrixXd& remainder, MatrixXd& matrix) const {
    std::vector<int> at(remainder.rows());
    for (size_t row = 0; row < at.size(); ++row) {
      at[row] = places_[half.ranks[half.inner_count + row / 3]] + row % 3;
    }
    for (size_t column = 0; column < at.size(); ++column) {
      for (size_t row = column; row < at.size(); ++row) {
        matrix(at[row], at[column]) += remainder(row, column);
      }
    }
  }

  static void Gather(const Front& front, const double* whole, VectorXd& part) {
    part.resize(3 * front.ranks.size());
    for (size_t at = 0; at < front.ranks.size(); ++at) {
      part.segment<3>(3 * at) = Vec3d::Map(whole + 3 * front.ranks[at]);
    }
  }

  static void Scatter(const Front& front, const VectorXd& part, double* whole) {
    for (size_t at = 0; at < front.ranks.size(); ++at) {
      Vec3d::Map(whole + 3 * front.ranks[at]) = part.segment<3>(3 * at);
    }
  }

  const Dissection& dissection_;
  std::vector<MatrixXd> panels_;  // Each front's columns of L.
  std::vector<int> places_;       // By rank: the first row in the front that is being made.
};

}  // namespace

absl::StatusOr<Eigenmodes> LowestModes(const TetMesh& mesh, const Dissection& dissection,
                                       double poisson, int count, double guess_per_m) {
  constexpr int kMostRestarts = 12;
  constexpr double kTolerance = 1e-7;
  const double shift = guess_per_m * guess_per_m;
  ElasticMass mass(mesh);
  FrontalCholesky stiffness(dissection);
  if (!stiffness.Factor(mesh, mass, poisson, shift)) {
    return BadInput("the mesh passes through itself, or is too thin to be solved");
  }
  Spectra::SymGEigsSolver<ElasticMass, FrontalCholesky, Spectra::GEigsMode::Cholesky> solver(
      mass, stiffness, count, std::min<Eigen::Index>(2 * count + 20, mass.rows()));
  solver.init();
  solver.compute(Spectra::SortRule::LargestAlge, kMostRestarts, kTolerance);
  if (solver.info() != Spectra::CompInfo::Successful) {
    return absl::InternalError("the search for the modes did not converge");
  }
  const VectorXd thetas = solver.eigenvalues();
  Eigenmodes modes{{}, solver.eigenvectors()};
  for (int mode = 0; mode < count; ++mode) {
    const double squared = 1 / thetas[mode] - shift;
    if (!(squared > 1e-8 * shift)) return BadInput("the mesh's parts hardly hang together");
    modes.wavenumbers_per_m.push_back(std::sqrt(squared));
    modes.shapes.col(mode) /= std::sqrt(thetas[mode]);
  }
  return modes;
}

}  // namespace kinelab::sound
