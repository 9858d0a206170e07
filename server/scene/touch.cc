#include "server/scene/touch.h"

#include <algorithm>

namespace kinelab::scene {
namespace {

constexpr float kPokeMarginM = 0.008f;
// A fingertip must come this far out of a button, or go this far off, to press again.
constexpr float kPokeOutM = 0.015f;
constexpr float kPokeAwayM = 0.12f;
constexpr float kLongestPokeStepM = 0.2f;
// A hand that rises through the panel on its way to a body must press nothing. So over its last
// stretch a fingertip must have come at the face, within 60° of square.
constexpr float kApproachM = 0.03f;
constexpr float kLeastApproachCosine = 0.5f;

// Where a fingertip's way passes inwards through a button's face, if it does. All in bench space.
std::optional<Vec3> FaceCrossing(const Node& button, const Vec3& from, const Vec3& to) {
  const Quat to_local = button.rotation.conjugate();
  const Vec3 face(0, 0, button.size.z() / 2);
  const Vec3 before = to_local * (from - button.position) - face;
  const Vec3 after = to_local * (to - button.position) - face;
  if (before.z() <= 0 || after.z() > 0) return std::nullopt;
  const float share = before.z() / (before.z() - after.z());
  const Vec3 beyond = Lerp(before, after, share).cwiseAbs() - button.size / 2;
  if (std::max(beyond.x(), beyond.y()) > kPokeMarginM) return std::nullopt;
  return Lerp(from, to, share);
}

}  // namespace

float DistanceTo(const Node& node, const Vec3& from_origin) {
  if (node.kind == NodeKind::kSphere) return std::max(from_origin.norm() - node.size.x() / 2, 0.0f);
  const Vec3 local = node.rotation.conjugate() * from_origin;
  return (local.cwiseAbs() - node.size / 2).cwiseMax(0).norm();
}

void Fingertip::MoveTo(const Vec3& tip) {
  last_tip_ = seen_ ? tip_ : tip;
  behind_ = seen_ ? Vec3(tip + ClampLength(behind_ - tip, kApproachM)) : tip;
  tip_ = tip;
  seen_ = true;
  if (!entry_) return;
  const Vec3 out = tip - entry_->point;
  if (out.dot(entry_->outward) > kPokeOutM || out.norm() > kPokeAwayM) entry_.reset();
}

const Node* Fingertip::Poke(std::span<const Node> nodes, const Transform& pose) {
  if ((tip_ - last_tip_).norm() > kLongestPokeStepM) return nullptr;
  const Transform to_bench = pose.Inverse();
  const Vec3 from = to_bench * last_tip_;
  const Vec3 to = to_bench * tip_;
  for (const Node& node : nodes) {
    if (node.kind != NodeKind::kButton || node.hidden) continue;
    const std::optional<Vec3> crossing = FaceCrossing(node, from, to);
    if (!crossing) continue;
    const Vec3 outward = pose.rotation * node.rotation * Vec3::UnitZ();
    const Vec3 back = behind_ - tip_;
    if (back.dot(outward) < kLeastApproachCosine * back.norm()) return nullptr;
    entry_ = {pose * *crossing, outward};
    return &node;
  }
  return nullptr;
}

}  // namespace kinelab::scene
