#include "server/feed/scene_messages.h"

#include <cmath>

#include "common/wire/fields.h"
#include "common/wire/messages.h"
#include "common/wire/scene_units.h"
#include "common/wire/small_message.h"
#include "server/room/descriptions.h"

namespace kinelab {
namespace {

static_assert(static_cast<int>(scene::NodeKind::kPath) == v1::NODE_KIND_PATH);
static_assert(static_cast<int>(scene::NodeStyle::kDots) == v1::NODE_STYLE_DOTS);
static_assert(static_cast<int>(scene::LineStyle::kBand) == v1::LINE_STYLE_BAND);
static_assert(static_cast<int>(scene::Material::kGlass) == v1::SCENE_MATERIAL_GLASS);
static_assert(static_cast<int>(scene::HandleKind::kTurn) == v1::HANDLE_KIND_TURN);
static_assert(static_cast<int>(scene::EventKind::kRefused) == v1::SCENE_EVENT_KIND_REFUSED);

int32_t InMotionUnits(float length_m) {
  constexpr float kFarthestM = 1000;  // A ball that has left the table flies on for ever.
  return std::lrint(std::clamp(length_m, -kFarthestM, kFarthestM) / kMotionUnitM);
}

void WriteHandle(const scene::Handle& handle, v1::Handle& message) {
  message.set_kind(static_cast<v1::HandleKind>(handle.kind));
  message.set_reach_m(handle.reach_m);
  if (handle.kind != scene::HandleKind::kGrab) return;
  ToMessage(handle.range.min, *message.mutable_min());
  ToMessage(handle.range.max, *message.mutable_max());
}

void WriteHold(const scene::Hold& hold, v1::Hold& message) {
  message.set_person_id(hold.hand.person_id);
  message.set_right_hand(hold.hand.side == kRight);
  ToMessage(hold.point_in_hand, *message.mutable_point_in_hand());
  ToMessage(hold.offset, *message.mutable_offset());
  ToMessage(hold.range.min, *message.mutable_min());
  ToMessage(hold.range.max, *message.mutable_max());
}

void WritePlot(const scene::Plot& plot, v1::Plot& message) {
  message.set_span_s(plot.span_s);
  message.set_unit(plot.unit);
  message.set_x_column(plot.x_column);
  message.set_y_column(plot.y_column);
  message.set_z_column(plot.z_column);
  for (const scene::PlotLine& line : plot.lines) {
    v1::PlotLine& added = *message.add_lines();
    added.set_column(line.column);
    added.set_color(line.color);
    added.set_style(static_cast<v1::LineStyle>(line.style));
    ToMessage(line.title, *added.mutable_title());
  }
}

void WriteStrokes(std::span<const std::vector<Vec3>> strokes, v1::Node& message) {
  for (const std::vector<Vec3>& stroke : strokes) {
    if (message.points_size() > 0) {
      for (const float lift : {NAN, 0.0f, 0.0f}) message.add_points(lift);
    }
    for (const Vec3& point : stroke) message.mutable_points()->Add(point.begin(), point.end());
  }
}

}  // namespace

void ToMessage(const scene::DisplayInfo& info, v1::BenchInfo& message) {
  ToMessage(info.position, *message.mutable_position());
  message.set_yaw_rad(info.yaw_rad);
  ToMessage(info.title, *message.mutable_title());
  message.set_experiment(info.experiment);
  message.set_group(info.group);
  message.set_color(scene::GroupColor(info.group));
  message.set_paused(info.paused);
  message.set_locked(info.locked);
  message.set_time_scale(info.time_scale);
  message.set_run(info.run);
  message.set_latched(info.latched);
  message.set_waiting(info.waiting);
  if (!info.fault.en.empty()) ToMessage(info.fault, *message.mutable_fault());
  message.set_true_seconds(info.true_seconds);
  message.set_noise(info.noise);
  for (const scene::ParameterInfo& parameter : info.parameters) {
    ToMessage(parameter, *message.add_parameters());
  }
}

void EncodeMotion(const scene::Motion& motion, std::span<const scene::Node> nodes,
                  std::string& whole, std::string& without_arrows) {
  SmallMessage<32> clock;
  clock.Double(v1::BenchMotion::kServerTimeSFieldNumber, motion.server_time_s);
  clock.Float(v1::BenchMotion::kRunTimeSFieldNumber, motion.run_time_s);
  clock.Float(v1::BenchMotion::kEarliestTimeSFieldNumber, motion.earliest_time_s);
  clock.Float(v1::BenchMotion::kLatestTimeSFieldNumber, motion.latest_time_s);
  clock.Uint32(v1::BenchMotion::kCutFieldNumber, motion.cut);
  whole = without_arrows = clock.bytes();
  for (const auto& [node_id, node] : motion.nodes) {
    using Moved = v1::NodeMotion;
    SmallMessage<72> moved;
    moved.Uint32(Moved::kNodeIdFieldNumber, node_id);
    moved.Sint32(Moved::kXFieldNumber, InMotionUnits(node.offset.x()));
    moved.Sint32(Moved::kYFieldNumber, InMotionUnits(node.offset.y()));
    moved.Sint32(Moved::kZFieldNumber, InMotionUnits(node.offset.z()));
    moved.Sint32(Moved::kVectorXFieldNumber, InMotionUnits(node.vector.x()));
    moved.Sint32(Moved::kVectorYFieldNumber, InMotionUnits(node.vector.y()));
    moved.Sint32(Moved::kVectorZFieldNumber, InMotionUnits(node.vector.z()));
    moved.Sint32(Moved::kAngleMradFieldNumber, std::lrint(node.angle_rad * 1000));
    if (!node.turn.vec().isZero(0)) {
      const Vec3 turn_mrad = 1000 * RotationVector(node.turn);
      moved.Sint32(Moved::kTurnXMradFieldNumber, std::lrint(turn_mrad.x()));
      moved.Sint32(Moved::kTurnYMradFieldNumber, std::lrint(turn_mrad.y()));
      moved.Sint32(Moved::kTurnZMradFieldNumber, std::lrint(turn_mrad.z()));
    }
    AppendBytesField(v1::BenchMotion::kNodesFieldNumber, moved.bytes(), whole);
    if (nodes[node_id - 1].kind == scene::NodeKind::kArrow || nodes[node_id - 1].detail) continue;
    AppendBytesField(v1::BenchMotion::kNodesFieldNumber, moved.bytes(), without_arrows);
  }
  if (motion.row.empty()) return;
  const auto* row_bytes = reinterpret_cast<const char*>(motion.row.data());
  AppendBytesField(v1::BenchMotion::kRowFieldNumber, {row_bytes, sizeof(float) * motion.row.size()},
                   whole);
}

void ToMessage(const scene::Node& node, v1::Node& message) {
  message.set_id(node.id);
  message.set_parent_id(node.parent_id);
  message.set_name(node.name);
  message.set_kind(static_cast<v1::NodeKind>(node.kind));
  ToMessage(node.position, *message.mutable_position());
  if (node.rotation != Quat::Identity()) {
    v1::Quat& rotation = *message.mutable_rotation();
    rotation.set_x(node.rotation.x());
    rotation.set_y(node.rotation.y());
    rotation.set_z(node.rotation.z());
    rotation.set_w(node.rotation.w());
  }
  ToMessage(node.size, *message.mutable_size());
  message.set_color(node.color);
  message.set_hidden(node.hidden);
  if (!node.text.en.empty()) ToMessage(node.text, *message.mutable_text());
  message.set_active(node.active);
  if (node.handle) WriteHandle(*node.handle, *message.mutable_handle());
  if (node.hold) WriteHold(*node.hold, *message.mutable_hold());
  message.set_from_node_id(node.from_node_id);
  message.set_to_node_id(node.to_node_id);
  if (node.plot) WritePlot(*node.plot, *message.mutable_plot());
  message.set_material(static_cast<v1::SceneMaterial>(node.material));
  message.set_style(static_cast<v1::NodeStyle>(node.style));
  WriteStrokes(node.strokes, message);
}

void ToMessage(const scene::Event& event, v1::SceneEvent& message) {
  message.set_bench_id(event.bench_id);
  message.set_server_time_s(event.server_time_s);
  message.set_kind(static_cast<v1::SceneEventKind>(event.kind));
  message.set_node_id(event.node_id);
  message.set_person_id(event.hand.person_id);
  message.set_right_hand(event.hand.side == kRight);
  if (event.kind != scene::EventKind::kContact) return;
  message.set_other_node_id(event.other_node_id);
  ToMessage(event.point, *message.mutable_point());
  message.set_impulse_n_s(event.impulse_n_s);
}

}  // namespace kinelab
