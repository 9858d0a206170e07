#include "server/physics/rows.h"

#include <algorithm>
#include <cmath>

namespace kinelab::physics {
namespace {

// At this slip, friction follows the slip and its own last direction equally. Without that, its
// direction would swing ever faster as a body stops or starts.
constexpr double kFaintSlipMS = 1e-4;

void AddTerm(int body, const Vec3d& linear, const Vec3d& angular, Row& row) {
  if (body != kNoBody) row.terms.push_back({body, {linear, angular}, {linear, angular}});
}

Row TieRow(const Tie& tie, const State& state, int mode) {
  Row row{.kind = RowKind::kTie, .mode = mode, .one_sided = !tie.is_rod, .gap = tie.length_m};
  for (const Leg& leg : tie.legs) {
    const AnchorMotion from = MotionOf(leg.from, state);
    const AnchorMotion to = MotionOf(leg.to, state);
    const double length_m = (to.position - from.position).norm();
    if (length_m == 0) continue;
    const Vec3d along = (to.position - from.position) / length_m;
    const Vec3d velocity = to.velocity - from.velocity;
    const double rate_m_s = along.dot(velocity);
    row.gap -= length_m;
    row.rate -= rate_m_s;
    row.bend -= (velocity.squaredNorm() - rate_m_s * rate_m_s) / length_m +
                along.dot(to.centripetal - from.centripetal);
    AddTerm(leg.from.body, along, from.lever.cross(along), row);
    AddTerm(leg.to.body, -along, -to.lever.cross(along), row);
  }
  for (const auto& [wheel, sign] : {std::pair(tie.from_wheel, 1.0), {tie.to_wheel, -1.0}}) {
    if (wheel == kNoBody) continue;
    row.gap += sign * state.bodies[wheel].position.x();
    row.rate += sign * state.bodies[wheel].velocity.x();
    AddTerm(wheel, sign * Vec3d::UnitX(), Vec3d::Zero(), row);
  }
  return row;
}

TouchPoint OnTrack(const Track& track, const Body& cart, double last_place) {
  const double place = track.PlaceNear(cart.position, last_place);
  const Track::Point point = track.At(place);
  const double gap_m = point.normal.dot(cart.position - point.position);
  const double curvature_1_m =
      point.curvature_1_m / std::max(1 - point.curvature_1_m * gap_m, 0.05);
  return {.gap_m = gap_m,
          .normal = point.normal,
          .normal_rate = -curvature_1_m * point.tangent.dot(cart.velocity) * point.tangent,
          .tangent = point.tangent,
          .place = place};
}

// `position` and `velocity` are those of the body's centre, from the box's origin.
TouchPoint OnBox(const Touch& touch, const Vec3d& position, const Vec3d& velocity) {
  const Vec3d local = touch.axes.transpose() * position;
  const Vec3d outside = local - local.cwiseMax(touch.low_m).cwiseMin(touch.high_m);
  TouchPoint point{.gap_m = outside.norm(), .normal_rate = Vec3d::Zero()};
  if (point.gap_m > 0) {
    point.normal = touch.axes * outside / point.gap_m;
    // The nearest point of the box keeps up with the body along the other axes.
    const Vec3d past =
        touch.axes * (outside.array() != 0).select(touch.axes.transpose() * velocity, 0).matrix();
    point.normal_rate = (past - point.normal * point.normal.dot(past)) / point.gap_m;
  } else {
    int high_axis = 0, low_axis = 0;
    const double under_high_m = (touch.high_m - local).minCoeff(&high_axis);
    const double over_low_m = (local - touch.low_m).minCoeff(&low_axis);
    point.gap_m = -std::min(under_high_m, over_low_m);
    point.normal = under_high_m <= over_low_m ? Vec3d(touch.axes.col(high_axis))
                                              : Vec3d(-touch.axes.col(low_axis));
  }
  point.gap_m -= touch.rounding_m;
  const int across = std::abs(point.normal.dot(touch.axes.col(2))) < 0.9 ? 2 : 1;
  point.tangent = point.normal.cross(touch.axes.col(across)).normalized();
  return point;
}

// From the centre of a body that turns to where it touches, along `inward`'s opposite.
Vec3d TouchLever(const Model& model, int body, const Vec3d& inward) {
  const bool turns = body != kNoBody && model.bodies[body].turns;
  return turns ? Vec3d(-RadiusOf(model.bodies[body]) * inward) : Vec3d::Zero();
}

// The velocity that the spins give the first body's surface over the other's, where they meet with
// the normal `inward`.
Vec3d SpinSlip(const Model& model, const State& state, const Touch& touch, const Vec3d& inward) {
  Vec3d slip = state.bodies[touch.body].spin_rad_s.cross(TouchLever(model, touch.body, inward));
  if (touch.other_body == kNoBody) return slip;
  return slip - state.bodies[touch.other_body].spin_rad_s.cross(
                    TouchLever(model, touch.other_body, -inward));
}

Vec3d RelativeVelocity(const Touch& touch, const State& state) {
  const Vec3d& velocity = state.bodies[touch.body].velocity;
  if (touch.other_body == kNoBody) return velocity;
  return velocity - state.bodies[touch.other_body].velocity;
}

Row TouchRow(const Touch& touch, const State& state, int mode, const TouchPoint& point) {
  Row row{.kind = RowKind::kTouch,
          .mode = mode,
          .one_sided = true,
          .gap = point.gap_m,
          .rate = point.opening_m_s,
          .bend = point.normal_rate.dot(RelativeVelocity(touch, state))};
  AddTerm(touch.body, point.normal, Vec3d::Zero(), row);
  AddTerm(touch.other_body, -point.normal, Vec3d::Zero(), row);
  return row;
}

void AppendTouchRows(const Model& model, const State& state, int mode, std::vector<Row>& rows) {
  const Touch& touch = TouchOf(model, mode);
  const TouchPoint point = TouchPointOf(model, state, mode);
  rows.push_back(TouchRow(touch, state, mode, point));
  if (state.modes[mode].sticking) {
    rows.push_back(SlipRow(model, state, mode, point, point.tangent));
    rows.push_back(SlipRow(model, state, mode, point, point.normal.cross(point.tangent)));
  } else if (touch.sliding_friction > 0) {
    const Row slip = SlipRow(model, state, mode, point, SlipDirection(point, state.modes[mode]));
    for (size_t term = 0; term < slip.terms.size(); ++term) {
      Load& push = rows.back().terms[term].push;
      push.linear -= touch.sliding_friction * slip.terms[term].gradient.linear;
      push.angular -= touch.sliding_friction * slip.terms[term].gradient.angular;
    }
  }
}

}  // namespace

TouchPoint TouchPointOf(const Model& model, const State& state, int mode) {
  const Touch& touch = TouchOf(model, mode);
  const Body& body = state.bodies[touch.body];
  const Vec3d velocity = RelativeVelocity(touch, state);
  const Vec3d& origin =
      touch.other_body == kNoBody ? touch.origin : state.bodies[touch.other_body].position;
  TouchPoint point = touch.track == kNoTrack
                         ? OnBox(touch, body.position - origin, velocity)
                         : OnTrack(model.tracks[touch.track], body, state.modes[mode].place);
  point.opening_m_s = point.normal.dot(velocity);
  point.slip_velocity =
      velocity - point.opening_m_s * point.normal + SpinSlip(model, state, touch, point.normal);
  return point;
}

Row RowOf(const Model& model, const State& state, int mode) {
  if (!IsTouch(model, mode)) return TieRow(model.ties[mode], state, mode);
  return TouchRow(TouchOf(model, mode), state, mode, TouchPointOf(model, state, mode));
}

Vec3d SlipDirection(const TouchPoint& point, const Mode& mode) {
  const Vec3d last = mode.slip_direction - point.normal * point.normal.dot(mode.slip_direction);
  // Past the stop, the force goes on smoothly, so that the integrator can find the stop.
  const double backwards_m_s = std::min(point.slip_velocity.dot(last), 0.0);
  return (point.slip_velocity + (kFaintSlipMS - 2 * backwards_m_s) * last).normalized();
}

Row SlipRow(const Model& model, const State& state, int mode, const TouchPoint& point,
            const Vec3d& direction) {
  const Touch& touch = TouchOf(model, mode);
  Row row{.kind = RowKind::kStick,
          .mode = mode,
          .rate = direction.dot(point.slip_velocity),
          .bend = direction.dot(SpinSlip(model, state, touch, point.normal_rate))};
  AddTerm(touch.body, direction, TouchLever(model, touch.body, point.normal).cross(direction), row);
  AddTerm(touch.other_body, -direction,
          -TouchLever(model, touch.other_body, -point.normal).cross(direction), row);
  return row;
}

void AppendHingeRows(const Model& model, const State& state, std::vector<Row>& rows) {
  static const Body kGround;
  for (const Hinge& hinge : model.hinges) {
    const AnchorMotion first = MotionOf(hinge.first, state);
    const AnchorMotion second = MotionOf(hinge.second, state);
    for (int axis = 0; axis < 3; ++axis) {
      const Vec3d along = Vec3d::Unit(axis);
      Row& row = rows.emplace_back(Row{.kind = RowKind::kHinge,
                                       .gap = along.dot(first.position - second.position),
                                       .rate = along.dot(first.velocity - second.velocity),
                                       .bend = along.dot(first.centripetal - second.centripetal)});
      AddTerm(hinge.first.body, along, first.lever.cross(along), row);
      AddTerm(hinge.second.body, -along, -second.lever.cross(along), row);
    }
    // The first body's axis stays square to two directions that are square to the second's.
    const Body& one = state.bodies[hinge.first.body];
    const Body& other = hinge.second.body == kNoBody ? kGround : state.bodies[hinge.second.body];
    const Vec3d axis = one.rotation * hinge.first_axis;
    const Vec3d spin_rad_s = one.spin_rad_s - other.spin_rad_s;
    const Vec3d square = hinge.second_axis.unitOrthogonal();
    for (const Vec3d& own : {square, hinge.second_axis.cross(square)}) {
      const Vec3d side = other.rotation * own;
      const Vec3d about = axis.cross(side);
      const Vec3d about_rate =
          one.spin_rad_s.cross(axis).cross(side) + axis.cross(other.spin_rad_s.cross(side));
      Row& row = rows.emplace_back(Row{.kind = RowKind::kHinge,
                                       .gap = axis.dot(side),
                                       .rate = spin_rad_s.dot(about),
                                       .bend = spin_rad_s.dot(about_rate)});
      AddTerm(hinge.first.body, Vec3d::Zero(), about, row);
      AddTerm(hinge.second.body, Vec3d::Zero(), -about, row);
    }
  }
}

void GatherActingRows(const Model& model, const State& state, std::vector<Row>& rows) {
  rows.clear();
  for (int mode = 0; mode < std::ssize(state.modes); ++mode) {
    if (!state.modes[mode].closed) continue;
    if (IsTouch(model, mode)) {
      AppendTouchRows(model, state, mode, rows);
    } else {
      rows.push_back(TieRow(model.ties[mode], state, mode));
    }
  }
  AppendHingeRows(model, state, rows);
}

double LengthOf(const Tie& tie, const State& state) {
  double length_m = 0;
  for (const Leg& leg : tie.legs) {
    length_m += (MotionOf(leg.to, state).position - MotionOf(leg.from, state).position).norm();
  }
  return length_m;
}

}  // namespace kinelab::physics
