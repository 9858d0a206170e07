#include "server/physics/state.h"

#include <numeric>

#include "server/physics/applied_forces.h"

namespace kinelab::physics {

void Ledger::Book(Source source, const Vec3d& impulse, double work) {
  impulse_n_s[source] += impulse;
  work_j[source] += work;
}

Vec3d Ledger::Impulse() const {
  Vec3d sum = Vec3d::Zero();
  for (const Vec3d& impulse : impulse_n_s) sum += impulse;
  return sum;
}

double Ledger::Work() const { return std::accumulate(work_j.begin(), work_j.end(), 0.0); }

Mat3d InertiaInSpace(const BodyModel& model, const Body& body) {
  const Mat3d axes = body.rotation.toRotationMatrix();
  return axes * InertiaOf(model).asDiagonal() * axes.transpose();
}

Vec3d Momentum(const Model& model, const State& state) {
  Vec3d sum = Vec3d::Zero();
  for (size_t index = 0; index < state.bodies.size(); ++index) {
    const BodyModel& body = model.bodies[index];
    if (body.shape != Shape::kWheel) sum += body.mass_kg * state.bodies[index].velocity;
  }
  return sum;
}

Vec3d CentreOfMass(const Model& model, const State& state) {
  Vec3d moment = Vec3d::Zero();
  double mass_kg = 0;
  for (size_t index = 0; index < state.bodies.size(); ++index) {
    const BodyModel& body = model.bodies[index];
    if (body.shape == Shape::kWheel || body.stays) continue;
    moment += body.mass_kg * state.bodies[index].position;
    mass_kg += body.mass_kg;
  }
  return mass_kg > 0 ? Vec3d(moment / mass_kg) : moment;
}

double KineticEnergy(const Model& model, const State& state) {
  double sum = 0;
  for (size_t index = 0; index < state.bodies.size(); ++index) {
    const Body& body = state.bodies[index];
    sum += model.bodies[index].mass_kg * body.velocity.squaredNorm() / 2;
    if (!model.bodies[index].turns) continue;
    sum += body.spin_rad_s.dot(InertiaInSpace(model.bodies[index], body) * body.spin_rad_s) / 2;
  }
  return sum;
}

double SpringEnergy(const Model& model, const State& state) {
  double sum = 0;
  for (const Spring& spring : model.springs) {
    const Vec3d span = MotionOf(spring.to, state).position - MotionOf(spring.from, state).position;
    const double stretch_m = span.norm() - spring.length_m;
    sum += spring.stiffness_n_m * stretch_m * stretch_m / 2;
  }
  return sum;
}

double PotentialEnergy(const Model& model, const State& state) {
  double sum = SpringEnergy(model, state);
  for (size_t index = 0; index < state.bodies.size(); ++index) {
    const BodyModel& body = model.bodies[index];
    const Vec3d& position = state.bodies[index].position;
    sum -= body.charge_c * model.electric_field_n_c.dot(position);
    for (size_t other = 0; other < index && HasPairForces(model); ++other) {
      const double strength = PairStrength(model, body, model.bodies[other]);
      if (strength != 0) sum += strength / (position - state.bodies[other].position).norm();
    }
    if (!HasWeight(body)) continue;
    sum += body.mass_kg * model.gravity_m_s2 * position.y();
    for (const Attraction& attraction : model.attractions) {
      sum -= body.mass_kg * attraction.strength_m3_s2 / (position - attraction.centre).norm();
    }
  }
  return sum;
}

double Energy(const Model& model, const State& state) {
  return KineticEnergy(model, state) + PotentialEnergy(model, state);
}

}  // namespace kinelab::physics
