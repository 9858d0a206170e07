#include "server/physics/motion.h"

#include <algorithm>

#include "server/physics/closed_form/closed_path.h"
#include "server/physics/events.h"
#include "server/physics/integrated_path.h"

namespace kinelab::physics {
namespace {

// A hand that goes where its body cannot follow pulls as if it had gone this share of the way. So
// a string tightens as it is pulled, by a force like a finger's.
constexpr double kOverreachShare = 0.05;

bool HasElasticPull(std::span<const Pull> pulls) {
  return std::ranges::any_of(pulls, [](const Pull& pull) { return pull.elastic_n_m > 0; });
}

bool IsFinite(const State& state) {
  return std::ranges::all_of(state.bodies, [](const Body& body) {
    return body.position.allFinite() && body.velocity.allFinite() &&
           body.rotation.coeffs().allFinite() && body.spin_rad_s.allFinite();
  });
}

// The state with each carried body as near to its goal as the apparatus lets it be.
State Reached(const Model& model, std::span<const Pull> pulls, const State& state) {
  // In short stages, a body is neither moved through a thin wall nor to the far side of a pivot.
  constexpr int kStages = 4;
  State reached = state;
  for (int stage = kStages; stage > 0; --stage) {
    for (const Pull& pull : pulls) {
      if (pull.elastic_n_m > 0) continue;
      Body& body = reached.bodies[pull.body];
      body.position += model.bodies[pull.body].freedom *
                       (pull.goal - state.bodies[pull.body].position) / kStages;
      if (pull.turns) body.rotation = pull.rotation;
    }
    reached.work_owed += Untangle(model, reached);
  }
  return IsFinite(reached) ? reached : state;
}

}  // namespace

bool IsInClosedForm(const Model& model, const State& state) {
  return model.closed_form != nullptr && state.pulls.empty() && state.halt == Halt::kNone;
}

void Settle(const Model& model, State& state) {
  for (size_t index = 0; index < state.bodies.size(); ++index) {
    Body& body = state.bodies[index];
    const BodyModel& own = model.bodies[index];
    if (own.stays && !body.held) body.velocity.setZero();
    if (!own.freedom.isIdentity(0)) body.velocity = own.freedom * body.velocity;
  }
  if (IsInClosedForm(model, state)) {
    ResolveClosedForm(model, state);
    return;
  }
  const State before = state;
  ResolveEvent(model, state);
  if (IsFinite(state)) return;
  state = before;
  state.halt = Halt::kRanAway;
}

std::unique_ptr<Path> PathFrom(const Model& model, const State& start) {
  return IsInClosedForm(model, start) ? ClosedPath(model, start) : IntegratedPath(model, start);
}

Forces ForcesIn(const Model& model, const State& state) {
  const State* moded = &state;
  State copy;
  if (state.modes.size() != model.ties.size() + model.touches.size()) {
    // A closed form keeps no modes, and its hands move bodies steadily.
    copy = state;
    for (int body = 0; body < std::ssize(copy.bodies); ++body) {
      if (!copy.bodies[body].held) continue;
      copy.pulls.push_back(
          {body, copy.time_s, copy.bodies[body].position, copy.bodies[body].velocity});
    }
    ResolveEvent(model, copy);
    moded = &copy;
  }
  Forces forces;
  Dynamics dynamics(model);
  dynamics.Evaluate(*moded, &forces.named);
  forces.accelerations.assign(dynamics.accelerations().begin(), dynamics.accelerations().end());
  forces.tensions_n.resize(model.ties.size());
  for (int row = 0; row < std::ssize(dynamics.rows()); ++row) {
    const Row& each = dynamics.rows()[row];
    if (each.kind == RowKind::kTie) forces.tensions_n[each.mode] = dynamics.StrengthOf(row);
  }
  return forces;
}

bool IsAtRest(const Model& model, const State& state) {
  const auto moves = [](const Body& body) {
    return !body.velocity.isZero(1e-12) || !body.spin_rad_s.isZero(1e-12);
  };
  const auto is_driven = [](const Push& push) {
    return push.frequency_hz > 0 && !push.force_n.isZero(0);
  };
  if (std::ranges::any_of(state.bodies, moves) || std::ranges::any_of(model.pushes, is_driven)) {
    return false;
  }
  return std::ranges::all_of(ForcesIn(model, state).accelerations, [](const Load& acceleration) {
    return acceleration.linear.isZero(1e-9) && acceleration.angular.isZero(1e-9);
  });
}

void Steer(const Model& model, std::span<const Pull> pulls, double step_s, bool paused,
           State& state) {
  state.pulls.clear();
  if (model.closed_form != nullptr && !HasElasticPull(pulls)) {
    return SteerClosedForm(model, pulls, step_s, paused, state);
  }
  State reached = Reached(model, pulls, state);
  state.work_owed = reached.work_owed;
  if (paused) {
    reached.work_owed = 0;
    for (const Pull& pull : pulls) {
      if (pull.elastic_n_m > 0) continue;
      reached.bodies[pull.body].velocity.setZero();
      reached.bodies[pull.body].spin_rad_s.setZero();
    }
    state = reached;
  }
  for (Pull pull : pulls) {
    if (pull.elastic_n_m == 0) {
      const Vec3d beyond = pull.goal - reached.bodies[pull.body].position;
      pull.goal -= (1 - kOverreachShare) * beyond;
      if (beyond.norm() > 1e-6) {
        pull.velocity -= beyond * beyond.dot(pull.velocity) / beyond.squaredNorm();
      }
    }
    if (paused) pull.velocity = pull.spin_rad_s = Vec3d::Zero();
    pull.time_s = state.time_s + step_s;
    state.pulls.push_back(pull);
  }
}

void ChangeModel(const Model& from, const Model& to, State& state) {
  for (int mode = std::ssize(from.ties); mode < std::ssize(state.modes); ++mode) {
    const Touch& before = TouchOf(from, mode);
    const auto after = std::ranges::find_if(to.touches, [&](const Touch& touch) {
      return touch.body == before.body && touch.surface == before.surface;
    });
    if (!state.modes[mode].closed || before.surface.empty() || after == to.touches.end()) continue;
    Body& body = state.bodies[before.body];
    if (before.track != kNoTrack && after->track != kNoTrack) {
      const Track::Point point = to.tracks[after->track].At(state.modes[mode].place);
      const Vec3d was_along = from.tracks[before.track].At(state.modes[mode].place).tangent;
      body.position = point.position;
      body.velocity = point.tangent * was_along.dot(body.velocity);
    } else if (before.origin != after->origin || before.axes != after->axes) {
      const Mat3d turn = after->axes * before.axes.transpose();
      body.position = after->origin + turn * (body.position - before.origin);
      body.velocity = turn * body.velocity;
      // A body moves with the first such surface only, though it may lean on a second.
      while (mode + 1 < std::ssize(state.modes) && TouchOf(from, mode + 1).body == before.body) {
        ++mode;
      }
    }
  }
  for (size_t body = 0; body < to.bodies.size(); ++body) {
    if (!to.bodies[body].turns) state.bodies[body].rotation = to.bodies[body].rotation;
  }
  if (from.ties.size() != to.ties.size() || from.touches.size() != to.touches.size()) {
    state.modes.clear();
  }
  if (to.closed_form != nullptr) BringBallsBack(to, state);
  // What was too stiff may not be so now.
  state.halt = Halt::kNone;
  state.work_owed = 0;
}

}  // namespace kinelab::physics
