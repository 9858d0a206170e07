#include "server/physics/closed_form/plane_state.h"

namespace kinelab::physics::plane {

Vec2d Momentum(const State& state) {
  Vec2d sum = Vec2d::Zero();
  for (const Body& body : state.bodies()) sum += body.mass_kg * body.velocity;
  return sum;
}

double KineticEnergy(const State& state) {
  double sum = 0;
  for (const Body& body : state.bodies()) sum += body.mass_kg * body.velocity.squaredNorm() / 2;
  return sum;
}

}  // namespace kinelab::physics::plane
