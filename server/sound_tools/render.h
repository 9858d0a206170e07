#pragma once

#include <optional>
#include <vector>

#include "server/sound/material.h"
#include "server/sound_tools/analysis.h"

namespace kinelab::sound {

inline constexpr int kRenderRateHz = 48'000;

// A blow from a small steel hammer or, if there is a speed, a roll.
struct Playing {
  double duration_s = 3;
  double impulse_n_s = 0.05;
  std::optional<Vec3d> point;  // Without one, it is struck near a corner of its bounding box.
  double speed_m_s = 0;
  std::optional<double> last_speed_m_s;  // The speed changes evenly to this.
};

// What the solid sounds like from 1 m. If that would clip, it is all turned down.
absl::StatusOr<std::vector<float>> Render(const Surface& surface, const Material& material,
                                          AnalysisOptions options, const Playing& playing);

}  // namespace kinelab::sound
