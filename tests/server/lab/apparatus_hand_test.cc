// Hands, the latch and the clock, on apparatus in three dimensions.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "server/lab/reading_text.h"
#include "server/sim/dice.h"
#include "tests/server/lab/fixtures.h"

namespace kinelab::lab {
namespace {

double Read(Rig& rig, std::string_view id) {
  const std::vector<Quantity>& all = rig.bench().quantities();
  return std::ranges::find(all, id, &Quantity::id)->measure(Moment(rig.state()));
}

TEST(LatchTest, TwoWhoLetGoAtDifferentTimesLeaveTheCentreOfMassAtRest) {
  Rig rig(SetupOf("spring"));
  rig.CloseOn(0, "button_latch");
  rig.CloseOn(0, "block_a");
  rig.CloseOn(1, "block_b");
  rig.Slide(0, {-0.2f, 0, 0}, 0.5);
  rig.Open(0);  // It is still moving.
  rig.Slide(1, {0.2f, 0, 0}, 0.5);
  rig.Wait(0.1);
  EXPECT_EQ(rig.state().time_s, 0);
  rig.CloseOn(0, "button_release");
  EXPECT_FALSE(rig.node("block_b").hold);
  rig.Wait(0.4);
  EXPECT_GT(KineticEnergy(rig.state()), 0.1);
  EXPECT_NEAR(Momentum(rig.state()).x(), 0, 1e-12);
}

TEST(LatchTest, ItStopsWhatIsMovingAndBooksThatToTheHand) {
  Rig rig(SetupOf("pendulum", {{"angle", 60}}));
  const double first_j = Energy(rig.state());
  rig.CloseOn(0, "button_release");
  rig.Wait(0.3);
  rig.CloseOn(0, "button_latch");
  EXPECT_EQ(KineticEnergy(rig.state()), 0);
  EXPECT_LT(rig.state().ledger.work_j[kHand], -0.1);
  EXPECT_NEAR(EnergyBalance(rig.bench().run()), first_j, 1e-9);
}

TEST(WaitingTest, ARunWhoseEnergyIsZeroIsNotTakenToBeAtRest) {
  Rig rig(
      SetupOf("[bench]\nstarts_at_once = true\norigin = [0, 2, 0]\n"
              "[[body]]\nname = \"ball\"\nmass = 1\nposition = [0, 0, 0]\n"));
  ASSERT_EQ(Energy(rig.bench().run().At(0)), 0);
  EXPECT_GT(rig.state().time_s, 0);
}

TEST(WaitingTest, ReleaseStartsARunAndThenRepeatsItWithItsStringMended) {
  Rig rig(SetupOf("circular"));
  rig.Wait(1);
  EXPECT_TRUE(rig.bench().display()->info().waiting);
  rig.CloseOn(0, "button_release");
  rig.Wait(0.5);
  EXPECT_FALSE(rig.bench().display()->info().waiting);
  rig.CloseOn(0, "button_cut");
  const Vec3d velocity = rig.state().bodies[0].velocity;
  rig.Wait(0.1);
  EXPECT_LT((rig.state().bodies[0].velocity - velocity).norm(), 1e-9);
  rig.CloseOn(0, "button_release");
  EXPECT_EQ(rig.bench().runs().size(), 2);
  EXPECT_NEAR(Read(rig, "string_tension"), 3.6, 1e-6);
}

TEST(WaitingTest, AClockThatStopsAtRestGoesOnWhenAHandComes) {
  Rig rig(
      SetupOf("[bench]\nstops_at_rest = true\n[[body]]\nname = \"ball\"\nmass = 1\n"
              "position = [0, 1.2, 0]\ntouches = [\"table\"]\n"));
  rig.CloseOn(0, "button_release");
  rig.Wait(3);
  const double rest_s = rig.state().time_s;
  EXPECT_NEAR(rest_s, std::sqrt(0.6 / 9.81) * 1.3 / 0.7, 0.05);
  rig.CloseOn(0, "ball");
  rig.Wait(1);
  EXPECT_GT(rig.state().time_s, rest_s + 0.9);
}

TEST(BoardTest, NumbersAreWrittenAsInATextbook) {
  EXPECT_EQ(ReadingText(0.1875, "m/s"), "0.1875 m/s");
  EXPECT_EQ(ReadingText(-5e-7, "C"), "−0.5 µC");
  EXPECT_EQ(ReadingText(0.001, "T"), "1 mT");
  EXPECT_EQ(ReadingText(6.771e6, "m"), "6771 km");
  EXPECT_EQ(ReadingText(30, "°"), "30°");
  EXPECT_EQ(WithoutRounding(3e-16, "N", *RunOf("newton").now().apparatus), 0);
  EXPECT_EQ(WithoutRounding(3e-16, "N", *RunOf("magnet").now().apparatus), 3e-16);
}

TEST(ApparatusHandTest, ABallIsCarriedAndThrownInThreeDimensions) {
  Rig rig(SetupOf("free_fall"));
  rig.CloseOn(0, "ball");
  const Vec3 first = rig.PlaceOf("ball");
  rig.Slide(0, {0.2f, -0.3f, 0.1f}, 0.5);
  rig.Wait(0.7);
  EXPECT_LT((rig.PlaceOf("ball") - first - Vec3(0.2f, -0.3f, 0.1f)).norm(), 1e-3);
  EXPECT_NEAR(Read(rig, "ball_hand_force"), 0.2 * 9.81, 0.01);
  rig.Slide(0, {0.4f, 0.6f, -0.2f}, 0.4);
  rig.arms[0].gesture = Gesture::kOpen;
  rig.Slide(0, Vec3(1, 1.5f, -0.5f) * Rig::kFrameS, Rig::kFrameS);
  const Vec3d velocity = rig.state().bodies[0].velocity;
  EXPECT_NEAR(velocity.x(), 1, 0.05);
  EXPECT_NEAR(velocity.z(), -0.5, 0.05);
}

TEST(ApparatusHandTest, ABodyTurnsWithTheHandAndLeavesSpinning) {
  Rig rig(
      SetupOf("gravity = 0\n[[body]]\nname = \"book\"\nmass = 1\nshape = \"box\"\n"
              "size = [0.3, 0.2, 0.05]\nturns = true\nposition = [0, 1.4, 0]\n"));
  rig.CloseOn(0, "book");
  for (int frame = 1; frame <= 72; ++frame) {
    rig.arms[0].pose.rotation = AboutAxis(Vec3::UnitZ(), 2.0f * frame / 72);
    rig.Frame();
  }
  const Quat turn = rig.bench().display()->MotionOf(rig.node("book").id).turn;
  EXPECT_LT(turn.angularDistance(rig.arms[0].pose.rotation), 0.1);
  rig.arms[0].pose.position.x() += 0.001f;
  rig.Open(0);
  EXPECT_NEAR(rig.state().bodies[0].spin_rad_s.z(), 2, 0.1);
  EXPECT_NEAR(EnergyBalance(rig.bench().run()), 0, 1e-9);
}

TEST(ApparatusHandTest, APullOnASpringOrAStringCanBeRead) {
  Rig spring(SetupOf("hanging_spring", {{"stretch", 0}}));
  spring.CloseOn(0, "weight");
  spring.Slide(0, {0, -0.2f, 0}, 0.5);
  spring.Wait(1);
  EXPECT_EQ(spring.node("weight_pull").text.en, "Its force: 4 N");

  Rig string(SetupOf("circular", {{"speed", 0}}));
  string.CloseOn(0, "ball");
  string.Slide(0, {0, 0, 0.05f}, 0.5);
  string.Wait(1);
  EXPECT_NEAR(string.state().bodies[0].position.norm(), 0.5, 1e-9);
  EXPECT_GT(Read(string, "string_tension"), 0.5);
  // The hand also carries the ball.
  EXPECT_NEAR(Read(string, "ball_hand_force"),
              std::hypot(Read(string, "string_tension"), 0.2 * 9.81), 1e-3);
}

TEST(ApparatusHandTest, ARampThatIsTiltedByHandLetsItsBlockGoAtTheAngleOfFriction) {
  Rig rig(SetupOf("incline", {{"angle", 5}, {"friction_coefficient", 0.4}}));
  rig.CloseOn(0, "handle_angle");
  for (int step = 0; step < 400 && KineticEnergy(rig.state()) < 1e-12; ++step) {
    rig.Slide(0, {0.0005f, 0.002f, 0}, 3 * Rig::kFrameS);
  }
  EXPECT_EQ(rig.bench().settings()[0], 22);  // The first notch past 21.8°.
  EXPECT_EQ(rig.bench().runs().size(), 1);
}

TEST(ApparatusHandTest, ACartIsSlidAlongItsTrackAndTheTrackIsShapedByHand) {
  Rig rig(SetupOf("energy_track"));
  rig.CloseOn(0, "handle_hill");
  rig.Slide(0, {0, 0.3f, 0}, 0.5);
  rig.Wait(0.1);
  rig.Open(0);
  EXPECT_NEAR(rig.state().model().tracks[0].At(0.55 + 0.36 * std::numbers::pi).position.y(), 0.3,
              0.011);
  EXPECT_EQ(rig.bench().runs().back().number, 1);
  rig.CloseOn(0, "cart");
  rig.Slide(0, {-0.2f, 0.3f, 0}, 0.5);
  rig.Wait(0.5);
  rig.Open(0);
  const double height_m = rig.state().bodies[0].position.y();
  EXPECT_NEAR(height_m, 0.8, 0.03);
  double fastest_m_s = 0;
  for (int frame = 0; frame < 60; ++frame, rig.Frame()) {
    fastest_m_s = std::max(fastest_m_s, rig.state().bodies[0].velocity.norm());
  }
  EXPECT_NEAR(fastest_m_s, std::sqrt(2 * 9.81 * height_m), 0.02);
}

TEST(ApparatusHandTest, NoRoughHandlingOfAnyExperimentHaltsItOrUnbalancesItsBooks) {
  uint32_t seed = 0;
  for (const auto& experiment : BuiltInExperiments()) {
    SCOPED_TRACE(experiment->id());
    Dice dice(++seed);
    Rig rig(SetupOf(experiment->id()));
    for (int move = 0; move < 30; ++move) {
      std::vector<std::string> names;
      const bool presses = dice.Chance(0.3f);
      for (const Node& node : rig.bench().display()->nodes()) {
        if (node.handle && !node.hidden && (node.kind == NodeKind::kButton) == presses) {
          names.push_back(node.name);
        }
      }
      const int hand = dice.Below(2);
      rig.CloseOn(hand, names[dice.Below(names.size())]);
      rig.Slide(
          hand,
          Vec3(dice.Between(-0.6f, 0.6f), dice.Between(-0.6f, 0.6f), dice.Between(-0.3f, 0.3f)),
          dice.Between(0.1f, 0.5f));
      if (dice.Chance(0.7f)) rig.Open(hand);
      if (dice.Chance(0.5f)) rig.bench().Resume();
      rig.Wait(0.3);
      ASSERT_EQ(rig.bench().Fault().en, "") << move;
      const Timeline& run = rig.bench().run();
      const State first = run.At(0);
      const double scale_j = 1e-3 * first.model().bodies[0].mass_kg + std::abs(Energy(first)) +
                             KineticEnergy(run.now()) + std::abs(run.now().ledger.work_j[kHand]);
      ASSERT_NEAR(EnergyBalance(run), Energy(first) + first.ledger.heat_j - first.ledger.Work(),
                  1e5 * run.now().model().tolerance * scale_j + 1e-7 * scale_j)
          << move;
    }
  }
}

TEST(ClockTest, EveryExperimentRunsTheSameAtAnyTickRateAndAfterTimeIsMovedBack) {
  for (const auto& experiment : BuiltInExperiments()) {
    SCOPED_TRACE(experiment->id());
    Timeline coarse = RunOf(experiment->id());
    Timeline fine = RunOf(experiment->id());
    coarse.MoveTo(4);
    for (int tick = 1; tick <= 3 * 144; ++tick) fine.MoveTo(tick / 144.0, /*most_work=*/1e4);
    fine.MoveTo(0.7);
    for (int tick = 5; tick <= 4 * 7; ++tick) fine.MoveTo(tick / 7.0);
    for (size_t body = 0; body < coarse.now().bodies.size(); ++body) {
      EXPECT_EQ(coarse.now().bodies[body].position, fine.now().bodies[body].position);
      EXPECT_EQ(coarse.now().bodies[body].velocity, fine.now().bodies[body].velocity);
    }
  }
}

TEST(BoardTest, APausedBenchSendsTheExactRowOfItsMoment) {
  Rig rig(SetupOf("spring", {{"speed_b", 1}}));
  rig.Wait(1);
  rig.bench().MoveTime(0.3137);
  rig.Wait(0.1);
  const Plot plot = rig.node("chart_velocity").plot.value_or(Plot());
  EXPECT_FLOAT_EQ(rig.bench().display()->motions().back().row.at(plot.lines.at(0).column),
                  rig.state().bodies[0].velocity.x());
}

TEST(BoardTest, NoTwoLinesOfAChartDifferByColourAloneAndBandsLieUnderneath) {
  for (const auto& experiment : BuiltInExperiments()) {
    const Bench bench(1, SetupOf(experiment->id()));
    for (const Node& node : bench.display()->nodes()) {
      std::set<LineStyle> styles;
      for (const PlotLine& line : node.plot.value_or(Plot()).lines) {
        EXPECT_TRUE(line.style != LineStyle::kBand || styles.empty()) << node.name;
        EXPECT_TRUE(styles.insert(line.style).second) << experiment->id() << " " << node.name;
      }
    }
  }
}

TEST(BoardTest, WhatIsHiddenOrDoesNotApplyIsNotShown) {
  Rig rig(SetupOf("collisions"));
  EXPECT_TRUE(rig.node("value_mass_4").hidden && rig.node("button_mass_4_up").hidden);
  EXPECT_TRUE(rig.bench().display()->info().parameters[3].unused);
  rig.bench().SetHidden({"mass_2", "ball_2_vx"});
  rig.Wait(0.1);
  EXPECT_EQ(rig.node("value_mass_2").text.en, "Mass 2\n?");
  EXPECT_EQ(rig.bench().display()->info().parameters[1].value, 0.1);
  EXPECT_EQ(rig.node("chart_velocity").plot.value_or(Plot()).lines.size(), 1);
  EXPECT_EQ(rig.bench().display()->NodeNamed("velocity_2"), 0);
  rig.bench().Choose(*FindExperiment("atwood"));
  EXPECT_EQ(rig.node("value_mass_2").text.en, "Mass 2\n?");
}

}  // namespace
}  // namespace kinelab::lab
