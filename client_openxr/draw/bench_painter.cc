#include "client_openxr/draw/bench_painter.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "client_openxr/draw/paths.h"
#include "client_openxr/draw/plots.h"
#include "client_openxr/draw/shadows.h"
#include "client_openxr/student/floor_plan.h"
#include "common/wire/messages.h"

namespace kinelab::xr {
namespace {

constexpr Color kActiveButton = 0x1f9d6b;

Transform Forward(const Transform& pose, float by_m) { return pose * Transform{{0, 0, by_m}}; }

void PaintArrow(const Vec3& tail, const Vec3& vector, float width_m, Color color, DrawList& list) {
  const float length_m = vector.norm();
  if (length_m < 0.002f) return;
  width_m = std::min(width_m, length_m / 2);
  const Vec3 neck = tail + vector * (1 - std::min(3 * width_m / length_m, 0.6f));
  list.AddSpan(kRods, tail, neck, width_m, width_m, color);
  list.AddSpan(kRods, neck, tail + vector, 2.4f * width_m, 0, color);
}

// `frame` has the axes of bench space, so that an upright bar's faces are square to the bench.
void PaintBar(const Transform& frame, const Vec3& vector, float width_m, Color color,
              DrawList& list) {
  if (vector.isZero(0)) return;
  list.Add(kBoxes, frame * Transform{vector / 2, RotationBetween(Vec3::UnitY(), vector)},
           {width_m, vector.norm(), width_m}, color);
}

void PaintSpring(const BenchMirror& bench, const v1::Node& node, double server_time_s,
                 const HandLookup& hands, Color color, DrawList& list) {
  const auto from = bench.nodes().find(node.from_node_id());
  const auto to = bench.nodes().find(node.to_node_id());
  if (from == bench.nodes().end() || to == bench.nodes().end()) return;
  const Vec3 start = bench.Place(from->second, server_time_s, hands).origin;
  const Vec3 end = bench.Place(to->second, server_time_s, hands).origin;
  if (!IsSane(start) || !IsSane(end)) return;
  constexpr float kThickestWireM = 0.015f;
  const float width_m = node.size().x();
  const Batch straight = width_m > kThickestWireM ? kRods : kWires;
  list.AddSpan(node.style() == v1::NODE_STYLE_STRAIGHT ? straight : kCoils, bench.pose() * start,
               bench.pose() * end, width_m, width_m, color);
}

void PaintButton(const v1::Node& node, const Transform& pose, Color color, const Easel& easel) {
  const Vec3 size = FromMessage(node.size());
  const Transform cap = Forward(pose, node.active() ? -0.4f * size.z() : 0);
  easel.list.Add(kBoxes, cap, size, color);
  Canvas(easel, Forward(cap, size.z() / 2))
      .FitText(easel.TextOf(node.text()), {0.88f * size.x(), 0.7f * size.y()}, 0xffffff);
}

void PaintKnob(const v1::Node& node, const Transform& pose, float angle_rad, Color color,
               const Easel& easel) {
  const float diameter_m = node.size().x();
  const Transform back = Forward(pose, -node.size().z() / 2);
  const Transform face = Forward(pose, node.size().z() / 2);
  easel.list.AddSpan(kRods, back.position, face.position, diameter_m, diameter_m, color);
  const Vec2 mark = Vec2(-std::sin(angle_rad), std::cos(angle_rad)) * diameter_m;
  Canvas(easel, face).Line(0.12f * mark, 0.4f * mark, 0.1f * diameter_m, {0x1b2330});
  Canvas(easel, back)
      .Text(easel.TextOf(node.text()), {0, -0.8f * diameter_m}, 0.4f * diameter_m, 0xffffff);
}

void PaintNode(const BenchMirror& bench, float run_s, const v1::Node& node, const NodePlace& place,
               const Transform& pose, Color color, const Easel& easel) {
  const Vec3 size = FromMessage(node.size());
  const Transform frame{pose.position, bench.pose().rotation};
  switch (node.kind()) {
    case v1::NODE_KIND_BOX:
      easel.list.Add(kBoxes, pose, size, color);
      return;
    case v1::NODE_KIND_SPHERE:
      easel.list.Add(kBalls, pose, size, color);
      return;
    case v1::NODE_KIND_CYLINDER:
      easel.list.Add(node.style() == v1::NODE_STYLE_RING ? kRings : kRods, pose, size, color);
      return;
    case v1::NODE_KIND_ARROW:
      if (node.style() == v1::NODE_STYLE_BAR) {
        return PaintBar(frame, place.vector, size.x(), color, easel.list);
      }
      return PaintArrow(pose.position, frame.rotation * place.vector, size.x(), color, easel.list);
    case v1::NODE_KIND_LABEL:
      return Canvas(easel, pose).FitText(easel.TextOf(node.text()), {size.x(), size.y()}, color);
    case v1::NODE_KIND_BUTTON:
      return PaintButton(node, pose, color, easel);
    case v1::NODE_KIND_KNOB:
      return PaintKnob(node, pose, place.angle_rad, color, easel);
    case v1::NODE_KIND_CHART:
      return PaintChart(bench, run_s, node, pose, easel);
    case v1::NODE_KIND_TRAIL:
      return PaintTrail(bench, run_s, node, frame, easel);
    case v1::NODE_KIND_PATH:
      return PaintPath(node, frame, easel);
    default:  // A kind from a newer server.
      return;
  }
}

}  // namespace

void PaintBench(const BenchMirror& bench, double server_time_s, const HandLookup& hands,
                std::span<const Vec3> own_grips, const Easel& easel) {
  const Transform bench_pose = bench.pose();
  const float run_s = bench.RunTimeS(server_time_s);
  std::vector<PlacedNode> drawn;
  for (const auto& [id, node] : bench.nodes()) {
    const NodePlace place = bench.Place(node, server_time_s, hands);
    if (IsDrawable(node, place)) drawn.push_back({&node, place});
  }
  if (!IsDisplay(bench.id())) PaintShadows(drawn, bench_pose, easel);
  // Flat things cover each other in their order, and a label may float in front of a chart.
  std::stable_partition(drawn.begin(), drawn.end(), [](const PlacedNode& placed) {
    return placed.node->kind() == v1::NODE_KIND_CHART;
  });
  std::vector<const v1::Node*> lit;
  for (const Vec3& grip : own_grips) lit.push_back(NodeInReach(bench, grip, server_time_s));

  for (const PlacedNode& placed : drawn) {
    const v1::Node& node = *placed.node;
    Color color =
        node.kind() == v1::NODE_KIND_BUTTON && node.active() ? kActiveButton : node.color();
    if (node.has_hold() || std::count(lit.begin(), lit.end(), &node) > 0) {
      color = Mix(color, 0xffffff, 0.3f);
    }
    if (node.kind() == v1::NODE_KIND_SPRING) {
      PaintSpring(bench, node, server_time_s, hands, color, easel.list);
    } else {
      PaintNode(bench, run_s, node, placed.place, bench_pose * PoseOf(placed.place), color, easel);
    }
  }
}

}  // namespace kinelab::xr
