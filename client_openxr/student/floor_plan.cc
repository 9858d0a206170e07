#include "client_openxr/student/floor_plan.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "common/wire/messages.h"

namespace kinelab::xr {

FloorPlan::FloorPlan(const SceneMirror& scene) {
  const Vec3 aisle(kAisleM, 0, kAisleM);
  for (const auto& [id, bench] : scene.benches()) {
    const Vec3 middle = Flat(bench.pose().position);
    least_ = least_.cwiseMin(middle - aisle);
    most_ = most_.cwiseMax(middle + aisle);
    AddFurniture(bench);
  }
}

// Not every bench has a table, so what counts is each box that is at a walker's height.
void FloorPlan::AddFurniture(const BenchMirror& bench) {
  constexpr float kLowestM = 0.25f;
  constexpr float kHighestM = 2;
  for (const auto& [id, node] : bench.nodes()) {
    if (node.kind() != v1::NODE_KIND_BOX) continue;
    const NodePlace place = bench.Place(node, bench.motion().server_time_s());
    const Vec3 half = place.rotation.toRotationMatrix().cwiseAbs() * FromMessage(node.size()) / 2;
    const float middle_m = place.origin.y();
    if (IsDrawable(node, place) && middle_m + half.y() > kLowestM &&
        middle_m - half.y() < kHighestM) {
      footprints_.push_back({(bench.pose() * Transform{place.origin}).Inverse(), half});
    }
  }
}

bool FloorPlan::CanStand(const Vec3& point) const {
  constexpr float kWallGapM = 0.3f;
  const Vec3 gap = (point - least_).cwiseMin(most_ - point);
  return std::min(gap.x(), gap.z()) > kWallGapM &&
         std::none_of(footprints_.begin(), footprints_.end(), [&](const Footprint& footprint) {
           const Vec3 away = (footprint.from_room * point).cwiseAbs();
           return away.x() < footprint.half_size.x() && away.z() < footprint.half_size.z();
         });
}

bool IsSane(const Vec3& vector) {
  constexpr float kMostLengthM = 100;
  return (vector.array().abs() <= kMostLengthM).all();
}

bool IsDrawable(const v1::Node& node, const NodePlace& place) {
  return !place.hidden && IsSane(place.origin) && IsSane(place.vector) &&
         IsSane(FromMessage(node.size()));
}

Transform PoseOf(const NodePlace& place) { return {place.origin, place.rotation}; }

Vec3 GripOf(const Avatar& avatar, Side side) {
  return HandDeviceOf(avatar.pose[OnSide(kLeftHand, side)], HandPoseKind::kGrip, side, avatar.size)
      .position;
}

const v1::Node* NodeInReach(const BenchMirror& bench, const Vec3& point, double server_time_s,
                            float extra_m) {
  constexpr float kBenchRadiusM = 4.5f;  // No apparatus stands farther from the origin.
  const Vec3 local = bench.pose().Inverse() * point;
  if (Flat(local).norm() > kBenchRadiusM) return nullptr;
  const v1::Node* nearest = nullptr;
  float nearest_m = std::numeric_limits<float>::infinity();
  for (const auto& [id, node] : bench.nodes()) {
    if (!node.has_handle()) continue;
    const NodePlace place = bench.Place(node, server_time_s);
    if (!IsDrawable(node, place)) continue;
    const Vec3 offset = PoseOf(place).Inverse() * local;
    const float gap_m = (offset.cwiseAbs() - FromMessage(node.size()) / 2).cwiseMax(0.0f).norm();
    if (gap_m > node.handle().reach_m() + extra_m || gap_m >= nearest_m) continue;
    nearest = &node;
    nearest_m = gap_m;
  }
  return nearest;
}

}  // namespace kinelab::xr
