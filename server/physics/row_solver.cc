#include "server/physics/row_solver.h"

#include <Eigen/QR>
#include <algorithm>
#include <cmath>

namespace kinelab::physics {
namespace {

// With a pivot below this, some rows say nearly the same as others.
constexpr double kLeastPivot = 1e-9;

double Dot(const Load& first, const Load& second) {
  return first.linear.dot(second.linear) + first.angular.dot(second.angular);
}

Mat3d AngularMobility(const BodyModel& model, const Body& body) {
  const Mat3d axes = body.rotation.toRotationMatrix();
  Vec3d inverse = InertiaOf(model).cwiseInverse();
  if (model.keeps_axis) inverse.x() = inverse.z() = 0;
  return axes * inverse.asDiagonal() * axes.transpose();
}

}  // namespace

void FindMobilities(const Model& model, const State& state, double hand_inertia_share,
                    std::vector<Mobility>& mobilities) {
  double total_kg = 0;
  for (const BodyModel& body : model.bodies) total_kg += body.mass_kg;
  mobilities.resize(model.bodies.size());
  for (size_t index = 0; index < model.bodies.size(); ++index) {
    const BodyModel& body = model.bodies[index];
    const bool held = state.bodies[index].held;
    const double hand_kg = held ? hand_inertia_share * total_kg : 0;
    mobilities[index].linear =
        body.freedom * (body.stays && !held ? 0 : 1 / (body.mass_kg + hand_kg));
    mobilities[index].turns = body.turns;
    if (body.turns) mobilities[index].angular = AngularMobility(body, state.bodies[index]);
  }
  for (const Pull& pull : state.pulls) {
    if (!pull.turns) continue;
    mobilities[pull.body].angular /=
        1 + hand_inertia_share * total_kg / model.bodies[pull.body].mass_kg;
  }
}

double Along(const Row& row, std::span<const Load> motions) {
  double sum = 0;
  for (const RowTerm& term : row.terms) sum += Dot(term.gradient, motions[term.body]);
  return sum;
}

void RowSolver::Prepare(std::span<const Row> rows, std::span<const Mobility> mobilities) {
  rows_ = rows;
  mobilities_ = mobilities;
  const Eigen::Index count = std::ssize(rows);
  coupling_.setZero(count, count);
  full_scale_.resize(count);
  for (Eigen::Index column = 0; column < count; ++column) {
    double freest = 0;  // About the softness that the row would have without guides.
    for (const RowTerm& term : rows[column].terms) {
      const Load effect = mobilities[term.body] * term.push;
      freest += mobilities[term.body].linear.trace() * term.gradient.linear.squaredNorm();
      for (Eigen::Index row = 0; row < count; ++row) {
        for (const RowTerm& other : rows[row].terms) {
          if (other.body == term.body) coupling_(row, column) += Dot(other.gradient, effect);
        }
      }
    }
    const double softness = std::abs(coupling_(column, column));
    full_scale_[column] = softness > 1e-14 * freest && softness > 0 ? 1 / std::sqrt(softness) : 0;
  }
}

void RowSolver::SolveActing(const Eigen::VectorXd& values) {
  ++solve_count_;
  strengths_.resize(values.size());
  if (values.size() <= 1) {
    if (values.size() == 1) strengths_[0] = scale_[0] == 0 ? 0 : -values[0] / coupling_(0, 0);
    return;
  }
  scaled_.noalias() = scale_.asDiagonal() * coupling_ * scale_.asDiagonal();
  for (Eigen::Index row = 0; row < values.size(); ++row) {
    if (scale_[row] == 0) scaled_(row, row) = 1;
  }
  scaled_values_ = -scale_.cwiseProduct(values);
  factors_.compute(scaled_);
  if (factors_.matrixLU().diagonal().cwiseAbs().minCoeff() > kLeastPivot) {
    strengths_ = factors_.solve(scaled_values_);
  } else {
    solve_count_ += 4;
    Eigen::CompleteOrthogonalDecomposition<Eigen::MatrixXd> least_squares;
    least_squares.setThreshold(kLeastPivot);
    strengths_ = least_squares.compute(scaled_).solve(scaled_values_);
  }
  strengths_.array() *= scale_.array();
}

const Eigen::VectorXd& RowSolver::Solve(const Eigen::VectorXd& values) {
  scale_ = full_scale_;
  SolveActing(values);
  return strengths_;
}

// This is Murty's method: switch the first row that is wrong, until none is.
const Eigen::VectorXd& RowSolver::SolveOneSided(const Eigen::VectorXd& values) {
  scale_ = full_scale_;
  const Eigen::Index count = values.size();
  const double slack = count == 0 ? 0 : 1e-12 * values.cwiseAbs().maxCoeff();
  for (Eigen::Index attempt = 0; attempt <= 20 + 3 * count; ++attempt) {
    SolveActing(values);
    const auto is_wrong = [&](Eigen::Index row) {
      if (!rows_[row].one_sided || full_scale_[row] == 0) return false;
      if (scale_[row] != 0) return strengths_[row] * SoftnessOf(row) < -slack;
      return values[row] + coupling_.row(row).dot(strengths_) < -slack;
    };
    Eigen::Index wrong = 0;
    while (wrong < count && !is_wrong(wrong)) ++wrong;
    if (wrong == count) break;
    scale_[wrong] = scale_[wrong] == 0 ? full_scale_[wrong] : 0;
  }
  return strengths_;
}

void RowSolver::AddEffect(const Eigen::VectorXd& strengths, std::vector<Load>& motions) const {
  for (size_t row = 0; row < rows_.size(); ++row) {
    for (const RowTerm& term : rows_[row].terms) {
      const Load effect = mobilities_[term.body] * term.push;
      motions[term.body].linear += strengths[row] * effect.linear;
      motions[term.body].angular += strengths[row] * effect.angular;
    }
  }
}

}  // namespace kinelab::physics
