#pragma once

#include <limits>
#include <vector>

#include "absl/status/statusor.h"
#include "server/sound/vibration.h"
#include "server/sound_tools/surface.h"

namespace kinelab::sound {

inline constexpr double kShortestSolidM = 1e-4;
inline constexpr double kLongestSolidM = 30;
inline constexpr float kPromisedError = 0.03f;

struct AnalysisOptions {
  double poisson = 0.3;  // Above -1 and below 0.5.
  // It finds the modes up to this wavenumber, but no fewer and no more than these.
  double highest_wavenumber_per_m = std::numeric_limits<double>::infinity();
  int least_modes = 12;
  int most_modes = 64;
  // Whether to go on to meshes that take up to a minute, if the least modes are still unsure.
  bool thorough = true;
  // Each gives a site, at the nearest point of the outside.
  std::vector<Vec3d> strike_points;
};

// Solves on ever finer meshes, until two agree or the limits on time and memory are reached; each
// mode says how sure it is. `surface` is closed, as by CloseSurface. Refuses a solid of an absurd
// size, and one so thin or intricate that even its lowest mode stays unsure.
absl::StatusOr<Vibration> Analyse(const Surface& surface, const AnalysisOptions& options);

}  // namespace kinelab::sound
