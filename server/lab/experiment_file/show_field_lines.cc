#include <algorithm>
#include <cmath>
#include <numbers>

#include "server/lab/experiment_file/readers.h"

namespace kinelab::lab {
namespace {

constexpr size_t kMostSources = 4;
constexpr int kLinesOfStrongest = 14;
constexpr int kMostPointsInLine = 36;
constexpr float kMostTurnRad = 0.2f;
constexpr float kSourceRadiusM = 0.04f;
constexpr float kFarthestLineM = 1.3f;

struct FieldSource {
  Vec3 place;   // In bench space, to the nearest 5 mm, so that a tremor redraws nothing.
  float share;  // Its charge over that of the strongest.

  bool operator==(const FieldSource&) const = default;
};

// The charges on stands. A test charge is too small to bend the lines.
std::vector<FieldSource> SourcesIn(const State& state) {
  constexpr float kGrainM = 0.005f;
  double strongest_c = 0;
  for (const physics::BodyModel& body : state.model().bodies) {
    strongest_c = std::max(strongest_c, std::abs(body.charge_c));
  }
  std::vector<FieldSource> sources;
  for (size_t body = 0; body < state.bodies.size() && sources.size() < kMostSources; ++body) {
    const double charge_c = state.model().bodies[body].charge_c;
    if (std::abs(charge_c) <= strongest_c / 25) continue;
    const Vec3 place = state.scale().ToBench(state.bodies[body].position);
    sources.push_back(
        {(place / kGrainM).array().round() * kGrainM, static_cast<float>(charge_c / strongest_c)});
  }
  return sources;
}

Vec3 FieldDirection(std::span<const FieldSource> sources, const Vec3& point) {
  Vec3 field = Vec3::Zero();
  for (const FieldSource& source : sources) {
    const Vec3 off = point - source.place;
    field += source.share * off / std::pow(std::max(off.norm(), 1e-3f), 3.0f);
  }
  return field.normalized();
}

// Follows the field away from `from`. It is empty if the line belongs to the positive charge at its
// other end, which draws it.
std::vector<Vec3> TraceLine(std::span<const FieldSource> sources, const FieldSource& from,
                            const Vec3& direction) {
  const float sign = from.share > 0 ? 1 : -1;
  std::vector<Vec3> line = {from.place + kSourceRadiusM * direction};
  while (line.size() < kMostPointsInLine && (line.back() - from.place).norm() < kFarthestLineM) {
    const Vec3 point = line.back();
    const auto distance = [&](const FieldSource& source) { return (source.place - point).norm(); };
    const FieldSource nearest = std::ranges::min(sources, {}, distance);
    if (nearest.share * sign < 0 && distance(nearest) < kSourceRadiusM) {
      return sign > 0 ? line : std::vector<Vec3>();
    }
    float step_m = std::clamp(0.35f * distance(nearest), 0.02f, 0.2f);
    // Where the line bends, the steps are short enough for it to look round.
    const Vec3 along = sign * FieldDirection(sources, point);
    const float turn_rad = (sign * FieldDirection(sources, point + step_m * along) - along).norm();
    step_m = std::max(step_m * std::min(1.0f, kMostTurnRad / turn_rad), 0.02f);
    const Vec3 halfway = point + step_m / 2 * along;
    line.emplace_back(point + sign * step_m * FieldDirection(sources, halfway));
  }
  return line;
}

// Two short strokes that show which way the field points.
void AddArrowHead(std::span<const FieldSource> sources, const std::vector<Vec3>& line,
                  std::vector<std::vector<Vec3>>& strokes) {
  const Vec3& tip = line[std::min<size_t>(line.size() / 2, 6)];
  const Vec3 along = 0.025f * FieldDirection(sources, tip);
  const Vec3 side = 0.012f * DirectionOr(along.cross(Vec3::UnitZ()), Vec3::UnitX());
  strokes.push_back({tip - along + side, tip, tip - along - side});
}

std::vector<std::vector<Vec3>> FieldLines(std::span<const FieldSource> sources) {
  constexpr float kGoldenAngleRad = 2.39996f;
  std::vector<std::vector<Vec3>> strokes;
  for (const FieldSource& source : sources) {
    // The lines start evenly spread over a sphere, and their number goes with the charge.
    const int count = std::max(static_cast<int>(kLinesOfStrongest * std::abs(source.share)), 3);
    for (int index = 0; index < count; ++index) {
      const float x = 1 - (2.0f * index + 1) / count;
      const float round = std::sqrt(1 - x * x);
      const Vec3 direction(x, round * std::cos(kGoldenAngleRad * index),
                           round * std::sin(kGoldenAngleRad * index));
      std::vector<Vec3> line = TraceLine(sources, source, direction);
      if (line.size() < 2) continue;
      AddArrowHead(sources, line, strokes);
      strokes.push_back(std::move(line));
    }
  }
  return strokes;
}

}  // namespace

void ShowFieldLines(const Look& look) {
  const Entry entry = look.pass.root()["bench"]["field_lines"];
  Prop& lines =
      look.Add(entry, NodeKind::kPath, "field_lines", Vec3::Zero(), {0.004f, 0, 0}, 0xffe08a);
  lines.node.hidden = !entry.Switch();
  lines.node.detail = true;
  if (lines.node.hidden) return;
  lines.redraw = [drawn = std::optional<std::vector<FieldSource>>()](
                     const Timeline&, const Moment& now, Node& node) mutable {
    const std::vector<FieldSource> sources = SourcesIn(now.state());
    if (std::exchange(drawn, sources) != sources) node.strokes = FieldLines(sources);
  };
}

}  // namespace kinelab::lab
