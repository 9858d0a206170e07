#include "server/sim/errand.h"

#include <algorithm>
#include <utility>

namespace kinelab {
namespace {

constexpr float kWorkingDistanceM = 0.42f;
constexpr float kShoulderOffsetM = 0.18f;
// A student would walk a metre farther to stand this much closer to the best place.
constexpr float kWorthAMetresWalkM = 0.3f;
constexpr float kAtTheStanceM = 0.3f;
constexpr double kLongestErrandWalkS = 16;

Vec3 FeetAt(const BenchMirror& bench, const Puppet& puppet) {
  return Flat(bench.pose().Inverse() * puppet.position());
}

}  // namespace

Route Route::To(const Vec3& place, const BenchMirror& bench, const Puppet& puppet) {
  FloorPlan floor(bench);
  const Vec3 feet = FeetAt(bench, puppet);
  if (floor.IsClear(feet, place)) return {std::move(floor), {place}};
  std::vector<Vec3> steps =
      floor.WalkToBest(feet, [&](const Vec3& there, float) { return (there - place).norm(); });
  if (steps.empty() || floor.IsClear(steps.back(), place)) steps.push_back(place);
  return {std::move(floor), std::move(steps)};
}

float Route::LengthM() const {
  float length_m = 0;
  for (size_t index = 1; index < steps_.size(); ++index)
    length_m += (steps_[index] - steps_[index - 1]).norm();
  return length_m;
}

bool Route::Follow(const BenchMirror& bench, float yaw_rad, Puppet& puppet) {
  constexpr float kAtAStepM = 0.12f;
  const Vec3 feet = FeetAt(bench, puppet);
  while (next_ + 1 < steps_.size() &&
         ((steps_[next_] - feet).norm() < kAtAStepM || floor_.IsClear(feet, steps_[next_ + 1]))) {
    ++next_;
  }
  const bool is_last = next_ + 1 == steps_.size();
  puppet.WalkTo(bench.pose() * steps_[next_],
                bench.info().yaw_rad() + (is_last ? yaw_rad : YawToward(steps_[next_] - feet)));
  return is_last;
}

std::optional<Errand> Errand::Plan(BenchJob job, const BenchMirror& bench, const Puppet& puppet,
                                   Side side, uint32_t person_id, double time_s) {
  const v1::Node* node = bench.Find(job.node);
  if (node == nullptr) return std::nullopt;
  const NodePlace target = bench.Place(*node, bench.motion().server_time_s());
  if (target.hidden) return std::nullopt;
  // A button or a knob is worked from before its face. A body is best taken from the students'
  // side.
  const bool has_face = node->handle().kind() != v1::HANDLE_KIND_GRAB;
  const Vec3 front =
      has_face ? DirectionOr(Flat(target.rotation * Vec3::UnitZ()), Vec3::UnitZ()) : Vec3::UnitZ();
  // For what is high up one stands closer.
  const float high = SmoothStep(0.9f, 1.1f, target.origin.y() / puppet.size().eye_height_m);
  const Vec3 best = Flat(target.origin + job.way / 2) +
                    Lerp(kWorkingDistanceM, 0.2f, high) * front +
                    kShoulderOffsetM * SideSign(side) * Vec3::UnitY().cross(front);
  FloorPlan floor(bench);
  std::vector<Vec3> steps = floor.WalkToBest(
      FeetAt(bench, puppet), [&](const Vec3& place, float walk_m) -> std::optional<float> {
        const Vec3 way = target.origin - place;
        if (!puppet.CanReach(way) || (has_face && way.dot(front) > 0)) return std::nullopt;
        return (place - best).norm() + kWorthAMetresWalkM * walk_m;
      });
  if (steps.empty()) return std::nullopt;
  // Someone who faces a little to one side has the working shoulder towards the node.
  const Vec3 way = Flat(target.origin) - steps.back();
  job.facing_rad = has_face ? YawToward(-front) : YawToward(way) - 0.25f * SideSign(side);
  return Errand(BenchWorker(std::move(job), side, person_id, time_s),
                Route(std::move(floor), std::move(steps)), target.origin.x(), time_s);
}

bool Errand::Run(const BenchMirror& bench, double time_s, Puppet& puppet, SimulatedHand& hand) {
  const v1::Node* node = bench.Find(worker_.job().node);
  if (node == nullptr || worker_.has_taken_hold()) return worker_.Work(bench, time_s, puppet, hand);

  // They side-step after a body that has moved on, as far as there is room.
  const float facing_rad = worker_.job().facing_rad.value_or(0);
  const float moved_m = bench.Place(*node, bench.motion().server_time_s()).origin.x() - node_x_m_;
  const Vec3 feet = FeetAt(bench, puppet);
  Vec3 stance = route_.end() + std::clamp(moved_m, -1.0f, 1.0f) * Vec3::UnitX();
  const bool in_sight = route_.Follow(bench, facing_rad, puppet);
  if (in_sight && route_.floor().IsClear(feet, stance)) {
    puppet.WalkTo(bench.pose() * stance, bench.info().yaw_rad() + facing_rad);
  } else {
    stance = route_.end();
  }
  if (!worker_.has_arrived()) {
    puppet.LookAt(std::nullopt);
    if (!in_sight || (stance - feet).norm() > kAtTheStanceM) {
      return time_s - began_s_ < kLongestErrandWalkS;
    }
    worker_.Arrive(time_s);
  }
  return worker_.Work(bench, time_s, puppet, hand);
}

}  // namespace kinelab
