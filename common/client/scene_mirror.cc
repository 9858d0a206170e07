#include "common/client/scene_mirror.h"

#include <algorithm>
#include <utility>

#include "common/wire/messages.h"
#include "common/wire/scene_units.h"

namespace kinelab {
namespace {

constexpr float kKeptSamplesS = 12;

// A bench may have hundreds of nodes, so a motion is sorted when it comes, and searched.
NodePlace MotionOf(const v1::BenchMotion& motion, uint32_t node_id) {
  const auto node =
      std::partition_point(motion.nodes().begin(), motion.nodes().end(),
                           [&](const v1::NodeMotion& each) { return each.node_id() < node_id; });
  if (node == motion.nodes().end() || node->node_id() != node_id) return {};
  const Vec3 turn_mrad(node->turn_x_mrad(), node->turn_y_mrad(), node->turn_z_mrad());
  return {.origin = Vec3(node->x(), node->y(), node->z()) * kMotionUnitM,
          .vector = Vec3(node->vector_x(), node->vector_y(), node->vector_z()) * kMotionUnitM,
          .angle_rad = node->angle_mrad() / 1000.0f,
          .rotation = FromRotationVector(turn_mrad / 1000)};
}

// One that is absent, or has no usable length, is no rotation.
Quat OwnRotationOf(const v1::Node& node) {
  const v1::Quat& turn = node.rotation();
  const Quat rotation(turn.w(), turn.x(), turn.y(), turn.z());
  return IsUsable({Vec3::Zero(), rotation}) ? rotation.normalized() : Quat::Identity();
}

}  // namespace

void BenchMirror::Apply(const v1::BenchUpdate& update, std::optional<double> arrival_s) {
  id_ = update.bench_id();
  if (update.has_info()) info_ = update.info();
  if (update.replace_nodes()) {
    nodes_.clear();
    motions_.Clear();
  }
  for (const v1::Node& node : update.nodes()) nodes_[node.id()] = node;
  if (update.has_motion()) AddMotion(update.motion(), arrival_s);
  if (update.has_samples()) Append(update.samples());
}

void BenchMirror::AddMotion(v1::BenchMotion motion, std::optional<double> arrival_s) {
  double time_s = motion.server_time_s();
  if (!IsPlayableTime(time_s)) return;
  // It may be the last for a long while, so it is kept even if the clock has not moved.
  if (!motions_.empty()) time_s = std::max(time_s, motions_.newest_s());
  motion.set_server_time_s(time_s);
  std::stable_sort(motion.mutable_nodes()->pointer_begin(), motion.mutable_nodes()->pointer_end(),
                   [](const v1::NodeMotion* first, const v1::NodeMotion* second) {
                     return first->node_id() < second->node_id();
                   });
  motions_.Add(std::move(motion), time_s, arrival_s.value_or(time_s));
}

void BenchMirror::Append(const v1::Samples& samples) {
  if (samples.replace() || samples.column_count() != column_count_) samples_.clear();
  column_count_ = samples.column_count();
  if (column_count_ == 0 || samples.values_size() % column_count_ != 0) return;
  samples_.insert(samples_.end(), samples.values().begin(), samples.values().end());
  while (row_count() > 0 && Sample(0, 0) < Sample(row_count() - 1, 0) - kKeptSamplesS) {
    samples_.erase(samples_.begin(), samples_.begin() + column_count_);
  }
}

Transform BenchMirror::pose() const {
  return {FromMessage(info_.position()), Yaw(info_.yaw_rad())};
}

const v1::Node* BenchMirror::Find(std::string_view name) const {
  for (const auto& [id, node] : nodes_) {
    if (node.name() == name) return &node;
  }
  return nullptr;
}

const v1::BenchMotion& BenchMirror::motion() const {
  return motions_.empty() ? v1::BenchMotion::default_instance() : motions_.newest();
}

NodePlace BenchMirror::Place(const v1::Node& node, double server_time_s,
                             const HandLookup& hands) const {
  NodePlace place = Moved(node.id(), server_time_s);
  place.origin += FromMessage(node.position());
  place.rotation *= OwnRotationOf(node);
  place.hidden = node.hidden();
  const auto parent = nodes_.find(node.parent_id());
  if (parent != nodes_.end() && node.parent_id() < node.id()) {
    const NodePlace above = Place(parent->second, server_time_s, hands);
    place.origin += above.origin;
    place.hidden |= above.hidden;
  }
  if (!hands || !node.has_hold() || node.handle().kind() != v1::HANDLE_KIND_GRAB) return place;
  const v1::Hold& hold = node.hold();
  if (const auto hand = hands(hold.person_id(), hold.right_hand() ? kRight : kLeft)) {
    const Vec3 point = pose().Inverse() * (*hand * FromMessage(hold.point_in_hand()));
    place.origin = (point + FromMessage(hold.offset()))
                       .cwiseMax(FromMessage(hold.min()))
                       .cwiseMin(FromMessage(hold.max()));
  }
  return place;
}

double BenchMirror::DelayS() const { return motions_.delay_s(); }

float BenchMirror::RunTimeS(double server_time_s) const {
  const auto [from, to, share, gap_s] = MotionsAround(server_time_s);
  return Lerp(from->run_time_s(), to->run_time_s(), static_cast<float>(share));
}

// Where there is no path from one motion to the next, both are the earlier.
BenchMirror::Motions::Interval BenchMirror::MotionsAround(double server_time_s) const {
  if (motions_.empty()) return {&motion(), &motion()};
  const Motions::Interval around = motions_.Around(server_time_s);
  const bool jumps =
      around.from->cut() != around.to->cut() || around.gap_s >= Motions::kLongestDelayS;
  return jumps ? Motions::Interval{around.from, around.from} : around;
}

NodePlace BenchMirror::Moved(uint32_t node_id, double server_time_s) const {
  const Motions::Interval around = MotionsAround(server_time_s);
  NodePlace from = MotionOf(*around.from, node_id);
  if (around.from == around.to) return from;
  const NodePlace to = MotionOf(*around.to, node_id);
  const float share = around.share;
  return {.origin = Lerp(from.origin, to.origin, share),
          .vector = Lerp(from.vector, to.vector, share),
          .angle_rad = Lerp(from.angle_rad, to.angle_rad, share),
          .velocity = (to.origin - from.origin) / static_cast<float>(around.gap_s),
          .rotation = Slerp(from.rotation, to.rotation, share)};
}

void SceneMirror::Apply(const v1::SceneUpdate& update, std::optional<double> arrival_s) {
  if (update.replace()) benches_.clear();
  for (const v1::BenchUpdate& bench : update.benches()) {
    benches_[bench.bench_id()].Apply(bench, arrival_s);
  }
  for (const uint32_t id : update.removed_bench_ids()) benches_.erase(id);
}

}  // namespace kinelab
