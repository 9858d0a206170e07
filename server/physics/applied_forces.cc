#include "server/physics/applied_forces.h"

#include <cmath>
#include <numbers>

namespace kinelab::physics {
namespace {

class ForceSum {
 public:
  ForceSum(const Model& model, const State& state, std::vector<Load>& loads, LedgerRates& rates,
           std::vector<NamedForce>* named)
      : model_(model), state_(state), loads_(loads), rates_(rates), named_(named) {}

  void AddFields(int index) {
    const BodyModel& body = model_.bodies[index];
    const Body& now = state_.bodies[index];
    if (HasWeight(body) && model_.gravity_m_s2 != 0) {
      AddField(index, ForceKind::kWeight, {0, -body.mass_kg * model_.gravity_m_s2, 0});
    }
    for (const Attraction& attraction : model_.attractions) {
      if (!HasWeight(body)) break;
      AddField(index, ForceKind::kWeight,
               InverseSquare(body.mass_kg * attraction.strength_m3_s2,
                             attraction.centre - now.position));
    }
    if (body.charge_c != 0) {
      AddField(index, ForceKind::kElectric, body.charge_c * model_.electric_field_n_c);
      AddField(index, ForceKind::kMagnetic,
               body.charge_c * now.velocity.cross(model_.magnetic_field_t));
    }
    if (body.drag_kg_m != 0 || body.damping_n_s_m != 0) {
      const double speed_m_s = body.drag_kg_m != 0 ? now.velocity.norm() : 0;
      const Vec3d drag_n = -(body.drag_kg_m * speed_m_s + body.damping_n_s_m) * now.velocity;
      Add(index, ForceKind::kDrag, drag_n);
      rates_.friction_n += drag_n;
      rates_.friction_w += drag_n.dot(now.velocity);
    }
  }

  void AddPair(int first, int second) {
    const double strength = PairStrength(model_, model_.bodies[first], model_.bodies[second]);
    if (strength == 0) return;
    const Vec3d force_n =
        InverseSquare(strength, state_.bodies[first].position - state_.bodies[second].position);
    const bool charged = model_.bodies[first].charge_c != 0 && model_.bodies[second].charge_c != 0;
    const ForceKind kind = charged ? ForceKind::kElectric : ForceKind::kWeight;
    Add(first, kind, force_n);
    Add(second, kind, -force_n);
  }

  void AddSpring(const Spring& spring) {
    const AnchorMotion from = MotionOf(spring.from, state_);
    const AnchorMotion to = MotionOf(spring.to, state_);
    const Vec3d span = to.position - from.position;
    Vec3d pull_n = spring.stiffness_n_m * span;
    // A spring without length or damper needs no square root, which makes a rope much quicker.
    const bool is_linear = spring.length_m == 0 && spring.damping_n_s_m == 0;
    if (const double length_m = is_linear ? 0 : span.norm(); length_m > 0) {
      const double rate_m_s = span.dot(to.velocity - from.velocity) / length_m;
      pull_n =
          span / length_m *
          (spring.stiffness_n_m * (length_m - spring.length_m) + spring.damping_n_s_m * rate_m_s);
      rates_.heat_w += spring.damping_n_s_m * rate_m_s * rate_m_s;
    }
    AddAt(spring.from.body, from.lever, pull_n);
    AddAt(spring.to.body, to.lever, -pull_n);
  }

  void AddPush(const Push& push) {
    const double phase_rad = 2 * std::numbers::pi * push.frequency_hz * state_.time_s;
    const Vec3d force_n = push.force_n * (push.frequency_hz > 0 ? std::sin(phase_rad) : 1);
    AddField(push.body, ForceKind::kPush, force_n);
    rates_.field_w += force_n.dot(state_.bodies[push.body].velocity);
  }

  void AddElasticPull(const Pull& pull) {
    const Body& body = state_.bodies[pull.body];
    const Vec3d goal = pull.goal + pull.velocity * (state_.time_s - pull.time_s);
    // It is damped as a hand damps a force meter, or else the body would swing about the hand.
    const double damping_n_s_m = std::sqrt(pull.elastic_n_m * model_.bodies[pull.body].mass_kg);
    const Vec3d force_n =
        pull.elastic_n_m * (goal - body.position) + damping_n_s_m * (pull.velocity - body.velocity);
    Add(pull.body, ForceKind::kHand, force_n);
    rates_.hand_n += force_n;
    rates_.hand_w += force_n.dot(body.velocity);
  }

 private:
  static Vec3d InverseSquare(double strength, const Vec3d& along) {
    const double square_m2 = along.squaredNorm();
    return strength / (square_m2 * std::sqrt(square_m2)) * along;
  }

  void Add(int body, ForceKind kind, const Vec3d& force_n) {
    loads_[body].linear += force_n;
    if (named_ != nullptr && !force_n.isZero(0)) named_->push_back({body, kind, force_n});
  }

  void AddField(int body, ForceKind kind, const Vec3d& force_n) {
    Add(body, kind, force_n);
    rates_.field_n += force_n;
  }

  void AddAt(int body, const Vec3d& lever, const Vec3d& force_n) {
    if (body == kNoBody) return;
    Add(body, ForceKind::kSpring, force_n);
    if (model_.bodies[body].turns) loads_[body].angular += lever.cross(force_n);
  }

  const Model& model_;
  const State& state_;
  std::vector<Load>& loads_;
  LedgerRates& rates_;
  std::vector<NamedForce>* named_;
};

}  // namespace

double PairStrength(const Model& model, const BodyModel& first, const BodyModel& second) {
  const double masses = HasWeight(first) && HasWeight(second) ? first.mass_kg * second.mass_kg : 0;
  return model.coulomb_n_m2_c2 * first.charge_c * second.charge_c -
         model.gravitation_n_m2_kg2 * masses;
}

double TensionOf(const Spring& spring, const State& state) {
  const AnchorMotion from = MotionOf(spring.from, state);
  const AnchorMotion to = MotionOf(spring.to, state);
  const Vec3d span = to.position - from.position;
  return spring.stiffness_n_m * (span.norm() - spring.length_m) +
         spring.damping_n_s_m * span.normalized().dot(to.velocity - from.velocity);
}

void SumAppliedForces(const Model& model, const State& state, std::vector<Load>& loads,
                      LedgerRates& rates, std::vector<NamedForce>* named) {
  loads.assign(state.bodies.size(), {});
  rates = {};
  ForceSum sum(model, state, loads, rates, named);
  for (int body = 0; body < std::ssize(state.bodies); ++body) {
    sum.AddFields(body);
    for (int other = 0; other < body && HasPairForces(model); ++other) sum.AddPair(body, other);
  }
  for (const Spring& spring : model.springs) sum.AddSpring(spring);
  for (const Push& push : model.pushes) sum.AddPush(push);
  for (const Pull& pull : state.pulls) {
    if (pull.elastic_n_m > 0) sum.AddElasticPull(pull);
  }
}

}  // namespace kinelab::physics
