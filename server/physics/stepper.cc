#include "server/physics/stepper.h"

#include <algorithm>
#include <boost/numeric/odeint/stepper/runge_kutta_fehlberg78.hpp>
#include <cmath>

// The numbers that are integrated are, for each body, its position and velocity, and if it turns,
// its rotation and spin. After them come the ledger's gains during the step.

namespace kinelab::physics {
namespace {

constexpr size_t kLedgerNumbers = 13;
// Speeds count as no less than this when the error is judged, or rest would need endless steps.
constexpr double kSlowestJudgedMS = 1e-2;

template <typename Vector>
void Put(const Vector& vector, double*& place) {
  for (Eigen::Index index = 0; index < vector.size(); ++index) *place++ = vector[index];
}

Vec3d TakeVector(const double*& place) {
  place += 3;
  return Vec3d::Map(place - 3);
}

}  // namespace

struct Stepper::Method {
  boost::numeric::odeint::runge_kutta_fehlberg78<Numbers> fehlberg;
};

Stepper::Stepper(const Model& model)
    : model_(model), dynamics_(model), method_(std::make_unique<Method>()) {
  size_t count = kLedgerNumbers;
  for (const BodyModel& body : model.bodies) count += body.turns ? 13 : 6;
  numbers_.resize(count);
  errors_.resize(count);
}

Stepper::~Stepper() = default;

double FastestSpeed(const State& state) {
  double square = 0;
  for (const Body& body : state.bodies) square = std::max(square, body.velocity.squaredNorm());
  return std::sqrt(square);
}

double Stepper::Step(const State& from, double step_s, State& to) {
  to = from;
  Pack(from, numbers_);
  const auto system = [&](const Numbers& numbers, Numbers& rates, double elapsed_s) {
    Unpack(numbers, to);
    to.time_s = from.time_s + elapsed_s;
    dynamics_.Evaluate(to);
    PackRates(to, rates);
  };
  method_->fehlberg.do_step(system, numbers_, 0.0, step_s, errors_);
  Unpack(numbers_, to);
  to.time_s = from.time_s + step_s;
  Book(from, to);
  own_work_ += 500.0 + 60.0 * numbers_.size();

  double worst = 0, sum = 0;
  for (size_t index = 0; index + kLedgerNumbers < errors_.size(); ++index) {
    worst = std::max(worst, std::abs(errors_[index]));
    sum += numbers_[index];
  }
  if (!std::isfinite(sum)) return NAN;
  double speed = std::max({kSlowestJudgedMS, FastestSpeed(from), FastestSpeed(to)});
  for (const Body& body : to.bodies) speed = std::max(speed, body.spin_rad_s.norm());
  return worst / (model_.tolerance * speed);
}

void Stepper::Pack(const State& state, Numbers& numbers) const {
  double* place = numbers.data();
  for (size_t index = 0; index < state.bodies.size(); ++index) {
    const Body& body = state.bodies[index];
    Put(body.position, place);
    Put(body.velocity, place);
    if (!model_.bodies[index].turns) continue;
    Put(body.rotation.coeffs(), place);
    Put(body.spin_rad_s, place);
  }
  std::fill_n(place, kLedgerNumbers, 0);
}

void Stepper::Unpack(const Numbers& numbers, State& state) const {
  const double* place = numbers.data();
  for (size_t index = 0; index < state.bodies.size(); ++index) {
    Body& body = state.bodies[index];
    body.position = TakeVector(place);
    body.velocity = TakeVector(place);
    if (!model_.bodies[index].turns) continue;
    body.rotation = Quatd(place).normalized();
    place += 4;
    body.spin_rad_s = TakeVector(place);
  }
}

void Stepper::PackRates(const State& state, Numbers& rates) const {
  double* place = rates.data();
  for (size_t index = 0; index < state.bodies.size(); ++index) {
    const Body& body = state.bodies[index];
    Put(body.velocity, place);
    Put(dynamics_.accelerations()[index].linear, place);
    if (!model_.bodies[index].turns) continue;
    const Vec3d half = body.spin_rad_s / 2;
    Put((Quatd(0, half.x(), half.y(), half.z()) * body.rotation).coeffs(), place);
    Put(dynamics_.accelerations()[index].angular, place);
  }
  const LedgerRates& ledger = dynamics_.rates();
  for (const Vec3d& force_n : {ledger.hand_n, ledger.friction_n, ledger.field_n}) {
    Put(force_n, place);
  }
  Put(Eigen::Vector4d(ledger.hand_w, ledger.friction_w, ledger.field_w, ledger.heat_w), place);
}

void Stepper::Book(const State& from, State& to) const {
  const double* impulses = &numbers_[numbers_.size() - kLedgerNumbers];
  const double* works = impulses + 9;
  Vec3d unexplained = Momentum(model_, to) - Momentum(model_, from);
  for (const Source source : {kHand, kFriction, kField}) {
    const Vec3d impulse = TakeVector(impulses);
    to.ledger.Book(source, impulse, *works++);
    unexplained -= impulse;
  }
  to.ledger.heat_j += *works;
  to.ledger.Book(kWall, unexplained, 0);
}

}  // namespace kinelab::physics
