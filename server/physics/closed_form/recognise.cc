#include "server/physics/closed_form/recognise.h"

#include <algorithm>
#include <cmath>
#include <optional>

namespace kinelab::physics {
namespace {

// A distance that was added up from a file's decimals, as it would have been typed.
double AsTyped(double length_m) { return std::round(length_m * 1e9) / 1e9; }

// Whether only gravity, springs and touches act, on a few plain bodies at one height.
bool IsPlain(const Model& model, const State& start) {
  if (model.bodies.size() < 2 || model.bodies.size() > plane::kMaxBodies) return false;
  for (size_t index = 0; index < model.bodies.size(); ++index) {
    const BodyModel& body = model.bodies[index];
    if (body.turns || body.stays || body.charge_c != 0 || body.drag_kg_m != 0 ||
        !body.rotation.vec().isZero(0) || start.bodies[index].velocity.y() != 0 ||
        start.bodies[index].position.y() != start.bodies[0].position.y()) {
      return false;
    }
  }
  return model.ties.empty() && model.hinges.empty() && model.tracks.empty() &&
         model.pushes.empty() && model.attractions.empty() && model.gravitation_n_m2_kg2 == 0;
}

struct Wall {
  int number;
  double reach_m;  // How far from the middle the body's centre gets.
};

// The wall that a touch is, if it is a smooth one that stands square across the body's way.
std::optional<Wall> WallOf(const Touch& touch, const Vec3d& start) {
  const Vec3d low = touch.origin + touch.low_m;
  const Vec3d high = touch.origin + touch.high_m;
  if (!touch.axes.isIdentity(0) || touch.static_friction != 0 || start.y() < low.y() ||
      start.y() > high.y()) {
    return std::nullopt;
  }
  const bool spans_x = low.x() < start.x() && start.x() < high.x();
  const bool spans_z = low.z() < start.z() && start.z() < high.z();
  if (spans_x == spans_z) return std::nullopt;
  const int axis = spans_z ? 0 : 2;
  const bool above = low[axis] > start[axis];
  const double reach_m = AsTyped((above ? low[axis] : -high[axis]) - touch.rounding_m);
  return Wall{spans_z ? (above ? 1 : 0) : (above ? 2 : 3), reach_m};
}

std::optional<ClosedForm> AsSpringTrack(const Model& model, const State& start) {
  if (model.bodies.size() != 2 || model.springs.size() != 1) return std::nullopt;
  const Spring& spring = model.springs[0];
  const Vec3d apart = start.bodies[1].position - start.bodies[0].position;
  if (spring.from.body + spring.to.body != 1 || spring.from.body == kNoBody ||
      !spring.from.point.isZero(0) || !spring.to.point.isZero(0) || spring.damping_n_s_m != 0 ||
      spring.stiffness_n_m == 0 || apart.x() <= 0 || apart.z() != 0) {
    return std::nullopt;
  }
  const auto is_on_track = [](const BodyModel& body) {
    return body.freedom == Mat3d(Vec3d::UnitX().asDiagonal());
  };
  if (!std::ranges::all_of(model.bodies, is_on_track)) return std::nullopt;
  ClosedForm form;
  std::array<double, 2> ends_m = {kNever, kNever};
  bool blocks_meet = false;
  for (const Touch& touch : model.touches) {
    if (touch.bounce != 1) return std::nullopt;
    blocks_meet |= touch.other_body != kNoBody;
    if (touch.other_body != kNoBody) continue;
    const std::optional<Wall> wall = WallOf(touch, start.bodies[touch.body].position);
    if (!wall || wall->number != touch.body || ends_m[touch.body] != kNever) return std::nullopt;
    ends_m[touch.body] = wall->reach_m;
    form.wall_names[touch.body] = touch.surface;
  }
  if (!blocks_meet || ends_m[0] != ends_m[1]) return std::nullopt;
  form.laws = plane::SpringTrack{spring.stiffness_n_m, spring.length_m, ends_m[0]};
  return form;
}

// Whether the ball lies on an endless level floor, with one coefficient of friction.
bool IsFloor(const Touch& touch, const Vec3d& start) {
  const double gap_m = start.y() - touch.origin.y() - touch.high_m.y() - touch.rounding_m;
  return touch.axes.isIdentity(0) && touch.high_m.x() == kNever && touch.high_m.z() == kNever &&
         std::abs(gap_m) < 1e-9 && touch.static_friction == touch.sliding_friction;
}

// Gathers a value that must be the same wherever it turns up.
class Common {
 public:
  void Add(double value) {
    agrees_ = agrees_ && (count_++ == 0 || value == value_);
    value_ = value;
  }
  bool Has(size_t count) const { return agrees_ && count_ == count; }
  double value() const { return value_; }

 private:
  double value_ = 0;
  size_t count_ = 0;
  bool agrees_ = true;
};

std::optional<ClosedForm> AsBallTable(const Model& model, const State& start) {
  const auto is_free_ball = [](const BodyModel& body) {
    return body.shape == Shape::kSphere && body.freedom.isIdentity(0);
  };
  if (!model.springs.empty() || model.gravity_m_s2 <= 0 ||
      !std::ranges::all_of(model.bodies, is_free_ball)) {
    return std::nullopt;
  }
  ClosedForm form;
  Common friction, bounce;
  std::array<Common, 2> half_size_m;
  size_t wall_touches = 0;
  for (const Touch& touch : model.touches) {
    const Vec3d& position = start.bodies[touch.body].position;
    if (touch.other_body == kNoBody && IsFloor(touch, position)) {
      friction.Add(touch.sliding_friction);
      continue;
    }
    bounce.Add(touch.bounce);
    if (touch.other_body != kNoBody) {
      if (touch.static_friction != 0) return std::nullopt;
      continue;
    }
    const std::optional<Wall> wall = WallOf(touch, position);
    if (!wall) return std::nullopt;
    half_size_m[wall->number / 2].Add(AsTyped(wall->reach_m + RadiusOf(model.bodies[touch.body])));
    form.wall_names[wall->number] = touch.surface;
    ++wall_touches;
  }
  const size_t balls = model.bodies.size();
  const bool walls = wall_touches > 0;
  const size_t each_axis = walls ? 2 * balls : 0;
  if (!friction.Has(balls) || !bounce.Has(balls * (balls - 1) / 2 + wall_touches) ||
      !half_size_m[0].Has(each_axis) || !half_size_m[1].Has(each_axis)) {
    return std::nullopt;
  }
  form.laws = plane::BallTable{{half_size_m[0].value(), half_size_m[1].value()},
                               walls,
                               bounce.value(),
                               friction.value(),
                               model.gravity_m_s2};
  return form;
}

}  // namespace

std::shared_ptr<const ClosedForm> RecogniseClosedForm(const Model& model, const State& start,
                                                      bool stays_level) {
  if (!IsPlain(model, start)) return nullptr;
  std::optional<ClosedForm> form = AsSpringTrack(model, start);
  if (!form && stays_level) form = AsBallTable(model, start);
  return form ? std::make_shared<ClosedForm>(*std::move(form)) : nullptr;
}

}  // namespace kinelab::physics
