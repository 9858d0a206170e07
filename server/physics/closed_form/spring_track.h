#pragma once

// Two blocks joined by a spring, on a frictionless track along x. Body 0 is A, on the left.
//
// While both are free, their centre of mass moves steadily and the spring's extension swings at
// ω = √(k/μ), with μ the reduced mass. While one is held, or rests against an end, the other swings
// about it at √(k/m). Free blocks bounce elastically off each other and off the ends.

#include <vector>

#include "server/physics/closed_form/plane_state.h"

namespace kinelab::physics::plane {

struct SpringTrack {
  double stiffness_n_m;
  double rest_length_m;  // Between the centres of the blocks.
  double end_m;          // How far from the middle a block's centre can go. May be infinite.

  double Extension(const State& state) const;
  double PotentialEnergy(const State& state) const;

  // The state `duration_s` later, given that no event comes first. It books what steady outside
  // forces add on the way.
  State Coast(const State& state, double duration_s) const;
  // How long Coast holds good, which is more than 0.
  double TimeToEvent(const State& state) const;
  // Deals with all that is due at this moment, and books it.
  std::vector<Contact> Resolve(State& state) const;
};

}  // namespace kinelab::physics::plane
