#include "client_openxr/draw/shadows.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "common/wire/messages.h"

namespace kinelab::xr {
namespace {

constexpr Color kShade = 0x1c1408;
// A level box that is at least this wide and deep is a table top.
constexpr float kLeastTopM = 0.5f;
constexpr float kTopBlurM = 0.7f;
constexpr float kBodyBlurM = 0.03f;

bool IsBody(const v1::Node& node) { return node.handle().kind() == v1::HANDLE_KIND_GRAB; }

bool IsTableTop(const PlacedNode& placed) {
  const v1::Node& node = *placed.node;
  return node.kind() == v1::NODE_KIND_BOX && !IsBody(node) &&
         std::min(node.size().x(), node.size().z()) >= kLeastTopM &&
         std::abs(placed.place.rotation.w()) > 0.9999f;
}

// The height of the highest table top under a point, or else of the floor.
float GroundUnder(const Vec3& point, std::span<const PlacedNode> tops) {
  float ground_m = 0;
  for (const auto& [node, place] : tops) {
    const Vec3 half = FromMessage(node->size()) / 2;
    const Vec3 away = (point - place.origin).cwiseAbs();
    const float top_m = place.origin.y() + half.y();
    if (away.x() < half.x() && away.z() < half.z() && top_m < point.y()) {
      ground_m = std::max(ground_m, top_m);
    }
  }
  return ground_m;
}

// The outline of a turned solid from above, with half of its blur outside it.
void PaintShadow(const PlacedNode& placed, float ground_m, float blur_m,
                 const Transform& bench_pose, const Easel& easel) {
  const auto& [node, place] = placed;
  const Vec3 size = FromMessage(node->size());
  Eigen::Matrix3f edges = place.rotation.toRotationMatrix() * size.asDiagonal();
  edges.row(1).setZero();
  Eigen::Index longest = 0;
  edges.colwise().squaredNorm().maxCoeff(&longest);
  const Quat heading = Yaw(std::atan2(-edges(2, longest), edges(0, longest)));
  const bool sphere = node->kind() == v1::NODE_KIND_SPHERE;
  const bool cylinder = node->kind() == v1::NODE_KIND_CYLINDER;
  const auto extent_along = [&](const Vec3& axis) {
    const Vec3 parts = (edges.transpose() * (heading * axis)).cwiseAbs();
    if (sphere) return parts.norm();
    return (cylinder ? std::hypot(parts.x(), parts.z()) : parts.x() + parts.z()) + parts.y();
  };
  const Vec2 extent(extent_along(Vec3::UnitX()) + blur_m, extent_along(Vec3::UnitZ()) + blur_m);
  const bool round = sphere || (cylinder && edges.col(1).norm() < size.y() / 2);
  const float radius_m = round ? extent.minCoeff() / 2 : std::min(blur_m, extent.minCoeff() / 2);
  const Transform under{{place.origin.x(), ground_m, place.origin.z()}, heading};
  Canvas(easel, FacingUp(bench_pose * under))
      .Rectangle(Vec2::Zero(), extent, {kShade, 0.4f, radius_m, blur_m});
}

}  // namespace

void PaintShadows(std::span<const PlacedNode> nodes, const Transform& bench_pose,
                  const Easel& easel) {
  std::vector<PlacedNode> tops;
  std::copy_if(nodes.begin(), nodes.end(), std::back_inserter(tops), IsTableTop);
  for (const PlacedNode& top : tops) {
    if (top.place.origin.y() > 0.25f && GroundUnder(top.place.origin, tops) == 0) {
      PaintShadow(top, 0, kTopBlurM, bench_pose, easel);
    }
  }
  for (const PlacedNode& placed : nodes) {
    if (!IsBody(*placed.node)) continue;
    PaintShadow(placed, GroundUnder(placed.place.origin, tops), kBodyBlurM, bench_pose, easel);
  }
}

}  // namespace kinelab::xr
