#include <numbers>

#include "server/lab/instruments/target.h"
#include "tests/server/lab/instrument_rig.h"

namespace kinelab::lab {
namespace {

double PendulumPeriodS(double length_m, double angle_degrees) {
  return 4 * std::sqrt(length_m / 9.81) *
         std::comp_ellint_1(std::sin(angle_degrees * std::numbers::pi / 360));
}

// From the ball's start down to a gate's beam.
double DropToM(InstrumentRig& rig, const std::string& gate) {
  return rig.node("ball").position.y() -
         (rig.PlaceOf(gate) + rig.node(gate + "_beam").position).y();
}

double FallS(double drop_m) { return std::sqrt(2 * drop_m / 9.81); }

TEST(LightGatesTest, GateOneKeepsToAPendulumsLowestPointAndGivesItsPeriod) {
  InstrumentRig rig("pendulum");
  rig.Press("tool_gates");
  for (const auto& [length_m, angle] : {std::pair(1.0, 60.0), {0.2, 2.0}, {1.8, 10.0}}) {
    rig.Set({{"length", length_m}, {"angle", angle}});
    EXPECT_TRUE(std::isnan(rig.Read("gate_1_period"))) << "nothing has passed in this run";
    const Vec3 beam = rig.PlaceOf("gate_1") + rig.node("gate_1_beam").position;
    EXPECT_LT((beam - rig.state().scale().ToBench(Vec3d::Zero())).norm(), 0.001);
    rig.Press("release");
    rig.Wait(3.5);
    EXPECT_NEAR(rig.Read("gate_1_period"), PendulumPeriodS(length_m, angle), 1e-7);
  }
}

TEST(LightGatesTest, TimeAFallingBallWhereverTheyAreDragged) {
  InstrumentRig rig("free_fall");
  rig.Press("tool_gates");
  rig.Carry("gate_2", rig.PlaceOf("gate_2") + Vec3(0.03f, 0.3f, 0.02f));
  rig.Press("release");
  rig.Wait(1.5);
  const double first_m = DropToM(rig, "gate_1");
  const double second_m = DropToM(rig, "gate_2");
  EXPECT_NEAR(rig.Read("gate_1_to_2"), FallS(second_m) - FallS(first_m), 1e-6);
  const double blocked_s = FallS(second_m + 0.05) - FallS(second_m - 0.05);
  EXPECT_NEAR(rig.Read("gate_2_blocked"), blocked_s, 1e-7);
  EXPECT_NEAR(rig.Read("gate_2_speed"), 0.1 / blocked_s, 1e-5);

  rig.Press("tool_tape");
  EXPECT_NEAR(rig.Read("tape"), second_m - first_m, 1e-6) << "the tape lands between the gates";
  rig.Carry("gate_2", rig.PlaceOf("gate_2") + Vec3(0.3f, 0, 0));
  rig.Press("release");
  rig.Wait(1.5);
  EXPECT_TRUE(std::isnan(rig.Read("gate_2_speed"))) << "the ball falls past it";
  EXPECT_FALSE(std::isnan(rig.Read("gate_1_speed")));
}

TEST(LightGatesTest, LandEitherSideOfACollision) {
  InstrumentRig rig("collisions",
                    {{"mass_1", 0.5}, {"mass_2", 1.5}, {"speed_1", 0.5}, {"walls", 0}});
  rig.Press("tool_gates");
  rig.StandAt(1);
  EXPECT_NEAR(rig.Read("gate_1_speed"), 0.5, 1e-6);
  rig.StandAt(6);
  EXPECT_NEAR(rig.Read("gate_2_speed"), 0.25, 1e-6);
}

TEST(LightGatesTest, ReadSomethingWhereTheyLandWhereverABodyMovesByItself) {
  for (const auto& experiment : BuiltInExperiments()) {
    InstrumentRig rig(experiment->id());
    const physics::Model& model = rig.state().model();
    const int first = MeasuredBodies(rig.bench().apparatus()).at(0);
    if (IsAtRest(model, rig.state()) || model.bodies[first].stays) continue;
    rig.Press("tool_gates");
    rig.StandAt(9.9);
    rig.Wait(2);
    EXPECT_GT(rig.Read("gate_1_speed"), 0) << experiment->id();
  }
}

TEST(LightGatesTest, StayPutWhileOnlyTheForceChanges) {
  InstrumentRig rig("newton");
  rig.Press("tool_gates");
  const Vec3 gap = rig.PlaceOf("gate_2") - rig.PlaceOf("gate_1");
  rig.Set({{"force", 5}});
  EXPECT_EQ(rig.PlaceOf("gate_2") - rig.PlaceOf("gate_1"), gap);
}

TEST(LightGatesTest, ForgetAPassWhenTimeIsMovedBackBeforeIt) {
  InstrumentRig rig("pendulum");
  rig.Press("tool_gates");
  rig.Press("release");
  rig.Wait(3);
  const double period_s = rig.Read("gate_1_period");
  rig.StandAt(1);
  EXPECT_TRUE(std::isnan(rig.Read("gate_1_period")));
  EXPECT_GT(rig.Read("gate_1_speed"), 0.5);
  rig.StandAt(2.6);
  EXPECT_EQ(rig.Read("gate_1_period"), period_s);
  rig.StandAt(1);
  rig.Set({{"gravity", 4 * 9.81 / 1.5}});
  rig.StandAt(8);
  EXPECT_NEAR(rig.Read("gate_1_period"), period_s * std::sqrt(1.5 / 4), 1e-4)
      << "in the new future";
}

TEST(LightGatesTest, ReadTheSameToTheLastBitAtAnyTickRate) {
  std::vector<std::vector<notebook::Reading>> results;
  for (const double tick_s : {1 / 30.0, 1 / 7.3, 1 / 211.0}) {
    Bench bench(1, SetupOf("pendulum", {{"angle", 45}, {"drag", 0.02}}));
    ASSERT_EQ(bench.Press("button_tool_gates"), absl::OkStatus());
    bench.LetAllGo();
    double now_s = 0;
    for (; now_s < 5; now_s += tick_s) bench.Step(now_s);
    bench.MoveTime(4.5);
    bench.Step(now_s + 1);
    results.push_back(bench.shelf().readings());
    EXPECT_TRUE(results.back() == results.front()) << tick_s;
  }
  const auto with_value = [](const notebook::Reading& each) {
    return each.instrument == "gates" && each.value;
  };
  EXPECT_GE(std::ranges::count_if(results.front(), with_value), 3);
}

TEST(LightGatesTest, GiveAnOrbitsPeriodInTrueSeconds) {
  InstrumentRig rig("orbit", {{"radius", 6.771e6}, {"speed", std::sqrt(3.986004e14 / 6.771e6)}});
  rig.Press("tool_gates");
  rig.Press("release");
  rig.Wait(2 * 5545 / rig.state().scale().time_s);
  EXPECT_NEAR(rig.Read("gate_1_period"), 5544.9, 0.1);
  EXPECT_NEAR(rig.Read("gate_1_speed"), 7672.6, 0.1);
}

}  // namespace
}  // namespace kinelab::lab
