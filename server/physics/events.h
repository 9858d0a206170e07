#pragma once

// What happens in no time: impacts, strings that snap taut or go slack, and friction that takes
// hold or lets go. Between two events the modes stay as they are, and the motion is smooth.

#include <vector>

#include "server/physics/dynamics.h"

namespace kinelab::physics {

// How far a gap may close beyond zero before that is an event. It grows with the rounding of
// positions that are far from the origin.
double OverlapAllowed(const State& state);
// A force may have the wrong sign until it causes this acceleration.
inline constexpr double kFaintPressMS2 = 1e-7;

// Moves the bodies the least way to where no rod is the wrong length, no string too long and
// nothing inside anything. Carried bodies move last, and a carried cart keeps to its track. It
// returns the work, in the units of path.h.
double Untangle(const Model& model, State& state);

// Deals with all that is due at this moment, sets the modes, and books what is lost. It adds its
// work to what the state owes.
std::vector<Contact> ResolveEvent(const Model& model, State& state);

}  // namespace kinelab::physics
