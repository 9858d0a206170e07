#include "server/physics/closed_form/closed_path.h"

#include <algorithm>

#include "server/physics/closed_form/roots.h"

namespace kinelab::physics {
namespace {

using plane::Vec2d;

// Heights stay as they are.
void SetFromAbove(const Vec2d& flat, Vec3d& vector) {
  vector.x() = flat.x();
  vector.z() = -flat.y();
}

void TakeBack(const plane::State& flat, State& state) {
  for (int index = 0; index < flat.body_count; ++index) {
    SetFromAbove(flat.body[index].position, state.bodies[index].position);
    SetFromAbove(flat.body[index].velocity, state.bodies[index].velocity);
    state.bodies[index].resting = flat.body[index].resting;
  }
  state.ledger = flat.ledger;
}

class Coasting : public Path {
 public:
  Coasting(const Model& model, const State& start)
      : model_(model), start_(start), flat_(FromAbove(model, start)) {}

  double Extend(double, double) override {
    if (!duration_s_) {
      duration_s_ = std::visit([&](const auto& laws) { return laws.TimeToEvent(flat_); },
                               model_.closed_form->laws);
    }
    return *duration_s_;
  }

  std::optional<double> duration_s() const override { return duration_s_; }

  State At(double elapsed_s) override {
    State state = start_;
    state.time_s += elapsed_s;
    TakeBack(std::visit([&](const auto& laws) { return laws.Coast(flat_, elapsed_s); },
                        model_.closed_form->laws),
             state);
    return state;
  }

  Outcome End() override {
    Outcome outcome{At(Extend(kNever, kNever))};
    outcome.contacts = ResolveClosedForm(model_, outcome.state);
    return outcome;
  }

  double work() const override { return 0; }

 private:
  const Model& model_;
  State start_;
  plane::State flat_;
  std::optional<double> duration_s_;
};

// How much of `way` a body can go before it meets another.
double ClearShare(const plane::Body& body, const Vec2d& way, const plane::Body& other) {
  constexpr double kMarginM = 1e-6;
  const Vec2d apart = body.position - other.position;
  const double reach_m = body.radius_m + other.radius_m + kMarginM;
  const plane::Quartic gap = {apart.squaredNorm() - reach_m * reach_m, 2 * apart.dot(way),
                              way.squaredNorm()};
  return std::min(plane::TimeToClose(gap, 1), 1.0);
}

}  // namespace

plane::State FromAbove(const Model& model, const State& state) {
  plane::State flat{.body_count = static_cast<int>(state.bodies.size()), .ledger = state.ledger};
  for (int index = 0; index < flat.body_count; ++index) {
    const Body& body = state.bodies[index];
    flat.body[index] = {model.bodies[index].mass_kg,
                        RadiusOf(model.bodies[index]),
                        plane::FromAbove(body.position),
                        plane::FromAbove(body.velocity),
                        body.held,
                        body.resting};
  }
  return flat;
}

std::unique_ptr<Path> ClosedPath(const Model& model, const State& start) {
  return std::make_unique<Coasting>(model, start);
}

std::vector<Contact> ResolveClosedForm(const Model& model, State& state) {
  plane::State flat = FromAbove(model, state);
  std::vector<Contact> contacts;
  for (const plane::Contact& each :
       std::visit([&](const auto& laws) { return laws.Resolve(flat); }, model.closed_form->laws)) {
    Contact& contact = contacts.emplace_back(Contact{
        each.body, each.other_body, "", state.bodies[each.body].position, each.impulse_n_s});
    if (each.wall != plane::kNoWall) contact.surface = model.closed_form->wall_names[each.wall];
    SetFromAbove(each.point, contact.point);
  }
  TakeBack(flat, state);
  // The integrator may have had the apparatus for a while, and leaves rounding in the third axis.
  for (Body& body : state.bodies) body.velocity.y() = 0;
  state.modes.clear();
  return contacts;
}

void SteerClosedForm(const Model& model, std::span<const Pull> pulls, double step_s, bool paused,
                     State& state) {
  plane::State flat = FromAbove(model, state);
  // Where the bodies will be. Nothing else can keep two held blocks apart, or any while paused.
  plane::State planned = flat;
  for (const Pull& pull : pulls) {
    plane::Body& body = planned.body[pull.body];
    Vec2d way = plane::FromAbove(model.bodies[pull.body].freedom *
                                 (pull.goal - state.bodies[pull.body].position));
    for (const plane::Body& other : planned.bodies()) {
      if (&other != &body && (paused || other.held)) way *= ClearShare(body, way, other);
    }
    body.position += way;
    if (paused) flat.body[pull.body].position = body.position;
    flat.body[pull.body].velocity = paused ? Vec2d::Zero() : Vec2d(way / step_s);
  }
  TakeBack(flat, state);
}

void BringBallsBack(const Model& model, State& state) {
  const auto* table = std::get_if<plane::BallTable>(&model.closed_form->laws);
  if (table == nullptr || !table->walls) return;
  plane::State flat = FromAbove(model, state);
  for (plane::Body& ball : flat.bodies()) {
    if (table->Holds(ball)) continue;
    const auto in_the_way = [&](const plane::Body& other) {
      return &other != &ball &&
             (other.position - ball.position).norm() < 1.05 * (ball.radius_m + other.radius_m);
    };
    const double side = ball.position.x() < 0 ? -1 : 1;
    ball.position.x() = side * (table->half_size_m.x() - 2 * ball.radius_m);
    if (std::abs(ball.position.y()) + ball.radius_m > table->half_size_m.y()) ball.position.y() = 0;
    while (std::ranges::any_of(flat.bodies(), in_the_way)) {
      ball.position.x() -= side * ball.radius_m;
    }
  }
  TakeBack(flat, state);
}

}  // namespace kinelab::physics
