#pragma once

// An apparatus at one moment. With its model, this decides all that follows, to the last bit.

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "server/physics/model.h"

namespace kinelab::physics {

struct Body {
  Vec3d position = Vec3d::Zero();  // Of its centre of mass.
  Vec3d velocity = Vec3d::Zero();
  Quatd rotation = Quatd::Identity();
  Vec3d spin_rad_s = Vec3d::Zero();  // Along the axes of space, not its own.
  bool held = false;                 // A hand carries it.
  bool resting = false;              // In a closed form: pressed against a wall, and still.
};

// How a tie or a touch acts until the next event.
struct Mode {
  bool closed = false;  // The string is taut, or the two things press on each other.
  bool sticking = false;
  Vec3d slip_direction = Vec3d::Zero();  // Unit, while they slide.
  double place = 0;                      // On a track: where the cart was last nearest.
};

// A hand at work on a body. Its goal moves on steadily from where it is at `time_s`.
struct Pull {
  int body = kNoBody;
  double time_s = 0;
  Vec3d goal = Vec3d::Zero();
  Vec3d velocity = Vec3d::Zero();
  bool turns = false;  // The body is to take `rotation` too.
  Quatd rotation = Quatd::Identity();
  Vec3d spin_rad_s = Vec3d::Zero();
  // Above 0, the hand does not carry the body, but draws it through a spring without length.
  double elastic_n_m = 0;
};

// What acts on the apparatus from outside. A wall is anything fixed, such as a pivot. Friction
// includes the air. A setting acts by changing a mass, say. Fields include gravity and pushes, and
// their work is only that of pushes, since the rest is potential energy.
enum Source : int { kHand, kWall, kFriction, kSetting, kField };
inline constexpr int kSourceCount = 5;

// The accounts since the run began. At every moment
//   momentum = first momentum + Impulse(), and energy + heat_j = first energy + Work().
struct Ledger {
  std::array<Vec3d, kSourceCount> impulse_n_s = {Vec3d::Zero(), Vec3d::Zero(), Vec3d::Zero(),
                                                 Vec3d::Zero(), Vec3d::Zero()};
  std::array<double, kSourceCount> work_j = {};
  double heat_j = 0;  // Lost within the apparatus: in collisions between bodies, and in dampers.

  void Book(Source source, const Vec3d& impulse, double work);
  Vec3d Impulse() const;
  double Work() const;
};

// Why time cannot go on.
enum class Halt : uint8_t {
  kNone,
  kTooMuchWork,  // The apparatus is too stiff or too big to be followed in real time.
  kRanAway,      // Something is too far off or too fast for the numbers.
};

struct State {
  double time_s = 0;  // Since the run began.
  std::vector<Body> bodies;
  std::vector<Mode> modes;  // One for each tie, and then one for each touch.
  std::vector<Pull> pulls;
  Ledger ledger;
  double next_step_s = 0;  // What the integrator tries first. At 0 it makes a guess.
  // Work beyond what the run is allowed, in the units of path.h. Too much of it halts the run.
  double work_owed = 0;
  Halt halt = Halt::kNone;
};

// A body striking another, or a surface.
struct Contact {
  int body = kNoBody;
  int other_body = kNoBody;
  std::string surface;  // Its name, if there is no other body.
  Vec3d point = Vec3d::Zero();
  double impulse_n_s = 0;
};

// A contact that closes more slowly is leaning, not striking, and is not reported.
inline constexpr double kQuietestContactMS = 0.005;

// Where an anchor is in space, and how it moves.
struct AnchorMotion {
  Vec3d position;
  Vec3d velocity = Vec3d::Zero();
  Vec3d lever = Vec3d::Zero();        // From its body's centre.
  Vec3d centripetal = Vec3d::Zero();  // The acceleration that the body's spin alone gives it.
};

inline AnchorMotion MotionOf(const Anchor& anchor, const State& state) {
  if (anchor.body == kNoBody) return {anchor.point};
  const Body& body = state.bodies[anchor.body];
  if (anchor.point.isZero(0)) return {body.position, body.velocity};
  const Vec3d lever = body.rotation * anchor.point;
  const Vec3d round = body.spin_rad_s.cross(lever);
  return {body.position + lever, body.velocity + round, lever, body.spin_rad_s.cross(round)};
}

// The moment of inertia along the axes of space.
Mat3d InertiaInSpace(const BodyModel& model, const Body& body);

Vec3d Momentum(const Model& model, const State& state);
Vec3d CentreOfMass(const Model& model, const State& state);
double KineticEnergy(const Model& model, const State& state);
// Gravity's is 0 at y = 0, and that of an inverse-square force is 0 far away.
double PotentialEnergy(const Model& model, const State& state);
double SpringEnergy(const Model& model, const State& state);
double Energy(const Model& model, const State& state);

}  // namespace kinelab::physics
