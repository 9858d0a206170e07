#pragma once

// The few bodies of an apparatus that has a closed form, seen from above: x is to the students'
// right, and y is away from them, which is -z in three dimensions.

#include <Eigen/Core>
#include <array>
#include <span>

#include "server/physics/state.h"

namespace kinelab::physics::plane {

using Vec2d = Eigen::Vector2d;

inline constexpr int kMaxBodies = 4;

inline Vec2d FromAbove(const Vec3d& vector) { return {vector.x(), -vector.z()}; }

struct Body {
  double mass_kg = 1;
  double radius_m = 0;  // Two bodies touch when their centres are the sum of these apart.
  Vec2d position = Vec2d::Zero();
  Vec2d velocity = Vec2d::Zero();
  bool held = false;     // In a hand, which sets its velocity at every tick.
  bool resting = false;  // Pressed against a wall, and still.
};

struct State {
  int body_count = 0;
  std::array<Body, kMaxBodies> body;
  Ledger ledger;

  std::span<Body> bodies() { return {body.data(), static_cast<size_t>(body_count)}; }
  std::span<const Body> bodies() const { return {body.data(), static_cast<size_t>(body_count)}; }
  void Book(Source source, const Vec2d& impulse, double work_j) {
    ledger.Book(source, {impulse.x(), 0, -impulse.y()}, work_j);
  }
};

// The walls are numbered left, right, front and back. A track has the first two, as its ends.
inline constexpr int kWallCount = 4;
inline constexpr int kNoWall = -1;

// A body striking another, or a wall.
struct Contact {
  int body = kNoBody;
  int other_body = kNoBody;
  int wall = kNoWall;
  Vec2d point = Vec2d::Zero();
  double impulse_n_s = 0;
};

// Things are touching when they are closer than this.
inline constexpr double kTouchingM = 1e-9;

Vec2d Momentum(const State& state);
double KineticEnergy(const State& state);

}  // namespace kinelab::physics::plane
