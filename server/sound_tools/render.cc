#include "server/sound_tools/render.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>

#include "common/sound/voice.h"
#include "common/status.h"
#include "server/sound/acoustics.h"

namespace kinelab::sound {
namespace {

constexpr double kHammerKg = 0.02;
constexpr double kHammerRadiusM = 0.008;

// Near a corner, where few modes are still. It is on the broadest side, since a bar or a plate is
// loudest when struck there.
Vec3d UsualStrikePoint(const Eigen::AlignedBox3d& box) {
  int thinnest = 0;
  box.sizes().minCoeff(&thinnest);
  Vec3d shares(0.97, 0.93, 0.9);
  shares[thinnest] = 1;
  return box.min() + shares.cwiseProduct(box.sizes());
}

// Spread over a sphere round the solid, along a spiral.
std::vector<Vec3d> PointsAllRound(const Eigen::AlignedBox3d& box) {
  constexpr int kCount = 24;
  constexpr double kGoldenAngleRad = 2.39996323;
  std::vector<Vec3d> points;
  for (int index = 0; index < kCount; ++index) {
    const double y = (2 * index + 1.0) / kCount - 1, across = std::sqrt(1 - y * y);
    const Vec3d way(across * std::cos(index * kGoldenAngleRad), y,
                    across * std::sin(index * kGoldenAngleRad));
    points.emplace_back(box.center() + 0.6 * way.cwiseProduct(box.sizes()));
  }
  return points;
}

}  // namespace

absl::StatusOr<std::vector<float>> Render(const Surface& surface, const Material& material,
                                          AnalysisOptions options, const Playing& playing) {
  Eigen::AlignedBox3d box;
  for (const Vec3d& vertex : surface.vertices) box.extend(vertex);
  const bool rolls = playing.speed_m_s > 0;
  const Vec3d point = playing.point.value_or(UsualStrikePoint(box));
  if (box.exteriorDistance(point) > 10 * box.sizes().maxCoeff()) {
    return BadInput("the point to strike is {:.4g} m from the mesh; is its unit right?",
                    box.exteriorDistance(point));
  }
  options.strike_points = rolls ? PointsAllRound(box) : std::vector{point};
  KINELAB_ASSIGN_OR_RETURN(const Vibration vibration, Analyse(surface, options));
  const ModeTable table = MakeModeTable(vibration, material);

  Voice voice(table, kRenderRateHz);
  if (!rolls) {
    const double reduced_kg =
        1 / (1 / kHammerKg + 1 / (vibration.volume_m3 * material.density_kg_m3));
    voice.Strike(0, playing.impulse_n_s,
                 ContactDuration(material, kMaterials.front(), reduced_kg, kHammerRadiusM,
                                 playing.impulse_n_s));
  }
  const size_t count = std::lround(playing.duration_s * kRenderRateHz);
  const double gain_m_s = playing.last_speed_m_s.value_or(playing.speed_m_s) - playing.speed_m_s;
  std::vector<float> samples(count + kBlockSamples);
  for (size_t start = 0; start < count; start += kBlockSamples) {
    voice.Roll(playing.speed_m_s + gain_m_s * start / count, box.sizes().minCoeff() / 2);
    voice.Mix({&samples[start], kBlockSamples});
  }
  samples.resize(count);
  float peak = 1;
  for (const float sample : samples) peak = std::max(peak, std::abs(sample));
  for (float& sample : samples) sample /= peak;
  return samples;
}

}  // namespace kinelab::sound
