#pragma once

// Smooth balls that do not spin, on a level table. Between contacts each goes straight, and
// friction takes the same speed off it every second until it stops. A held ball feels no friction,
// and whatever it touches does not bounce: a hand is soft.

#include <vector>

#include "server/physics/closed_form/plane_state.h"

namespace kinelab::physics::plane {

struct BallTable {
  Vec2d half_size_m;  // To the faces of the walls.
  bool walls;
  double elasticity;  // From 0 to 1, between balls and at the walls.
  double friction;    // The coefficient μ.
  double gravity_m_s2;

  // Whether the ball is wholly within the walls, be they there or not.
  bool Holds(const Body& ball) const;

  // These three are as in SpringTrack.
  State Coast(const State& state, double duration_s) const;
  double TimeToEvent(const State& state) const;
  std::vector<Contact> Resolve(State& state) const;
};

}  // namespace kinelab::physics::plane
