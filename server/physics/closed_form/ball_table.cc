#include "server/physics/closed_form/ball_table.h"

#include <algorithm>
#include <bitset>

#include "server/physics/closed_form/impact.h"
#include "server/physics/closed_form/roots.h"

namespace kinelab::physics::plane {
namespace {

// Friction can keep two sliding balls pressed together. That steady force is given as one small
// impulse this often, so that they hop apart by less than 10 µm.
constexpr double kHopS = 0.005;
// Below this, a speed that is left after an impact is rounding.
constexpr double kStillMS = 1e-13;

double Braking(const BallTable& table, const Body& ball) {
  return ball.held ? 0 : table.friction * table.gravity_m_s2;
}

Vec2d Acceleration(const BallTable& table, const Body& ball) {
  return -Braking(table, ball) * ball.velocity.normalized();
}

double TimeToStop(const BallTable& table, const Body& ball) {
  const double speed_m_s = ball.velocity.norm();
  return speed_m_s > 0 && Braking(table, ball) > 0 ? speed_m_s / Braking(table, ball) : kNever;
}

// Calls `visit` with each wall's number, its normal into the table, and the ball's gap from it.
template <typename Visit>
void ForEachWall(const BallTable& table, const Body& ball, const Visit& visit) {
  if (!table.walls) return;
  for (const int axis : {0, 1}) {
    for (const int high : {0, 1}) {
      const Vec2d normal = (1 - 2 * high) * Vec2d::Unit(axis);
      visit(2 * axis + high, normal,
            table.half_size_m[axis] - ball.radius_m + normal.dot(ball.position));
    }
  }
}

// The squared distance between two balls, less that at which they touch.
Quartic SquaredGap(const BallTable& table, const Body& ball, const Body& other) {
  const Vec2d place = ball.position - other.position;
  const Vec2d rate = ball.velocity - other.velocity;
  const Vec2d bend = (Acceleration(table, ball) - Acceleration(table, other)) / 2;
  const double reach_m = ball.radius_m + other.radius_m;
  return {place.squaredNorm() - reach_m * reach_m, 2 * place.dot(rate),
          rate.squaredNorm() + 2 * place.dot(bend), 2 * rate.dot(bend), bend.squaredNorm()};
}

std::vector<Touch> FindTouches(const BallTable& table, const State& state) {
  std::vector<Touch> touches;
  for (int index = 0; index < state.body_count; ++index) {
    const Body& ball = state.body[index];
    ForEachWall(table, ball, [&](int wall, const Vec2d& normal, double gap_m) {
      if (gap_m <= kTouchingM) touches.push_back({index, kNoBody, normal, wall});
    });
    for (int other = index + 1; other < state.body_count; ++other) {
      const Vec2d apart = ball.position - state.body[other].position;
      if (apart.norm() - ball.radius_m - state.body[other].radius_m > kTouchingM) continue;
      touches.push_back({index, other, apart.normalized(), kNoWall});
    }
  }
  return touches;
}

// Takes out of `touches` the first, and all that are joined to it through other balls.
std::vector<Touch> TakeCluster(std::vector<Touch>& touches) {
  std::bitset<kMaxBodies> balls;
  balls.set(touches.front().body);
  for (int pass = 1; pass < kMaxBodies; ++pass) {
    for (const Touch& touch : touches) {
      if (touch.other_body == kNoBody || !(balls[touch.body] || balls[touch.other_body])) continue;
      balls.set(touch.body).set(touch.other_body);
    }
  }
  std::vector<Touch> cluster;
  std::erase_if(touches, [&](const Touch& touch) {
    if (balls[touch.body]) cluster.push_back(touch);
    return balls[touch.body];
  });
  return cluster;
}

// Gives each pair that friction presses together the speed for one hop, and closes no other pair.
void HopApart(const BallTable& table, bool in_hand, std::span<Touch> cluster, State& state) {
  bool pressed = false;
  for (Touch& touch : cluster) {
    if (touch.other_body == kNoBody) continue;
    const Body& ball = state.body[touch.body];
    const Body& other = state.body[touch.other_body];
    // Less the gap's second derivative.
    const double pressing_m_s2 =
        -SquaredGap(table, ball, other)[2] / (ball.radius_m + other.radius_m);
    if (pressing_m_s2 < 1e-9) continue;
    // A hand pushes on, but a free ball that is about to stop cannot press for a whole hop.
    const double hop_s =
        in_hand ? kHopS : std::min({kHopS, TimeToStop(table, ball), TimeToStop(table, other)});
    touch.least_opening_m_s = pressing_m_s2 * hop_s / 2;
    pressed = true;
  }
  if (pressed) ResolveImpact(0, cluster, state);
}

void ResolveCluster(const BallTable& table, std::span<Touch> cluster, State& state,
                    std::vector<Contact>& contacts) {
  const State before = state;
  const bool in_hand = std::any_of(cluster.begin(), cluster.end(), [&](const Touch& touch) {
    return state.body[touch.body].held ||
           (touch.other_body != kNoBody && state.body[touch.other_body].held);
  });
  ResolveImpact(in_hand ? 0 : table.elasticity, cluster, state);
  for (Body& ball : state.bodies()) {
    if (ball.velocity.norm() < kStillMS) ball.velocity.setZero();
  }
  HopApart(table, in_hand, cluster, state);

  const bool struck = std::any_of(cluster.begin(), cluster.end(), [&](const Touch& touch) {
    return touch.OpeningSpeed(before) < -kQuietestContactMS;
  });
  bool between_balls = false;
  for (const Touch& touch : cluster) {
    if (touch.impulse_n_s == 0) continue;
    if (touch.other_body == kNoBody) state.Book(kWall, touch.impulse_n_s * touch.normal, 0);
    between_balls |= touch.other_body != kNoBody;
    const Body& ball = state.body[touch.body];
    if (!struck) continue;
    contacts.push_back({touch.body, touch.other_body, touch.wall,
                        ball.position - ball.radius_m * touch.normal, touch.impulse_n_s});
  }
  const double gain_j = KineticEnergy(state) - KineticEnergy(before);
  if (between_balls && !in_hand) {
    state.ledger.heat_j -= gain_j;
  } else {
    state.Book(in_hand ? kHand : kWall, Vec2d::Zero(), gain_j);
  }
}

}  // namespace

bool BallTable::Holds(const Body& ball) const {
  return (ball.position.cwiseAbs() - half_size_m).maxCoeff() + ball.radius_m <= 1e-6;
}

State BallTable::Coast(const State& state, double duration_s) const {
  State later = state;
  for (Body& ball : later.bodies()) {
    const double stop_s = TimeToStop(*this, ball);
    const double moving_s = std::min(duration_s, stop_s);
    const Vec2d acceleration = Acceleration(*this, ball);
    const Vec2d way = (ball.velocity + acceleration * (moving_s / 2)) * moving_s;
    const Vec2d force = ball.mass_kg * acceleration;
    later.Book(kFriction, force * moving_s, force.dot(way));
    ball.position += way;
    ball.velocity += acceleration * moving_s;
    if (duration_s >= stop_s) ball.velocity.setZero();
  }
  return later;
}

double BallTable::TimeToEvent(const State& state) const {
  double time_s = kNever;
  for (const Body& ball : state.bodies()) time_s = std::min(time_s, TimeToStop(*this, ball));
  for (const Body& ball : state.bodies()) {
    const Vec2d bend = Acceleration(*this, ball) / 2;
    ForEachWall(*this, ball, [&](int, const Vec2d& normal, double gap_m) {
      const Quartic gap = {gap_m, normal.dot(ball.velocity), normal.dot(bend)};
      time_s = std::min(time_s, TimeToClose(gap, time_s));
    });
  }
  for (int index = 0; index < state.body_count; ++index) {
    for (int other = index + 1; other < state.body_count; ++other) {
      const Quartic gap = SquaredGap(*this, state.body[index], state.body[other]);
      time_s = std::min(time_s, TimeToClose(gap, time_s));
    }
  }
  return time_s;
}

std::vector<Contact> BallTable::Resolve(State& state) const {
  std::vector<Contact> contacts;
  for (std::vector<Touch> touches = FindTouches(*this, state); !touches.empty();) {
    std::vector<Touch> cluster = TakeCluster(touches);
    ResolveCluster(*this, cluster, state, contacts);
  }
  return contacts;
}

}  // namespace kinelab::physics::plane
