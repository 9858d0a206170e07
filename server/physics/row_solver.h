#pragma once

// Finds the strengths with which rows keep their gaps closed. The same equations give forces from
// accelerations, impulses from velocities, and the least move from gaps.

#include <Eigen/LU>
#include <span>
#include <vector>

#include "server/physics/rows.h"

namespace kinelab::physics {

// A hand makes the body that it carries heavier by this many times the whole apparatus, so that
// nothing that the body meets throws the hand off.
inline constexpr double kHandInertiaShare = 4;

// How a body gives way: the inverse of its mass, and of its moment of inertia, along the axes of
// space. Each is zero for a way in which it cannot move.
struct Mobility {
  Mat3d linear = Mat3d::Zero();
  Mat3d angular = Mat3d::Zero();
  bool turns = false;

  Load operator*(const Load& load) const {
    return {linear * load.linear, turns ? Vec3d(angular * load.angular) : Vec3d::Zero()};
  }
};

void FindMobilities(const Model& model, const State& state, double hand_inertia_share,
                    std::vector<Mobility>& mobilities);

// How fast a row's gap opens when the bodies have these velocities, or accelerations.
double Along(const Row& row, std::span<const Load> motions);

// It keeps its memory from one use to the next.
class RowSolver {
 public:
  // Both must stay as they are while this is in use.
  void Prepare(std::span<const Row> rows, std::span<const Mobility> mobilities);

  // The strengths that bring each row's value from `values` to zero. Where rows repeat each other,
  // as four strings on one weight do, they share the load as evenly as they can.
  const Eigen::VectorXd& Solve(const Eigen::VectorXd& values);
  // The same, but a one-sided row may be left above zero, and never has a negative strength.
  const Eigen::VectorXd& SolveOneSided(const Eigen::VectorXd& values);

  // How much a row's value changes with its own strength.
  double SoftnessOf(int row) const { return coupling_(row, row); }
  // Adds to each body's entry the change of motion that the strengths cause.
  void AddEffect(const Eigen::VectorXd& strengths, std::vector<Load>& motions) const;
  // How many systems of equations have been solved, which is most of the work.
  int solve_count() const { return solve_count_; }

 private:
  void SolveActing(const Eigen::VectorXd& values);

  std::span<const Row> rows_;
  std::span<const Mobility> mobilities_;
  Eigen::MatrixXd coupling_;  // How each row's value changes with each row's strength.
  // It brings each row's softness to 1, so that a gram and a tonne are alike to the solver. It is 0
  // for a row that can move nothing.
  Eigen::VectorXd full_scale_;
  Eigen::VectorXd scale_;  // The same, and 0 for a row that is left out.
  Eigen::MatrixXd scaled_;
  Eigen::VectorXd scaled_values_;
  Eigen::PartialPivLU<Eigen::MatrixXd> factors_;
  Eigen::VectorXd strengths_;
  int solve_count_ = 0;
};

}  // namespace kinelab::physics
