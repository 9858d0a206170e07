#pragma once

// The forces that follow from where the bodies are and how they move. Those of ties, hinges and
// touches follow from these in turn: see dynamics.h.

#include <cstdint>
#include <vector>

#include "server/physics/state.h"

namespace kinelab::physics {

enum class ForceKind : uint8_t {
  kWeight,
  kSpring,
  kTension,
  kNormal,
  kFriction,
  kDrag,
  kPush,
  kElectric,
  kMagnetic,
  kHand,
  kSupport,  // Of a hinge, a guide or a stand.
};

// One arrow of a free-body diagram.
struct NamedForce {
  int body;
  ForceKind kind;
  Vec3d force_n;
};

// A force and a torque about the centre, or the accelerations that they cause.
struct Load {
  Vec3d linear = Vec3d::Zero();
  Vec3d angular = Vec3d::Zero();
};

// What the forces add to the ledger in each second. The walls' impulse is whatever is left over.
struct LedgerRates {
  Vec3d hand_n = Vec3d::Zero();
  Vec3d friction_n = Vec3d::Zero();
  Vec3d field_n = Vec3d::Zero();
  double hand_w = 0;
  double friction_w = 0;
  double field_w = 0;
  double heat_w = 0;
};

inline bool HasWeight(const BodyModel& body) { return body.shape != Shape::kWheel && !body.stays; }

inline bool HasPairForces(const Model& model) {
  return model.coulomb_n_m2_c2 != 0 || model.gravitation_n_m2_kg2 != 0;
}

// The force with which two bodies repel each other, times the square of their distance.
double PairStrength(const Model& model, const BodyModel& first, const BodyModel& second);

// The pull of a spring on its ends. It is negative while the spring pushes.
double TensionOf(const Spring& spring, const State& state);

// Sets each body's load, and `rates`. If `named` is not null, each force is appended to it.
void SumAppliedForces(const Model& model, const State& state, std::vector<Load>& loads,
                      LedgerRates& rates, std::vector<NamedForce>* named);

}  // namespace kinelab::physics
