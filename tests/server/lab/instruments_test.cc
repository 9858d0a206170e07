// The tape, the protractor, the stopwatch, the force meter, the balance and the probe.

#include <gmock/gmock.h>

#include <numbers>

#include "tests/server/lab/instrument_rig.h"

namespace kinelab::lab {
namespace {

TEST(TapeTest, LandsAlongThePendulumAndFollowsItsSwingAndItsSettings) {
  InstrumentRig rig("pendulum", {{"angle", 60}});
  EXPECT_TRUE(rig.node("tape").hidden);
  rig.Press("tool_tape");
  EXPECT_TRUE(rig.node("button_tool_tape").active);
  rig.Press("release");
  EXPECT_NEAR(rig.Read("tape"), 1, 1e-9);
  EXPECT_LT(
      (rig.PlaceOf("tape_end") + rig.node("tape_end_tip").position - rig.PlaceOf("bob")).norm(),
      1e-5);
  rig.Set({{"length", 0.4}});
  EXPECT_NEAR(rig.Read("tape"), 0.4, 1e-9);
  EXPECT_EQ(rig.node("tape_tag").text.en, "0.4000 m");
  rig.Press("tool_tape");
  EXPECT_TRUE(rig.node("tape").hidden);
  EXPECT_EQ(rig.Find("tape"), nullptr);
}

TEST(TapeTest, AnEndLiesWhereItIsPutOrSnapsToWhatIsNear) {
  InstrumentRig rig("free_fall");
  rig.Press("tool_tape");
  rig.Carry("tape", rig.PlaceOf("tape") + Vec3(0.3f, -0.4f, 0));
  EXPECT_NEAR(rig.Read("tape"), 0.5, 1e-4);
  rig.StandAt(0.4);
  const Vec3 start = rig.node("ball").position;
  rig.Carry("tape", start + Vec3(0.02f, 0.02f, 0));
  EXPECT_NEAR(rig.Read("tape"), 9.81 * 0.4 * 0.4 / 2, 1e-9);
}

TEST(TapeTest, ReadsTrueMetresOnAnOrbit) {
  InstrumentRig rig("orbit", {{"radius", 8e6}});
  rig.Press("tool_tape");
  rig.StandAt(0);
  EXPECT_NEAR(rig.Read("tape"), 8e6, 1);
}

TEST(ProtractorTest, LandsOnTheAngleThatTheExperimentIsAbout) {
  for (const char* id : {"pendulum", "incline", "projectile", "rolling"}) {
    InstrumentRig rig(id, {{"angle", 25}});
    rig.Press("tool_protractor");
    EXPECT_NEAR(rig.Read("protractor"), 25, 1e-6) << id;
    rig.Set({{"angle", 12}});
    EXPECT_NEAR(rig.Read("protractor"), 12, 1e-6) << id;
  }
}

TEST(ProtractorTest, AnArmCanBeCarriedAnywhere) {
  InstrumentRig rig("pendulum", {{"angle", 20}});
  rig.Press("tool_protractor");
  rig.Carry("protractor_arm_1", rig.PlaceOf("protractor_arm_1") + Vec3(-0.4f, 0, 0));
  EXPECT_NEAR(rig.Read("protractor"), 45 + 20, 0.01);
}

TEST(StopwatchTest, GoesByTheRunsClockInSlowMotionAndBackwards) {
  InstrumentRig rig("pendulum");
  rig.Press("tool_stopwatch");
  rig.Press("use_stopwatch_start");
  EXPECT_EQ(rig.Read("stopwatch"), 0) << "the run is still waiting";
  rig.Press("slow");
  rig.Press("release");
  rig.Wait(2);
  rig.Press("pause");
  EXPECT_NEAR(rig.Read("stopwatch"), 0.2 * 2.4, 0.03);
  rig.StandAt(0.25);
  rig.Press("use_stopwatch_reset");
  rig.StandAt(1.75);
  rig.Press("use_stopwatch_start");
  rig.Press("release");
  EXPECT_DOUBLE_EQ(rig.Read("stopwatch"), 1.5) << "a watch that is stopped keeps its reading";
}

TEST(ForceMeterTest, ReadsThePullThatAcceleratesACart) {
  InstrumentRig rig("newton", {{"force", 0}, {"mass", 2}, {"friction_coefficient", 0.1}});
  rig.Press("tool_force_meter");
  EXPECT_EQ(rig.Read("force_meter"), 0);
  rig.CloseOn(0, "force_meter_ring");
  rig.Slide(0, {0.015f, 0, 0}, 0.5);
  rig.Wait(0.6);
  EXPECT_NEAR(rig.Read("force_meter"), 0.015 * 40 * 2, 0.02);
  EXPECT_NEAR(rig.state().bodies[0].position.x(), 0, 1e-6) << "friction holds it";
  rig.Slide(0, {0.8f, 0, 0}, 4);
  EXPECT_NEAR(rig.Read("force_meter"), 0.1 * 2 * 9.81, 0.02);
  EXPECT_NEAR(rig.state().bodies[0].velocity.x(), 0.2, 0.005);
  rig.Open(0);
  rig.Wait(0.3);
  EXPECT_EQ(rig.Read("force_meter"), 0);
}

TEST(ForceMeterTest, ReadsTheTensionOfTheStringThatItIsPutOn) {
  InstrumentRig rig("circular", {{"mass", 0.2}, {"speed", 3}, {"radius", 0.5}});
  rig.Press("tool_force_meter");
  rig.StandAt(0.3);
  const Vec3 centre =
      rig.state().scale().ToBench(rig.bench().apparatus().links[0].legs[0].from.point);
  rig.Carry("force_meter", (centre + rig.PlaceOf("ball")) / 2);
  EXPECT_NEAR(rig.Read("force_meter"), 3.6, 1e-6);
  EXPECT_TRUE(rig.node("force_meter_ring").hidden);
}

TEST(ForceMeterTest, PuttingItBackTakesItsRingOutOfTheHand) {
  InstrumentRig rig("hanging_spring");
  rig.Press("tool_force_meter");
  rig.CloseOn(1, "force_meter_ring");
  rig.Slide(1, {0, -0.1f, 0}, 0.5);
  ASSERT_EQ(rig.state().pulls.size(), 1);
  rig.Press("tool_force_meter");
  EXPECT_TRUE(rig.state().pulls.empty());
  EXPECT_EQ(rig.bench().PropIn({2, kRight}), nullptr);
}

TEST(BalanceTest, WeighsWhatItIsPutUnderAndWhatIsPutOnIt) {
  InstrumentRig rig("spring", {{"mass_a", 0.7}, {"mass_b", 3}});
  rig.Press("tool_balance");
  EXPECT_EQ(rig.Read("balance"), 0.7);
  const Vec3 a_to_b = rig.PlaceOf("block_b") - rig.PlaceOf("block_a");
  rig.Carry("balance", rig.PlaceOf("balance") + Flat(a_to_b) + Vec3(0.25f, 0, 0));
  rig.Set({{"mass_b", 4}});
  EXPECT_TRUE(std::isnan(rig.Read("balance"))) << "it passed under the block before that changed";
  rig.Press("latch");
  rig.Carry("block_b", rig.PlaceOf("block_b") + Vec3(0.25f, 0, 0));
  EXPECT_EQ(rig.Read("balance"), 4);
}

TEST(ProbeTest, ShowsTheMotionAndTheFreeBodyDiagramOfABlockOnARamp) {
  InstrumentRig rig("incline", {{"angle", 30}, {"mass", 1}, {"friction_coefficient", 0.2}});
  rig.Press("tool_probe");
  rig.StandAt(0.25);
  const double normal_n = 9.81 * std::cos(std::numbers::pi / 6);
  const double acceleration = 9.81 / 2 - 0.2 * normal_n;
  EXPECT_NEAR(rig.Read("probe_acceleration"), acceleration, 1e-6);
  EXPECT_NEAR(rig.Read("probe_vy"), -acceleration * 0.25 / 2, 1e-6);
  EXPECT_NEAR(rig.Read("probe_normal_force"), normal_n, 1e-6);
  EXPECT_EQ(rig.node("probe_friction_tag").text.en, "f 1.70 N");
  EXPECT_TRUE(rig.node("probe_tension").hidden);
  const auto arrow = [&](const char* name) {
    return rig.bench().display()->MotionOf(rig.node(name).id).vector;
  };
  const Vec3 sum = arrow("probe_weight") + arrow("probe_normal") + arrow("probe_friction");
  EXPECT_NEAR(sum.norm() / arrow("probe_weight").norm(), acceleration / 9.81, 1e-5);
}

TEST(ProbeTest, GoesFromBodyToBodyAndReadsTrueUnits) {
  InstrumentRig balls("collisions", {{"speed_1", 0.5}, {"speed_2", -0.25}});
  balls.Press("tool_probe");
  balls.StandAt(0);
  EXPECT_EQ(balls.Read("probe_vx"), 0.5);
  balls.Press("use_probe_next");
  EXPECT_EQ(balls.Read("probe_vx"), -0.25);
  balls.Carry("probe", balls.PlaceOf("ball_1"));
  EXPECT_EQ(balls.Read("probe_vx"), 0.5);

  InstrumentRig electron("magnet", {{"speed", 1e7}, {"field", 1e-3}, {"angle", 90}});
  electron.Press("tool_probe");
  EXPECT_NEAR(electron.Read("probe_speed"), 1e7, 1);
  EXPECT_NEAR(electron.Read("probe_magnetic_force"), 1.602e-15, 1e-18);
}

}  // namespace
}  // namespace kinelab::lab
