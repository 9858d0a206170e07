#include "server/physics/dynamics.h"

#include <algorithm>
#include <cmath>

namespace kinelab::physics {
namespace {

// A hand draws its body after it as a critically damped spring of this natural frequency would.
constexpr double kHandRadS = 25;

Vec3d HandAcceleration(const Vec3d& behind, const Vec3d& slower) {
  return kHandRadS * (kHandRadS * behind + 2 * slower);
}

Vec3d Gyroscopic(const BodyModel& model, const Body& body) {
  return body.spin_rad_s.cross(InertiaInSpace(model, body) * body.spin_rad_s);
}

}  // namespace

double WorkOfRows(size_t count) {
  const auto rows = static_cast<double>(count);
  return rows * (250 + rows * (12 + rows / 4));
}

void Dynamics::Prepare(const State& state) {
  // One Dynamics serves one path, along which no hand comes or goes.
  if (mobilities_vary_) FindMobilities(model_, state, kHandInertiaShare, mobilities_);
  mobilities_vary_ = std::any_of(model_.bodies.begin(), model_.bodies.end(),
                                 [](const BodyModel& body) { return body.turns; });
  GatherActingRows(model_, state, rows_);
  solver_.Prepare(rows_, mobilities_);
  values_.resize(std::ssize(rows_));
}

void Dynamics::Evaluate(const State& state, std::vector<NamedForce>* named) {
  const int solved_before = solver_.solve_count();
  Prepare(state);
  SumAppliedForces(model_, state, loads_, rates_, named);
  accelerations_.resize(loads_.size());
  double work = 60.0 + 30.0 * (model_.springs.size() + model_.pushes.size());
  for (size_t body = 0; body < loads_.size(); ++body) {
    Load load = loads_[body];
    if (model_.bodies[body].turns) {
      load.angular -= Gyroscopic(model_.bodies[body], state.bodies[body]);
      work += 150;
    }
    accelerations_[body] = mobilities_[body] * load;
    work += 40.0 + 15.0 * (model_.attractions.size() + (HasPairForces(model_) ? body : 0));
  }
  FollowHands(state);
  for (size_t row = 0; row < rows_.size(); ++row) {
    values_[row] = rows_[row].bend + Along(rows_[row], accelerations_);
  }
  strengths_ = solver_.Solve(values_);
  solver_.AddEffect(strengths_, accelerations_);
  BookRows(state, named);
  BookHands(state, named);
  if (named != nullptr) NameSupports(*named);
  work_ += work + WorkOfRows(rows_.size()) * (solver_.solve_count() - solved_before);
}

// A hand cancels the weight and the springs of what it carries. Only rows can hold that back.
void Dynamics::FollowHands(const State& state) {
  for (const Pull& pull : state.pulls) {
    if (pull.elastic_n_m > 0) continue;
    const Body& body = state.bodies[pull.body];
    const BodyModel& model = model_.bodies[pull.body];
    const double since_s = state.time_s - pull.time_s;
    accelerations_[pull.body].linear =
        model.freedom * HandAcceleration(pull.goal + pull.velocity * since_s - body.position,
                                         pull.velocity - body.velocity);
    if (!pull.turns) continue;
    const Quatd behind =
        TurnBy(pull.spin_rad_s * since_s) * pull.rotation * body.rotation.conjugate();
    accelerations_[pull.body].angular =
        HandAcceleration(2 * behind.w() * behind.vec(), pull.spin_rad_s - body.spin_rad_s);
  }
}

// Adds the rows' forces to the loads, and books their friction.
void Dynamics::BookRows(const State& state, std::vector<NamedForce>* named) {
  if (named == nullptr && state.pulls.empty() && model_.touches.empty()) return;
  for (size_t index = 0; index < rows_.size(); ++index) {
    const Row& row = rows_[index];
    const double strength = strengths_[index];
    for (const RowTerm& term : row.terms) {
      loads_[term.body].linear += strength * term.push.linear;
      loads_[term.body].angular += strength * term.push.angular;
      const Load keeping = row.kind == RowKind::kStick ? Load() : term.gradient;
      const Vec3d friction_n = strength * (term.push.linear - keeping.linear);
      const Body& body = state.bodies[term.body];
      const double power_w = friction_n.dot(body.velocity) +
                             strength * (term.push.angular - keeping.angular).dot(body.spin_rad_s);
      rates_.friction_n += friction_n;
      if (row.terms.size() == 1) {
        rates_.friction_w += power_w;
      } else {
        rates_.heat_w -= power_w;
      }
      if (named == nullptr || row.kind == RowKind::kHinge || row.kind == RowKind::kStick) continue;
      const bool is_tie = row.kind == RowKind::kTie;
      named->push_back({term.body, is_tie ? ForceKind::kTension : ForceKind::kNormal,
                        strength * keeping.linear});
      if (is_tie || TouchOf(model_, row.mode).static_friction == 0) continue;
      const double sign = &term == &row.terms.front() ? 1 : -1;
      named->push_back({term.body, ForceKind::kFriction,
                        state.modes[row.mode].sticking ? sign * StickingForce(index) : friction_n});
    }
  }
}

// A hand gives whatever the other forces leave wanting.
void Dynamics::BookHands(const State& state, std::vector<NamedForce>* named) {
  for (const Pull& pull : state.pulls) {
    if (pull.elastic_n_m > 0) continue;
    const Body& body = state.bodies[pull.body];
    const BodyModel& model = model_.bodies[pull.body];
    const Load& acceleration = accelerations_[pull.body];
    const Vec3d force_n =
        model.freedom * (model.mass_kg * acceleration.linear - loads_[pull.body].linear);
    rates_.hand_n += force_n;
    rates_.hand_w += force_n.dot(body.velocity);
    if (named != nullptr) named->push_back({pull.body, ForceKind::kHand, force_n});
    if (!pull.turns) continue;
    const Vec3d torque_n_m =
        InertiaInSpace(model, body) * acceleration.angular - loads_[pull.body].angular;
    rates_.hand_w += torque_n_m.dot(body.spin_rad_s);
  }
}

void Dynamics::NameSupports(std::vector<NamedForce>& named) const {
  std::vector<Vec3d> wanting_n;
  std::vector<double> largest_n(model_.bodies.size());
  wanting_n.reserve(model_.bodies.size());
  for (size_t body = 0; body < model_.bodies.size(); ++body) {
    wanting_n.emplace_back(model_.bodies[body].mass_kg * accelerations_[body].linear);
  }
  for (const NamedForce& force : named) {
    wanting_n[force.body] -= force.force_n;
    largest_n[force.body] = std::max(largest_n[force.body], force.force_n.norm());
  }
  for (int body = 0; body < std::ssize(wanting_n); ++body) {
    if (wanting_n[body].norm() <= 1e-9 * largest_n[body]) continue;
    named.push_back({body, ForceKind::kSupport, wanting_n[body]});
  }
}

Vec3d Dynamics::StickingForce(int row) const {
  return strengths_[row + 1] * rows_[row + 1].terms.front().gradient.linear +
         strengths_[row + 2] * rows_[row + 2].terms.front().gradient.linear;
}

double Dynamics::SpareGrip(int row) const {
  const double most_n = TouchOf(model_, rows_[row].mode).static_friction * strengths_[row];
  return (most_n - StickingForce(row).norm()) * solver_.SoftnessOf(row);
}

double Dynamics::WorstRate() const {
  double worst = 0;
  for (const Row& row : rows_) worst = std::max(worst, std::abs(row.rate));
  return worst;
}

void Dynamics::Tighten(State& state) {
  for (const bool rates : {false, true}) {
    Prepare(state);
    if (rows_.empty()) return;
    // Sliding friction has no part in this.
    for (Row& row : rows_) {
      for (RowTerm& term : row.terms) term.push = term.gradient;
    }
    solver_.Prepare(rows_, mobilities_);
    for (size_t row = 0; row < rows_.size(); ++row) {
      values_[row] = rates ? rows_[row].rate : rows_[row].gap;
    }
    loads_.assign(state.bodies.size(), {});
    solver_.AddEffect(solver_.Solve(values_), loads_);
    (rates ? Kick : Displace)(loads_, state);
    work_ += 2 * WorkOfRows(rows_.size());
  }
}

void Displace(std::span<const Load> moves, State& state) {
  for (size_t index = 0; index < moves.size(); ++index) {
    Body& body = state.bodies[index];
    body.position += moves[index].linear;
    if (moves[index].angular.isZero(0)) continue;
    body.rotation = (TurnBy(moves[index].angular) * body.rotation).normalized();
  }
}

void Kick(std::span<const Load> changes, State& state) {
  for (size_t index = 0; index < changes.size(); ++index) {
    state.bodies[index].velocity += changes[index].linear;
    state.bodies[index].spin_rad_s += changes[index].angular;
  }
}

}  // namespace kinelab::physics
