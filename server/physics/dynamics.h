#pragma once

#include <span>
#include <vector>

#include "server/physics/row_solver.h"

namespace kinelab::physics {

// All forces at one moment, and what they do.
struct Forces {
  std::vector<Load> accelerations;  // Of each body.
  std::vector<double> tensions_n;   // Of each tie.
  std::vector<NamedForce> named;    // Those on one body add up to its mass times its acceleration.
};

// Works out the accelerations in a state, whose modes say which strings and touches act. It keeps
// its memory from one state to the next.
class Dynamics {
 public:
  // `model` must outlive this.
  explicit Dynamics(const Model& model) : model_(model) {}

  // If `named` is not null, each force is appended to it.
  void Evaluate(const State& state, std::vector<NamedForce>* named = nullptr);

  // These are of the state that was last evaluated.
  std::span<const Load> accelerations() const { return accelerations_; }
  const LedgerRates& rates() const { return rates_; }
  std::span<const Row> rows() const { return rows_; }
  double StrengthOf(int row) const { return strengths_[row]; }
  // The acceleration of the row's gap that its strength alone would cause.
  double PressOf(int row) const { return strengths_[row] * solver_.SoftnessOf(row); }
  // For the row of a sticking touch: the friction on its first body, and how much more it could
  // take, as an acceleration.
  Vec3d StickingForce(int row) const;
  double SpareGrip(int row) const;

  // Takes out the drift that integration leaves in the gaps and rates of the acting rows.
  void Tighten(State& state);
  // The largest rate among the acting rows that were last evaluated. It should be 0.
  double WorstRate() const;

  // The work so far, in the units of path.h.
  double work() const { return work_; }

 private:
  void Prepare(const State& state);
  void FollowHands(const State& state);
  void BookRows(const State& state, std::vector<NamedForce>* named);
  void BookHands(const State& state, std::vector<NamedForce>* named);
  void NameSupports(std::vector<NamedForce>& named) const;

  const Model& model_;
  std::vector<Mobility> mobilities_;
  bool mobilities_vary_ = true;
  std::vector<Load> loads_;
  std::vector<Load> accelerations_;
  LedgerRates rates_;
  std::vector<Row> rows_;
  RowSolver solver_;
  Eigen::VectorXd values_;
  Eigen::VectorXd strengths_;
  double work_ = 0;
};

// The work of solving `count` rows once, in the units of path.h.
double WorkOfRows(size_t count);

// Moves and turns each body by its entry.
void Displace(std::span<const Load> moves, State& state);
// Adds to each body's velocity and spin.
void Kick(std::span<const Load> changes, State& state);

}  // namespace kinelab::physics
