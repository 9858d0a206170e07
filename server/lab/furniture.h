#pragma once

#include "server/lab/stage.h"

namespace kinelab::lab {

inline constexpr double kSingleStepS = 0.02;
inline constexpr double kSlowMotionScale = 0.2;

// What the furniture shows of a bench.
struct BenchLook {
  Text title;
  Color color;
  bool paused;
  bool locked;
  double time_scale;
  bool recording = false;
};

// Adds what every bench has: the table, the board, and the sloping panel along the front edge with
// its buttons for the parameters and for time, and the time knob.
void AddFurniture(const BenchLook& look, std::span<const Parameter> parameters,
                  const Settings& settings, Stage& stage);

}  // namespace kinelab::lab
