// What hands do to a bench.
//
// A hand never places a moving body. At each step it says where the body should be by the next, and
// the apparatus's own laws do the rest. So a held body cannot be pushed through anything, and all
// that the hand adds is booked.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "server/lab/bench.h"
#include "server/scene/touch.h"

namespace kinelab::lab {
namespace {

// Clients draw a moving body about this late, and a hand goes for what is drawn.
constexpr double kDrawnLateS = 0.1;
// Frames and steps are out of time with each other. Without this much foresight, a body in a
// steady hand would change its speed at every step.
constexpr double kLongestForesightS = 0.03;
// How much faster than the hand a body that was held back comes after it.
constexpr double kCatchUpMS = 0.6;
constexpr float kBlockedBeyondM = 0.015f;
// A hand that is slower than this means to let go at rest.
constexpr float kSlowestThrowMS = 0.1f;
constexpr double kNotchS = 0.1;

// A body turns with the hand, unless a hinge or an axle decides how it turns.
bool TurnsWithHand(const physics::Model& model, int body) {
  const auto is_on = [body](const physics::Hinge& hinge) {
    return hinge.first.body == body || hinge.second.body == body;
  };
  return model.bodies[body].turns && !model.bodies[body].keeps_axis &&
         std::ranges::none_of(model.hinges, is_on);
}

}  // namespace

uint32_t Bench::NodeNear(const Vec3& point) const {
  const State& state = run().now();
  const double drawn_s = state.time_s - (paused_ ? 0 : kDrawnLateS * time_scale_);
  const State drawn = run().At(std::max(drawn_s, run().earliest_s()));
  uint32_t nearest = 0;
  float nearest_m = kNever;
  for (const Prop& prop : props_.stage().props()) {
    const Node& node = prop.node;
    if (!node.handle || display_->node(node.id).hidden) continue;
    const float distance_m = std::min(scene::DistanceTo(node, point - OriginOf(prop, state)),
                                      scene::DistanceTo(node, point - OriginOf(prop, drawn)));
    if (distance_m > node.handle->reach_m || distance_m >= nearest_m) continue;
    nearest = node.id;
    nearest_m = distance_m;
  }
  return nearest;
}

bool Bench::Take(HandId hand, uint32_t group, uint32_t node_id, const Vec3& point_in_hand,
                 const Vec3& point, double now_s) {
  const Prop& prop = props_.prop(node_id);
  const bool taken = std::ranges::any_of(grips_, [&](const Grip& grip) {
    return grip.node_id == node_id || (prop.body != kNoBody && grip.body == prop.body);
  });
  if (!prop.node.handle || locked() || !Admits(group) || taken) {
    Report(EventKind::kRefused, node_id, hand, now_s);
    return false;
  }
  const Handle handle = *prop.node.handle;
  const Vec3 origin = OriginOf(prop, run().now());
  const Box range = handle.kind == HandleKind::kGrab ? handle.range : Box{origin, origin};
  grips_.push_back({.node_id = node_id,
                    .hold = {hand, point_in_hand, origin - point, range},
                    .body = prop.body,
                    .target = origin,
                    .target_s = now_s,
                    .last_goal = origin,
                    .elastic_n_m = prop.elastic_n_m});
  stirred_ = true;
  Report(handle.kind == HandleKind::kPress ? EventKind::kPress : EventKind::kGrab, node_id, hand,
         now_s);
  if (prop.body != kNoBody) {
    Intervene(physics::kHand, /*sudden=*/true, [&](State& state) {
      if (prop.elastic_n_m > 0) return;
      state.bodies[prop.body].velocity = state.bodies[prop.body].spin_rad_s = Vec3d::Zero();
    });
  } else if (handle.kind == HandleKind::kTurn) {
    SetPaused(true);
  } else if (prop.press) {
    const auto press = prop.press;  // Pressing replaces the props.
    press(*this);
  }
  return true;
}

const Prop* Bench::PropIn(HandId hand) const {
  for (const Grip& grip : grips_) {
    if (grip.hold.hand == hand) return &props_.prop(grip.node_id);
  }
  return nullptr;
}

float Bench::Drag(HandId hand, const Transform& held, const Vec3& velocity, double now_s) {
  Grip& grip = *GripOf(hand);
  const int body = BodyIn(grip);
  if (body != kNoBody && !grip.rotation_in_hand && TurnsWithHand(apparatus().model, body)) {
    grip.rotation_in_hand =
        held.rotation.conjugate().cast<double>() * run().now().bodies[body].rotation;
  }
  grip.hand_rotation = held.rotation;
  grip.target = held.position + grip.hold.offset;
  grip.velocity = velocity;
  grip.target_s = now_s;
  return (grip.target - OriginOf(props_.prop(grip.node_id), run().now())).norm();
}

void Bench::ShowHandMotion(HandId hand, float speed_m_s, float acceleration_m_s2) {
  const std::string figures = fmt::format("{:.1f} m/s, {:.0f} m/s²", speed_m_s, acceleration_m_s2);
  GripOf(hand)->reading = {"Hand: " + figures, "手：" + figures};
}

void Bench::TurnKnob(HandId hand, float angle_rad, double now_s) {
  if (angle_rad == 0) return;
  const uint32_t node_id = GripOf(hand)->node_id;
  const double from_s = run().now().time_s;
  knob_rad_ += angle_rad;
  MoveTime(from_s - angle_rad * kKnobSecondsPerTurn / (2 * std::numbers::pi));
  if (std::floor(from_s / kNotchS) != std::floor(run().now().time_s / kNotchS)) {
    Report(EventKind::kNotch, node_id, hand, now_s);
  }
}

void Bench::Release(HandId hand, const Vec3& velocity, double now_s) {
  const auto found = GripOf(hand);
  if (found == grips_.end()) return;
  const Grip grip = std::move(*found);
  grips_.erase(found);
  stirred_ = true;
  const Prop& prop = props_.prop(grip.node_id);
  if (prop.node.kind != NodeKind::kButton) Report(EventKind::kRelease, grip.node_id, hand, now_s);
  if (prop.body == kNoBody) return;
  // Along an axis on which the body was not following the hand, it stays behind.
  const Box& range = grip.hold.range;
  const auto following =
      grip.target.array() > range.min.array() && grip.target.array() < range.max.array();
  Vec3 thrown = ClampLength(following.select(velocity, Vec3::Zero()), kFastestHandMS);
  if (thrown.norm() < kSlowestThrowMS || latched_) thrown.setZero();
  Intervene(physics::kHand, /*sudden=*/true, [&](State& state) {
    if (grip.elastic_n_m > 0) return;
    physics::Body& body = state.bodies[prop.body];
    const physics::BodyModel& model = state.model().bodies[prop.body];
    body.velocity = model.stays ? Vec3d::Zero() : Vec3d(model.freedom * thrown.cast<double>());
    if (velocity.isZero(0) || latched_) body.spin_rad_s.setZero();
  });
}

void Bench::ReleaseAll(bool bodies_only) {
  const std::vector<Grip> grips = grips_;
  for (const Grip& grip : grips) {
    if (bodies_only && BodyIn(grip) == kNoBody) continue;
    Release(grip.hold.hand, Vec3::Zero(), stepped_s_.value_or(0));
  }
}

// An instrument may be put back, or moved to another body, while a hand holds a part of it.
void Bench::ReleaseWhatHasGone() {
  bool frees_a_body = false;
  std::erase_if(grips_, [&](const Grip& grip) {
    const Prop& prop = props_.prop(grip.node_id);
    if (prop.node.handle && prop.body == grip.body) return false;
    if (prop.node.kind != NodeKind::kButton) {
      Report(EventKind::kRelease, grip.node_id, grip.hold.hand, stepped_s_.value_or(0));
    }
    frees_a_body = frees_a_body || grip.body != kNoBody;
    stirred_ = true;
    return true;
  });
  if (frees_a_body) Intervene(physics::kHand, /*sudden=*/true, [](State&) {});
}

void Bench::SteerHeldBodies(double step_s, double now_s, State& state) {
  std::vector<physics::Pull> pulls;
  for (Grip& grip : grips_) {
    if (BodyIn(grip) != kNoBody) pulls.push_back(PullOf(grip, step_s, now_s, state));
  }
  Steer(state.model(), pulls, step_s, paused_, state);
}

physics::Pull Bench::PullOf(Grip& grip, double step_s, double now_s, const State& state) const {
  const Prop& prop = props_.prop(grip.node_id);
  const Box range = prop.node.handle.value_or(Handle()).range;
  const float ahead_s = std::clamp(now_s - grip.target_s, 0.0, kLongestForesightS);
  const Vec3 goal = range.Clamp(grip.target + grip.velocity * ahead_s);
  const Vec3d hand_velocity = (goal - std::exchange(grip.last_goal, goal)).cast<double>() / step_s;

  const physics::Body& body = state.bodies[prop.body];
  const Vec3 body_goal = grip.elastic_n_m > 0 ? Vec3(goal - prop.node.position) : goal;
  // It goes not even a float's rounding off the line or plane that it is kept to.
  Vec3d way = (range.min.array() == range.max.array())
                  .select(0, state.scale().FromBench(body_goal) - body.position);
  const double speed_m_s = std::min(hand_velocity.norm() + kCatchUpMS, kFastestHandMS);
  // Without a closed form the body lags, and the distance is what pulls it along.
  const double longest_m = speed_m_s * step_s + (IsInClosedForm(state.model(), state) ? 0 : 0.1);
  if (grip.elastic_n_m == 0) way *= std::min(1.0, longest_m / way.norm());
  physics::Pull pull{
      .body = prop.body,
      .goal = body.position + way,
      .velocity = hand_velocity * std::min(1.0, kFastestHandMS / hand_velocity.norm()),
      .elastic_n_m = grip.elastic_n_m};
  if (!grip.rotation_in_hand || grip.elastic_n_m > 0) return pull;
  pull.turns = true;
  pull.rotation = (grip.hand_rotation.cast<double>() * *grip.rotation_in_hand).normalized();
  const auto last = std::ranges::find(state.pulls, prop.body, &physics::Pull::body);
  if (last != state.pulls.end() && last->turns) {
    const Quat turn = (pull.rotation * last->rotation.conjugate()).cast<float>();
    pull.spin_rad_s = RotationVector(turn).cast<double>() / step_s;
  }
  return pull;
}

void Bench::DragHandles() {
  const std::vector<Grip> grips = grips_;  // A handle may change the grips and the props.
  for (const Grip& grip : grips) {
    const Prop* prop = PropIn(grip.hold.hand);
    if (prop == nullptr || !prop->drag || !prop->node.handle) continue;
    const Vec3 goal = prop->node.handle->range.Clamp(grip.target);
    GripOf(grip.hold.hand)->last_goal = goal;
    const auto drag = prop->drag;
    drag(*this, goal);
    stirred_ = true;
  }
}

// So that clients, who draw a held body in its hand, do not draw it through what is in its way.
void Bench::NarrowBlockedHolds() {
  for (Grip& grip : grips_) {
    const Prop& prop = props_.prop(grip.node_id);
    if (!prop.node.handle || prop.node.handle->kind != HandleKind::kGrab || prop.stays_in_hand)
      continue;
    constexpr float kGrainM = 0.002f;  // Spares sending the node again for every tremor.
    const Vec3 origin = OriginOf(prop, run().now());
    const Box& whole = prop.node.handle->range;
    const Vec3 stop = whole.Clamp((origin / kGrainM).array().round() * kGrainM);
    const Vec3 lag = grip.last_goal - origin;
    grip.hold.range = {(lag.array() < -kBlockedBeyondM).select(stop, whole.min),
                       (lag.array() > kBlockedBeyondM).select(stop, whole.max)};
  }
}

std::vector<Grip>::iterator Bench::GripOf(HandId hand) {
  return std::find_if(grips_.begin(), grips_.end(),
                      [&](const Grip& grip) { return grip.hold.hand == hand; });
}

bool Bench::HoldsBodies() const {
  return std::any_of(grips_.begin(), grips_.end(),
                     [&](const Grip& grip) { return BodyIn(grip) != kNoBody; });
}

Vec3 Bench::OriginOf(const Prop& prop, const State& state) const {
  return prop.move ? prop.node.position + prop.move(Moment(state)).offset : prop.node.position;
}

}  // namespace kinelab::lab
