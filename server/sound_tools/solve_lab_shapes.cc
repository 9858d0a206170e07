#include "server/sound_tools/solve_lab_shapes.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <span>
#include <vector>

#include "common/status.h"
#include "server/sound/acoustics.h"
#include "server/sound_tools/shapes.h"

namespace kinelab::sound {
namespace {

Surface SolidOf(Form form, const Vec3d& size_m) {
  if (form == Form::kBox) return BoxSurface(size_m);
  return form == Form::kSphere ? SphereSurface(size_m.x())
                               : CylinderSurface(size_m.x(), size_m.y());
}

// A grid on the three faces of the positive octant. Its rows are a little off the planes of
// symmetry, on which every other mode is still.
std::vector<Vec3d> BoxSites(const Vec3d& half_m) {
  const Vec3d counts = (2.2 * (half_m / std::cbrt(half_m.prod())).array().pow(0.65)).round().max(1);
  std::vector<Vec3d> sites;
  for (int face = 0; face < 3; ++face) {
    const int u = (face + 1) % 3, v = (face + 2) % 3;
    for (int row = 0; row < counts[u]; ++row) {
      for (int column = 0; column < counts[v]; ++column) {
        Vec3d& site = sites.emplace_back(half_m);
        site[u] *= (row + 0.3) / counts[u];
        site[v] *= (column + 0.3) / counts[v];
      }
    }
  }
  return sites;
}

std::string AsInitialiser(const Vibration& vibration) {
  std::string text = fmt::format("{{{:.6g}, {:.6g}, {:.6g},\n {{", vibration.poisson,
                                 vibration.volume_m3, vibration.area_m2);
  for (const Vibration::Mode& mode : vibration.modes) {
    text += fmt::format("{{{:.6g}, {:.3f}, {:.4g}, {:.3f}}},\n  ", mode.wavenumber_per_m,
                        mode.poisson_slope, mode.surface_motion, mode.error);
  }
  text += "},\n {";
  for (const auto& site : vibration.sites) {
    text += fmt::format("{{{:.4f}}}, ", fmt::join(site, ", "));
  }
  text += "},\n {";
  const std::span<const float> motions = vibration.site_motions;
  for (size_t row = 0; row < motions.size(); row += vibration.modes.size()) {
    text +=
        fmt::format("{:.1f},\n  ", fmt::join(motions.subspan(row, vibration.modes.size()), ","));
  }
  return text + "}},\n";
}

}  // namespace

Surface SurfaceOf(const LabShape& shape) {
  Surface solid = SolidOf(shape.form, SizeOf(shape));
  if (shape.wall_m == 0) return solid;
  return Hollowed(solid, SolidOf(shape.form, SizeOf(shape).array() - 2 * shape.wall_m));
}

AnalysisOptions OptionsFor(const LabShape& shape) {
  // What is audible in wood is in every other material too, but for plastic, which damps it at
  // once.
  AnalysisOptions options{
      .highest_wavenumber_per_m = WavenumberAt(kHighestAudibleHz, kMaterials[2]),
      .most_modes = 48,
      .thorough = false};
  const Vec3d half_m = SizeOf(shape) / 2;
  if (shape.form == Form::kBox) {
    options.strike_points = BoxSites(half_m);
  } else if (shape.form == Form::kSphere) {
    options.strike_points = {{half_m.x(), 0, 0}};
  } else {
    for (const double share : {0.15, 0.5, 0.85}) {
      options.strike_points.emplace_back(half_m.x(), share * half_m.y(), 0);
      options.strike_points.emplace_back(share * half_m.x(), half_m.y(), 0);
    }
  }
  return options;
}

absl::StatusOr<std::string> GenerateStoredVibrations() {
  std::string text =
      "// A Vibration for each of the lab's shapes. Do not edit; write it again with\n"
      "//   kinelab sound tables -o server/sound/lab_shapes.inc\n";
  for (const LabShape& shape : LabShapes()) {
    KINELAB_ASSIGN_OR_RETURN(const Vibration vibration,
                             Analyse(SurfaceOf(shape), OptionsFor(shape)));
    text += fmt::format("\n// {}\n{}", shape.name, AsInitialiser(vibration));
  }
  return text;
}

}  // namespace kinelab::sound
