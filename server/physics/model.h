#pragma once

// An apparatus: what never changes while it runs. state.h has what does.

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "server/physics/basics.h"
#include "server/physics/track.h"

namespace kinelab::physics {

enum class Shape : uint8_t {
  kPoint,
  kSphere,
  kBox,
  kCylinder,  // Its axis is its own Y, as is a hoop's.
  kHoop,
  // A pulley that has mass. It is no body in space: its x is how far its rim has run, and its mass
  // is its moment of inertia over the square of its radius.
  kWheel,
};

struct BodyModel {
  std::string name;
  double mass_kg = 1;
  Shape shape = Shape::kPoint;
  Vec3d size_m = Vec3d::Zero();        // The whole extent along its own axes.
  Quatd rotation = Quatd::Identity();  // At the start, and for good unless it turns.
  bool turns = false;
  bool keeps_axis = false;  // It turns about its own Y alone, as a wheel that runs straight.
  // Projects onto the line or plane that a guide keeps it in.
  Mat3d freedom = Mat3d::Identity();
  bool stays = false;  // It is on a stand: only a hand moves it, and it has no weight.
  double charge_c = 0;
  double drag_kg_m = 0;      // The air's force is this times the square of the speed.
  double damping_n_s_m = 0;  // And this times the speed, as on a bead of a rope.
};

// A point on a body, in the body's own axes from its centre, or without a body a fixed point.
struct Anchor {
  int body = kNoBody;
  Vec3d point = Vec3d::Zero();
};

struct Spring {
  Anchor from;
  Anchor to;
  double length_m = 0;  // When it is relaxed.
  double stiffness_n_m = 0;
  double damping_n_s_m = 0;
};

// A straight stretch of a rod or a string.
struct Leg {
  Anchor from;
  Anchor to;
};

// A rod, or a string with one tension: all of it, or the part between two pulleys that have mass.
struct Tie {
  std::vector<Leg> legs;
  double length_m = 0;  // Of all legs together.
  bool is_rod = false;
  // The wheels that pay it out at its start, and take it in at its end.
  int from_wheel = kNoBody;
  int to_wheel = kNoBody;
};

// Joins two points, and leaves one turn free. Each axis is in the space of its anchor.
struct Hinge {
  Anchor first;
  Anchor second;
  Vec3d first_axis = Vec3d::UnitZ();
  Vec3d second_axis = Vec3d::UnitZ();
};

inline constexpr int kNoTrack = -1;

// One thing that a body can touch. Unless that is a track, the body's centre keeps `rounding_m`
// away from a box, which stands still or moves with the other body. A sphere is a box without
// extent.
struct Touch {
  int body = kNoBody;
  int other_body = kNoBody;
  int track = kNoTrack;
  std::string surface;  // The name of what it touches, if that is no body.
  Vec3d origin = Vec3d::Zero();
  Mat3d axes = Mat3d::Identity();
  Vec3d low_m = Vec3d::Zero();  // The box along `axes`, from its origin. It may be endless.
  Vec3d high_m = Vec3d::Zero();
  double rounding_m = 0;
  double sliding_friction = 0;
  double static_friction = 0;
  double bounce = 0;  // The coefficient of restitution.
};

// A steady force on a body, or with a frequency that force times sin(2π f t).
struct Push {
  int body = kNoBody;
  Vec3d force_n = Vec3d::Zero();
  double frequency_hz = 0;
};

// A fixed mass that draws every body towards it, by the inverse square of the distance.
struct Attraction {
  Vec3d centre = Vec3d::Zero();
  double strength_m3_s2 = 0;  // G times its mass.
};

struct ClosedForm;

struct Model {
  std::vector<BodyModel> bodies;
  std::vector<Spring> springs;
  std::vector<Tie> ties;
  std::vector<Hinge> hinges;
  std::vector<Track> tracks;
  std::vector<Touch> touches;
  std::vector<Push> pushes;
  std::vector<Attraction> attractions;

  double gravity_m_s2 = 0;  // Along -Y.
  Vec3d electric_field_n_c = Vec3d::Zero();
  Vec3d magnetic_field_t = Vec3d::Zero();
  // Between every two bodies: Coulomb's constant, and Newton's. With 0 they do not feel each other.
  double coulomb_n_m2_c2 = 0;
  double gravitation_n_m2_kg2 = 0;

  // The error that one step of the integration may make, as a share of the fastest speed.
  double tolerance = 1e-12;
  // Present if the motion need not be integrated. closed_form/recognise.h finds it.
  std::shared_ptr<const ClosedForm> closed_form;
};

// The moments of inertia about the body's own axes, of a uniform solid or a thin hoop.
Vec3d InertiaOf(const BodyModel& body);
// From the centre to where a round body touches.
inline double RadiusOf(const BodyModel& body) { return body.size_m.x() / 2; }

// A solid slab: a ramp, a wall or a floor. Its top face is level with its origin along its own Y.
struct Surface {
  std::string name;
  Vec3d origin = Vec3d::Zero();
  Quatd rotation = Quatd::Identity();
  Vec3d size_m = Vec3d::Constant(kNever);
  double sliding_friction = 0;
  double static_friction = 0;
  double bounce = 0;
};

// A box touches with the extent that it has at the start, and every other body as a sphere.
Touch TouchOfSurface(const Model& model, int body, const Surface& surface);
// The two are smooth, and do not bounce until the caller says so.
Touch TouchOfBodies(const Model& model, int body, int other_body);

}  // namespace kinelab::physics
