#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <initializer_list>
#include <string_view>
#include <vector>

#include "server/lab/lab.h"
#include "server/physics/closed_form/closed_path.h"

namespace kinelab::lab {

using physics::kFriction;
using physics::kHand;
using physics::kSetting;
using physics::kWall;
using physics::plane::Vec2d;

// `id` may also be the whole text of a file.
inline BenchSetup SetupOf(std::string_view id, std::initializer_list<Change> changes = {}) {
  const auto found = id.find('\n') == std::string_view::npos
                         ? FindExperiment(id)
                         : Experiment::Parse("own", std::string(id));
  EXPECT_EQ(found.status(), absl::OkStatus());
  BenchSetup setup;
  setup.experiment = found.value();
  setup.settings = InitialSettings(setup.experiment->parameters());
  EXPECT_EQ(ApplyChanges(setup.experiment->parameters(), changes, setup.settings),
            absl::OkStatus());
  return setup;
}

inline Timeline RunOf(std::string_view id, std::initializer_list<Change> changes = {}) {
  const BenchSetup setup = SetupOf(id, changes);
  return {setup.experiment, setup.experiment->Build(setup.settings).value()};
}

// What the charts show as constant.
inline Vec3d MomentumBalance(const Timeline& run) {
  return Momentum(run.now()) - run.now().ledger.Impulse();
}
inline double EnergyBalance(const Timeline& run) {
  return Energy(run.now()) + run.now().ledger.heat_j - run.now().ledger.Work();
}

// The blocks of `spring` or the balls of `collisions`, with y away from the students.
inline physics::plane::State FromAbove(const State& state) {
  return FromAbove(state.model(), state);
}

// The least gap between two of those. Negative if they overlap.
inline double LeastGap(const State& whole) {
  const physics::plane::State state = FromAbove(whole);
  double least_m = kNever;
  for (int one = 0; one < state.body_count; ++one) {
    for (int other = 0; other < one; ++other) {
      const physics::plane::Body& a = state.body[one];
      const physics::plane::Body& b = state.body[other];
      const double apart_m =
          std::hypot(a.position.x() - b.position.x(), a.position.y() - b.position.y());
      least_m = std::min(least_m, apart_m - a.radius_m - b.radius_m);
    }
  }
  return least_m;
}

enum class Gesture { kOpen, kFist, kPinch, kPoint };

// A lab of one bench, which stands turned and off the origin, and hands that are moved about in its
// space: 72 frames and 24 steps a second.
class Rig {
 public:
  static constexpr double kFrameS = 1.0 / 72;

  struct Arm {
    Transform pose;
    Gesture gesture = Gesture::kOpen;
    bool present = false;
    uint32_t group = 0;
  };

  explicit Rig(BenchSetup setup) : lab(std::vector{Placed(std::move(setup))}) { Wait(0.1); }

  Bench& bench() { return lab.benches()[0]; }
  const State& state() { return bench().run().now(); }
  const Node& node(std::string_view name) {
    return bench().display()->node(bench().display()->NodeNamed(name));
  }
  Vec3 PlaceOf(std::string_view name) {
    return node(name).position + bench().display()->MotionOf(node(name).id).offset;
  }

  void Frame() {
    now_s += kFrameS;
    for (uint32_t index = 0; index < arms.size(); ++index) {
      const Arm& arm = arms[index];
      if (!arm.present) continue;
      const Transform joint = bench().pose() * arm.pose;
      const HandAction action{true,
                              arm.gesture == Gesture::kFist,
                              arm.gesture == Gesture::kPinch,
                              arm.gesture == Gesture::kPoint,
                              joint.position,
                              joint.position,
                              joint.position};
      lab.MoveHand({index + 1, kRight}, {now_s, joint, action, arm.group}, now_s);
    }
    if (++frames_ % 3 != 0) return;
    for (const Event& event : lab.Step(now_s)) events.push_back(event);
  }
  void Wait(double duration_s) {
    for (int frame = 0; frame < std::lround(duration_s / kFrameS); ++frame) Frame();
  }
  // Opens the hand at the node, and closes it.
  void CloseOn(int hand, std::string_view name, Gesture gesture = Gesture::kFist) {
    arms[hand] = {{PlaceOf(name)}, Gesture::kOpen, true, arms[hand].group};
    Frame();
    arms[hand].gesture = gesture;
    Wait(3 * kFrameS);
  }
  void Slide(int hand, const Vec3& way, double duration_s) {
    const int frames = std::lround(duration_s / kFrameS);
    for (int frame = 0; frame < frames; ++frame) {
      arms[hand].pose.position += way / frames;
      Frame();
    }
  }
  void Open(int hand) {
    arms[hand].gesture = Gesture::kOpen;
    Frame();
  }
  int Count(EventKind kind) const {
    return std::count_if(events.begin(), events.end(),
                         [&](const Event& event) { return event.kind == kind; });
  }

  Lab lab;
  std::array<Arm, 2> arms;  // Of persons 1 and 2.
  std::vector<Event> events;
  double now_s = 0;

 private:
  static BenchSetup Placed(BenchSetup setup) {
    setup.position = {3, 0, -2};
    setup.yaw_rad = 0.7f;
    return setup;
  }

  int frames_ = 0;
};

}  // namespace kinelab::lab
