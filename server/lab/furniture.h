#pragma once

#include "server/lab/stage.h"

namespace kinelab::lab {

inline constexpr double kSingleStepS = 0.02;
inline constexpr double kSlowMotionScale = 0.2;

// Adds what every bench has: its table or stand, the board, and the sloping panel along the front
// edge with its buttons for the parameters and for time, and the time knob.
void AddFurniture(const Bench& bench, Stage& stage);

// What the bench says of a run that cannot go on. It is empty while the run can.
Text FaultText(physics::Halt halt);

}  // namespace kinelab::lab
