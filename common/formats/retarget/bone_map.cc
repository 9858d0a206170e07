#include "common/formats/retarget/bone_map.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <optional>
#include <string_view>

#include "common/formats/retarget/bone_name.h"

namespace kinelab {
namespace {

// Rigs name a joint after the bone that starts there, or after the joint itself.
struct LimbAliases {
  Joint left_upper;
  std::string_view upper;
  std::string_view lower;
  std::string_view end;
};
constexpr LimbAliases kArmAliases = {
    kLeftUpperArm, "arm upperarm uparm armupper humerus shldr shoulder",
    "forearm lowerarm lowarm armlower elbow radius ulna", "hand wrist"};
constexpr LimbAliases kLegAliases = {kLeftUpperLeg, "leg upperleg upleg legupper thigh femur hip",
                                     "leg lowerleg lowleg leglower shin calf knee tibia",
                                     "foot ankle"};

class BoneFinder {
 public:
  explicit BoneFinder(const std::vector<BvhNode>& nodes) : nodes_(nodes) {
    for (const BvhNode& node : nodes) names_.emplace_back(node.name);
  }

  absl::StatusOr<BoneMap> Map() {
    BoneMap map;
    const int head = FindHead();
    if (head < 0) missing_.push_back(kJointNames[kHead]);
    for (const Side side : kSides) {
      map.sides[side].arm = FindLimb(kArmAliases, side);
      map.sides[side].leg = FindLimb(kLegAliases, side);
    }
    if (!missing_.empty()) {
      return BadInput("its skeleton has no bones that can be recognised as {}",
                      fmt::join(missing_, ", "));
    }
    const int pelvis = CommonAncestor(map.sides[kLeft].leg.upper, map.sides[kRight].leg.upper);
    const int chest = CommonAncestor(map.sides[kLeft].arm.upper, map.sides[kRight].arm.upper);
    const int base = CommonAncestor(pelvis, head);
    if (base < 0 || base == head || CommonAncestor(chest, head) < 0) {
      return BadInput("its head, arms and legs are not joined as a person's are");
    }
    for (int node = head; node != base; node = nodes_[node].parent) map.trunk.push_back(node);
    map.trunk.push_back(pelvis);
    std::reverse(map.trunk.begin(), map.trunk.end());

    map.head_tip = FindBelow(
        head, [&](int node) { return nodes_[node].parent == head && nodes_[node].name.empty(); });
    for (const Side side : kSides) {
      BoneMap::SideNodes& nodes = map.sides[side];
      if (nodes_[nodes.arm.upper].parent != chest) nodes.collar = nodes_[nodes.arm.upper].parent;
      nodes.toes = FindToes(nodes.leg.end);
      nodes.eye = Find("eye", side);
    }
    return map;
  }

 private:
  // The first match after the node `after`.
  int Find(std::string_view aliases, std::optional<Side> side, int after = -1) const {
    for (int node = after + 1; node < std::ssize(nodes_); ++node) {
      if (names_[node].side == side && names_[node].EndsIn(aliases)) return node;
    }
    return -1;
  }

  // The nearest ancestor that matches. Of a bone that is split into numbered parts, the first.
  int FindAbove(int node, std::string_view aliases, Side side) const {
    if (node < 0) return -1;
    do {
      node = nodes_[node].parent;
    } while (node >= 0 && (names_[node].side != side || !names_[node].EndsIn(aliases)));
    while (node >= 0 && nodes_[node].parent >= 0 && names_[nodes_[node].parent] == names_[node]) {
      node = nodes_[node].parent;
    }
    return node;
  }

  // A node's descendants follow it in the file.
  template <typename Test>
  int FindBelow(int top, const Test& test) const {
    for (int node = top + 1; node < std::ssize(nodes_) && nodes_[node].parent >= top; ++node) {
      if (test(node)) return node;
    }
    return -1;
  }

  // Rigify numbers its spine bones on through the neck, and the seventh is the head.
  int FindHead() const {
    const int named = Find("head", std::nullopt);
    if (named >= 0) return named;
    return FindBelow(-1, [this](int node) { return nodes_[node].name.ends_with("spine.006"); });
  }

  int FindToes(int foot) const {
    const int named =
        FindBelow(foot, [&](int node) { return names_[node].EndsIn("toe toes toebase ball"); });
    if (named >= 0) return named;
    return FindBelow(foot, [&](int node) { return !nodes_[node].offset.isZero(); });
  }

  BoneMap::LimbNodes FindLimb(const LimbAliases& aliases, Side side) {
    // An animator's IK target may have a hand's name too, but it has no arm above it.
    for (int end = -1; (end = Find(aliases.end, side, end)) >= 0;) {
      const int lower = FindAbove(end, aliases.lower, side);
      const int upper = FindAbove(lower, aliases.upper, side);
      if (upper >= 0) return {upper, lower, end};
    }
    const int end = Find(aliases.end, side);
    const int lower = end >= 0 ? FindAbove(end, aliases.lower, side) : Find(aliases.lower, side);
    const int upper =
        lower >= 0 ? FindAbove(lower, aliases.upper, side) : Find(aliases.upper, side);
    int joint = OnSide(aliases.left_upper, side);
    for (const int node : {upper, lower, end}) {
      if (node < 0) missing_.push_back(kJointNames[joint]);
      ++joint;
    }
    return {};
  }

  // -1 if they have different roots.
  int CommonAncestor(int a, int b) const {
    while (a != b && a >= 0 && b >= 0) {
      int& later = a > b ? a : b;
      later = nodes_[later].parent;
    }
    return a == b ? a : -1;
  }

  const std::vector<BvhNode>& nodes_;
  std::vector<BoneName> names_;
  std::vector<std::string_view> missing_;
};

}  // namespace

absl::StatusOr<BoneMap> MapBones(const std::vector<BvhNode>& nodes) {
  return BoneFinder(nodes).Map();
}

}  // namespace kinelab
