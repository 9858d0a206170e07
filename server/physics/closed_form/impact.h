#pragma once

// One impact among any number of touching balls and walls.
//
// All contacts that are closing get, at once, the least impulses that stop them, and `elasticity`
// times as much again. For one contact that is Newton's law of restitution. It is repeated until
// none closes, which keeps a symmetric strike symmetric and passes a blow down a row as in Newton's
// cradle. Below full elasticity the repeats may never end ("inelastic collapse"); their limit, in
// which the balls move together, is then taken in one step.

#include <span>

#include "server/physics/closed_form/plane_state.h"

namespace kinelab::physics::plane {

// Where a body touches another, or a wall.
struct Touch {
  int body;
  int other_body;  // kNoBody for a wall.
  Vec2d normal;    // Unit, pointing into `body`.
  int wall;
  double least_opening_m_s = 0;  // It counts as closing while it opens more slowly.
  double impulse_n_s = 0;        // What it has carried so far.

  double OpeningSpeed(const State& state) const;
  // Changes the opening speed by `change_m_s`, with equal and opposite impulses.
  void Push(double change_m_s, State& state);
};

// Changes the velocities, and adds to each touch's impulse. It books nothing.
void ResolveImpact(double elasticity, std::span<Touch> touches, State& state);

}  // namespace kinelab::physics::plane
