#include "server/sim/body_jobs.h"

#include <algorithm>
#include <cmath>

#include "common/wire/messages.h"

namespace kinelab {
namespace {

// A handle's box that is upright and no higher than this is for shaking, as the end of a rope is.
constexpr float kHighestShakeBoxM = 1.05f;

Vec3 OriginNow(const BenchMirror& bench, const v1::Node& node) {
  return bench.Place(node, bench.motion().server_time_s()).origin;
}

// As much of `way` from `origin` as stays in the handle's box.
Vec3 WayWithin(const v1::Handle& handle, const Vec3& origin, const Vec3& way) {
  return (origin + way).cwiseMax(FromMessage(handle.min())).cwiseMin(FromMessage(handle.max())) -
         origin;
}

}  // namespace

bool IsBody(const v1::Node& node) {
  return node.handle().kind() == v1::HANDLE_KIND_GRAB &&
         node.material() != v1::SCENE_MATERIAL_UNSPECIFIED;
}

bool IsParameterHandle(const v1::Node& node) {
  return node.handle().kind() == v1::HANDLE_KIND_GRAB && node.name().starts_with("handle_");
}

BenchJob JobToSetGoing(const BenchMirror& bench, const v1::Node& body, Dice& dice) {
  const Vec3 origin = OriginNow(bench, body);
  const Vec3 box = FromMessage(body.handle().max()) - FromMessage(body.handle().min());
  const float outward = origin.x() < -0.05f ? -1 : 1;
  const float far_m = dice.Between(0.2f, 0.3f);
  BenchJob job{BenchJob::kCarry, body.name(), {outward * far_m, 0.5f * far_m, 0}};
  if (box.y() == box.maxCoeff() && box.y() <= kHighestShakeBoxM) {
    job = {BenchJob::kShake, body.name(), {0, 0.6f * far_m, 0}};
  } else if (Flat(box).isZero()) {
    job.way = {0, -far_m, 0};
  } else if (box.y() == 0) {
    // On a table a ball is sent towards the middle, and a block is pulled away from it.
    const bool is_ball = body.kind() == v1::NODE_KIND_SPHERE;
    job.kind = BenchJob::kThrow;
    job.way = is_ball ? Vec3(-0.35f * outward, 0, dice.Between(-0.1f, 0.1f))
                      : Vec3(outward * far_m, 0, 0);
  } else if (box.minCoeff() > 0 && dice.Chance(0.4f)) {
    job = {BenchJob::kThrow, body.name(), {-0.4f * outward, far_m, 0}};
  }
  // With no room on that side, it goes to the other.
  const Vec3 way = WayWithin(body.handle(), origin, job.way);
  job.way = way.norm() > 0.3f * job.way.norm() ? way : WayWithin(body.handle(), origin, -job.way);
  // A latch takes the speed from whatever is let go, so only the place counts.
  if (bench.info().latched()) job.kind = BenchJob::kCarry;
  return job;
}

BenchJob JobToDrag(const BenchMirror& bench, const v1::Node& handle, const Vec3& home, Dice& dice) {
  const Vec3 origin = OriginNow(bench, handle);
  const Vec3 box = FromMessage(handle.handle().max()) - FromMessage(handle.handle().min());
  int axis = 0;
  box.maxCoeff(&axis);
  // It goes along the longest side of its box, to the other side of where it began.
  const float side = origin[axis] > home[axis] ? -1 : 1;
  const Vec3 goal = home + side * dice.Between(0.05f, 0.14f) * Vec3::Unit(axis);
  return {BenchJob::kCarry, handle.name(), WayWithin(handle.handle(), origin, goal - origin)};
}

}  // namespace kinelab
