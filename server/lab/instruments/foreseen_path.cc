#include "server/lab/instruments/foreseen_path.h"

#include <algorithm>
#include <cmath>

#include "server/lab/instruments/target.h"

namespace kinelab::lab {
namespace {

constexpr double kForeseenStepS = 0.02;
constexpr int kMostForeseenSteps = 1000;
constexpr double kWorkOfForeseeing = 4e6;
// A path that is shorter than this is that of a body at rest.
constexpr double kShortestPathM = 0.005;

Waypoint BetweenWaypoints(const Waypoint& from, const Waypoint& to, double share) {
  const Vec3d direction = from.direction + share * (to.direction - from.direction);
  return {from.place + share * (to.place - from.place),
          direction.norm() > 1e-6 ? direction.normalized() : from.direction,
          std::lerp(from.speed_m_s, to.speed_m_s, share)};
}

double LengthOfPath(const std::vector<Waypoint>& waypoints) {
  double length_m = 0;
  for (size_t index = 1; index < waypoints.size(); ++index) {
    length_m += (waypoints[index].place - waypoints[index - 1].place).norm();
  }
  return length_m;
}

// The first straight link that ends on the body, or null.
const Link* LinkOn(const Apparatus& apparatus, int body) {
  const auto found = std::ranges::find_if(apparatus.links, [body](const Link& link) {
    return link.is_present() && link.legs.size() == 1 &&
           (link.legs[0].from.body == body || link.legs[0].to.body == body);
  });
  return found == apparatus.links.end() ? nullptr : &*found;
}

}  // namespace

Waypoint ForeseenPath::At(double share) const {
  double left_m = share * LengthOfPath(waypoints);
  for (size_t index = 1; index < waypoints.size(); ++index) {
    const double step_m = (waypoints[index].place - waypoints[index - 1].place).norm();
    if (left_m < step_m)
      return BetweenWaypoints(waypoints[index - 1], waypoints[index], left_m / step_m);
    left_m -= step_m;
  }
  return waypoints.back();
}

Waypoint ForeseenPath::NearestTo(const Vec3d& point) const {
  Waypoint nearest = waypoints.front();
  for (size_t index = 1; index < waypoints.size(); ++index) {
    const Waypoint& from = waypoints[index - 1];
    const Vec3d step = waypoints[index].place - from.place;
    const double share = step.dot(point - from.place) / (step.squaredNorm() + 1e-18);
    const Waypoint near = BetweenWaypoints(from, waypoints[index], std::clamp(share, 0.0, 1.0));
    if ((near.place - point).squaredNorm() < (nearest.place - point).squaredNorm()) nearest = near;
  }
  return nearest;
}

Waypoint ForeseenPath::Fastest() const {
  const auto [slowest, fastest] = std::ranges::minmax_element(waypoints, {}, &Waypoint::speed_m_s);
  if (slowest->speed_m_s >= 0.95 * fastest->speed_m_s || fastest == waypoints.begin() ||
      fastest + 1 == waypoints.end()) {
    return At(0.5);
  }
  // The top of the parabola through it and its neighbours lies between two waypoints.
  const double before = (fastest - 1)->speed_m_s;
  const double after = (fastest + 1)->speed_m_s;
  const double shift = (after - before) / (2 * (2 * fastest->speed_m_s - before - after) + 1e-18);
  return BetweenWaypoints(*fastest, shift < 0 ? *(fastest - 1) : *(fastest + 1), std::abs(shift));
}

ForeseenPath ForeseePath(const Bench& bench, int body) {
  const Apparatus& apparatus = bench.apparatus();
  const physics::Model& model = apparatus.model;
  Timeline run(bench.run().shared_experiment(), bench.run().now().apparatus);
  const Waypoint start{PlaceOfBody(run.now(), body), FirstDirection(apparatus, body),
                       run.now().bodies[body].velocity.norm()};
  ForeseenPath path{{start}};
  double farthest_m = 0;
  int struck = kNoBody;
  for (int step = 1; step <= kMostForeseenSteps && run.work() < kWorkOfForeseeing; ++step) {
    bool is_struck = false;
    for (const TimedContact& timed :
         run.MoveTo(step * kForeseenStepS, kWorkOfForeseeing - run.work())) {
      const physics::Contact& contact = timed.contact;
      if (contact.body != body && contact.other_body != body) continue;
      is_struck = true;
      struck = contact.body == body ? contact.other_body : contact.body;
    }
    const Vec3d place = PlaceOfBody(run.now(), body);
    const Vec3d& velocity = run.now().bodies[body].velocity;
    const Vec3 drawn = place.cast<float>();
    if (is_struck || velocity.norm() < 1e-9 || apparatus.bounds.Clamp(drawn) != drawn) break;
    const double away_m = (place - start.place).norm();
    farthest_m = std::max(farthest_m, away_m);
    const bool has_turned = velocity.dot(path.waypoints.back().direction) < 0;
    path.repeats = has_turned || away_m < 0.2 * farthest_m;
    if (path.repeats) break;
    path.waypoints.push_back({place, velocity.normalized(), velocity.norm()});
  }
  const bool is_tethered = LinkOn(apparatus, body) != nullptr || !model.attractions.empty();
  path.repeats = path.repeats || is_tethered;
  if (struck != kNoBody && !path.repeats && run.now().bodies[struck].velocity.norm() > 1e-6) {
    const Vec3d way = run.now().bodies[struck].velocity.normalized();
    path.beyond_struck_body = {PlaceOfBody(run.now(), struck) + 0.3 * way, way};
  }
  if (LengthOfPath(path.waypoints) >= kShortestPathM) return path;
  // What is tied swings about where it rests, and anything else is sent off from there.
  const Vec3d from = start.place - (is_tethered ? 0.15 : 0) * start.direction;
  const Vec3d to = start.place + (is_tethered ? 0.15 : 0.8) * start.direction;
  path.waypoints = {{from, start.direction}, {to, start.direction}};
  return path;
}

Vec3d FirstDirection(const Apparatus& apparatus, int body) {
  const physics::Model& model = apparatus.model;
  physics::State start = apparatus.start;
  Settle(model, start);
  if (start.bodies[body].velocity.norm() > 1e-6) return start.bodies[body].velocity.normalized();
  const Vec3d acceleration = ForcesIn(model, start).accelerations[body].linear;
  if (acceleration.norm() > 1e-6) return acceleration.normalized();
  for (size_t index = 0; index < model.touches.size(); ++index) {
    const physics::Touch& touch = model.touches[index];
    const size_t mode = model.ties.size() + index;  // A closed form has no modes.
    if (touch.body != body || mode >= start.modes.size() || !start.modes[mode].closed) continue;
    const Vec3d normal = touch.axes.col(1);
    const Vec3d downhill = normal * normal.y() - Vec3d::UnitY();
    if (downhill.norm() > 1e-6) return downhill.normalized();
  }
  if (const Link* link = LinkOn(apparatus, body); link != nullptr && link->spring != kNoPart) {
    const Vec3d along =
        MotionOf(link->legs[0].to, start).position - MotionOf(link->legs[0].from, start).position;
    if (along.norm() > 1e-6) return along.normalized();
  }
  return model.bodies[body].freedom(0, 0) > 0 ? Vec3d::UnitX() : Vec3d(0, -1, 0);
}

}  // namespace kinelab::lab
