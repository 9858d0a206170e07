#include "server/sim/stillness.h"

#include <utility>

namespace kinelab {

void Stillness::Watch(const BenchMirror& bench, double time_s) {
  constexpr double kLookEveryS = 0.37;  // No round period of a swing is a multiple of it.
  constexpr float kLeastMoveM = 0.008f;
  constexpr float kOutOfSightM = 4;
  if (time_s - looked_s_ < kLookEveryS) return;
  looked_s_ = time_s;
  // The jump of a reset is no motion.
  const bool jumped = std::exchange(cut_, bench.motion().cut()) != bench.motion().cut();
  bool is_held_back = bench.info().paused();
  bool moved = false;
  std::map<uint32_t, Vec3> origins;
  for (const auto& [id, node] : bench.nodes()) {
    if (node.kind() != v1::NODE_KIND_BOX && node.kind() != v1::NODE_KIND_SPHERE &&
        node.kind() != v1::NODE_KIND_CYLINDER) {
      continue;
    }
    const NodePlace place = bench.Place(node, bench.motion().server_time_s());
    if (place.hidden || place.origin.norm() > kOutOfSightM) continue;
    origins[id] = place.origin;
    const auto before = origins_.find(id);
    is_held_back |= node.has_hold();
    moved |=
        !jumped && before != origins_.end() && (place.origin - before->second).norm() > kLeastMoveM;
  }
  origins_ = std::move(origins);
  if (moved || is_held_back) stirred_s_ = time_s;
  // What a hand has just let go may have been moved by that hand.
  if (!std::exchange(was_held_back_, is_held_back) && !is_held_back && moved) lived_s_ = time_s;
}

}  // namespace kinelab
