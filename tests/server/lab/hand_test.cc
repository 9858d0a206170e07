#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "server/sim/dice.h"
#include "tests/server/lab/fixtures.h"

namespace kinelab::lab {
namespace {

TEST(HandTest, APullAndReleaseStartsTheSpringAndIsBookedToTheHand) {
  for (const Gesture gesture : {Gesture::kFist, Gesture::kPinch}) {
    Rig rig(SetupOf("spring"));
    rig.Wait(1);
    EXPECT_EQ(rig.state().time_s, 0);
    rig.CloseOn(0, "block_a", gesture);
    rig.CloseOn(1, "block_b", gesture);
    rig.Slide(1, {0.3f, 0.1f, 0.05f}, 0.5);
    rig.Wait(0.5);
    EXPECT_NEAR(rig.state().bodies[0].position.x(), -0.3, 1e-4);
    EXPECT_NEAR(rig.state().bodies[1].position.x(), 0.6, 1e-4);
    EXPECT_EQ(FromAbove(rig.state()).body[1].position.y(), -0.22);
    rig.arms[0].gesture = Gesture::kOpen;
    rig.Open(1);
    rig.Wait(2);
    EXPECT_FALSE(rig.node("block_b").hold);
    EXPECT_NEAR(Momentum(rig.state()).x(), 0, 1e-12);
    EXPECT_NEAR(rig.state().ledger.work_j[kHand], 10 * 0.3 * 0.3 / 2, 1e-3);
    EXPECT_NEAR(EnergyBalance(rig.bench().run()), 0, 1e-12);
    EXPECT_EQ(rig.Count(EventKind::kRelease), 2);
  }
}

TEST(HandTest, OfTwoHandsThatCloseInOneFrameOneHoldsAndTheOtherNeverInherits) {
  Rig rig(SetupOf("spring"));
  for (Rig::Arm& arm : rig.arms) arm = {{rig.PlaceOf("block_b")}, Gesture::kOpen, true};
  rig.Frame();
  for (Rig::Arm& arm : rig.arms) arm.gesture = Gesture::kFist;
  rig.Wait(0.1);
  EXPECT_EQ(rig.node("block_b").hold.value_or(Hold{}).hand.person_id, 1);
  rig.Open(0);
  rig.Wait(0.1);
  EXPECT_FALSE(rig.node("block_b").hold);
  EXPECT_EQ(rig.Count(EventKind::kGrab), 1);
  EXPECT_EQ(rig.Count(EventKind::kRefused), 1);
}

TEST(HandTest, AThrowLeavesAtTheHandsSpeedThoughItsSamplesAreNoisy) {
  Dice dice(3);
  double filtered_error = 0, two_sample_error = 0;
  constexpr int kThrows = 20;
  for (int trial = 0; trial < kThrows; ++trial) {
    Rig rig(SetupOf("collisions", {{"speed_1", 0}}));
    rig.CloseOn(0, "ball_2");
    // A minimum-jerk stroke of 0.4 m in 0.5 s, let go at its peak of 1.5 m/s.
    const Vec3 start = rig.arms[0].pose.position;
    float last_step_m = 0;
    for (int frame = 1; frame <= 18; ++frame) {
      const float share = frame / 36.0f;
      const float x_m = start.x() + dice.Between(-0.003f, 0.003f) +
                        0.4f * share * share * share * (10 - 15 * share + 6 * share * share);
      last_step_m = x_m - std::exchange(rig.arms[0].pose.position.x(), x_m);
      if (frame == 18) rig.arms[0].gesture = Gesture::kOpen;
      rig.Frame();
    }
    filtered_error += std::pow(rig.state().bodies[1].velocity.x() - 1.5, 2) / kThrows;
    two_sample_error += std::pow(last_step_m / Rig::kFrameS - 1.5, 2) / kThrows;
  }
  RecordProperty("filtered_m_s", testing::PrintToString(std::sqrt(filtered_error)));
  RecordProperty("two_samples_m_s", testing::PrintToString(std::sqrt(two_sample_error)));
  EXPECT_LT(std::sqrt(filtered_error), 0.15);
  EXPECT_LT(filtered_error, two_sample_error);
}

TEST(HandTest, AHeldBodyShowsItsHandsSmoothedSpeedAndAcceleration) {
  Rig rig(SetupOf("spring"));
  rig.CloseOn(0, "block_b");
  Dice dice(1);
  const float start_m = rig.arms[0].pose.position.x();
  for (int frame = 1; frame <= 108; ++frame) {
    rig.arms[0].pose.position.x() = start_m + 0.4f * frame / 72 + dice.Between(-0.002f, 0.002f);
    rig.Frame();
    if (frame <= 54) continue;
    // Plain differences of these samples would show about 15 m/s².
    ASSERT_THAT(rig.node("block_b_hand").text.en,
                testing::MatchesRegex("Hand: 0.4 m/s, [01] m/s²"));
  }
  EXPECT_TRUE(rig.node("block_a_hand").hidden);
  rig.Open(0);
  rig.Wait(0.1);
  EXPECT_TRUE(rig.node("block_b_hand").hidden);
}

TEST(HandTest, AHolderWhoDropsOutOrTeleportsLetsGoAtRest) {
  for (const bool teleports : {false, true}) {
    Rig rig(SetupOf("collisions", {{"speed_1", 0}}));
    rig.CloseOn(0, "ball_2");
    rig.Slide(0, {0.3f, 0, 0}, 0.3);
    rig.arms[0].present = teleports;
    rig.arms[0].pose.position.x() += 4;
    rig.Wait(1);
    EXPECT_FALSE(rig.node("ball_2").hold);
    EXPECT_EQ(KineticEnergy(rig.state()), 0);
    EXPECT_NEAR(rig.state().bodies[1].position.x(), 0.3, 0.05);
  }
}

TEST(HandTest, ABallPushedIntoAnotherAndTheWallStopsShortAndIsDrawnThere) {
  for (const double mass_kg : {0.1, 10.0}) {
    Rig rig(SetupOf("collisions",
                    {{"speed_1", 0}, {"balls", 3}, {"mass_2", mass_kg}, {"mass_3", 0.1}}));
    rig.CloseOn(0, "ball_2");
    rig.Slide(0, {1.3f, 0, 0}, 1);
    rig.Wait(1);
    const int contacts = rig.Count(EventKind::kContact);
    rig.Wait(2);
    EXPECT_EQ(rig.Count(EventKind::kContact), contacts) << "leaning makes no sound";
    EXPECT_NEAR(rig.state().bodies[2].position.x(), 1.09, 1e-8);
    EXPECT_NEAR(rig.state().bodies[1].position.x(), 0.97, 1e-8);
    EXPECT_NEAR(rig.node("ball_2").hold.value_or(Hold{}).range.max.x(), 0.97, 0.002);
    EXPECT_NEAR(rig.state().ledger.Work(), 0, 1e-9) << "and does no work";
    rig.Open(0);
    EXPECT_NEAR(KineticEnergy(rig.state()), 0, 1e-12);
  }
}

TEST(HandTest, PushingARowOfBallsAgainstFrictionMakesNoStormOfEvents) {
  for (const auto& [held_kg, pushed_kg] : {std::pair(0.1, 10.0), std::pair(10.0, 0.1)}) {
    Rig rig(SetupOf("collisions", {{"speed_1", 0},
                                   {"balls", 4},
                                   {"mass_2", held_kg},
                                   {"mass_3", pushed_kg},
                                   {"friction", 1},
                                   {"friction_coefficient", 0.2}}));
    rig.CloseOn(0, "ball_2");
    rig.Slide(0, {0.6f, 0, 0}, 1);
    rig.Slide(0, {0.002f, 0, 0}, 2);
    EXPECT_GT(rig.state().bodies[2].position.x(), 0.4);
    EXPECT_LT(rig.bench().run().piece_count(), 2000);
    EXPECT_NEAR(EnergyBalance(rig.bench().run()), 0, 1e-10);
  }
}

TEST(HandTest, WhilePausedABodyIsPlacedButNotThroughAnother) {
  Rig rig(SetupOf("spring"));
  rig.bench().SetPaused(true);
  rig.CloseOn(0, "block_a");
  rig.Slide(0, {0.9f, 0, 0}, 1);
  EXPECT_NEAR(rig.state().bodies[0].position.x(), 0.16, 1e-5);
  EXPECT_EQ(rig.state().time_s, 0);
  EXPECT_LE(rig.bench().run().piece_count(), 2);
  EXPECT_NEAR(rig.state().ledger.work_j[kHand], 10 * 0.46 * 0.46 / 2, 1e-4);
}

TEST(HandTest, APokeCountsOnceHoweverItTremblesOrSlides) {
  Rig rig(SetupOf("spring"));
  const Vec3 out = rig.node("button_mass_a_up").rotation * Vec3::UnitZ();
  rig.arms[0] = {{rig.PlaceOf("button_mass_a_up") + 0.06f * out}, Gesture::kPoint, true};
  rig.Slide(0, -0.05f * out, 0.2);
  for (int tremor = 0; tremor < 10; ++tremor) {
    rig.Slide(0, (tremor % 2 == 0 ? -0.006f : 0.006f) * out, Rig::kFrameS);
  }
  EXPECT_TRUE(rig.node("button_mass_a_up").active);
  rig.CloseOn(1, "button_mass_a_up");
  rig.Slide(0, -0.01f * out, 0.1);
  rig.Slide(0, {0.4f, 0, 0}, 0.5);
  EXPECT_EQ(rig.Count(EventKind::kPress), 1);
  EXPECT_EQ(FromAbove(rig.state()).body[0].mass_kg, 1.5);

  // A jab that is over between two steps of the lab counts too.
  rig.arms[0].pose.position = rig.PlaceOf("button_mass_a_up") + 0.06f * out;
  rig.Wait(0.1);
  rig.Slide(0, -0.12f * out, Rig::kFrameS);
  rig.Slide(0, 0.12f * out, Rig::kFrameS);
  rig.Wait(0.1);
  EXPECT_EQ(FromAbove(rig.state()).body[0].mass_kg, 2);
  EXPECT_FALSE(rig.node("button_mass_a_up").active);
}

TEST(HandTest, AHandThatRisesThroughThePanelPressesNothing) {
  Rig rig(SetupOf("spring"));
  const Vec3 way(0, 0.08f, -0.4f);
  rig.arms[0] = {{rig.PlaceOf("button_reset") - way / 2}, Gesture::kPoint, true};
  rig.Slide(0, way, 0.5);
  rig.Wait(0.1);
  EXPECT_EQ(rig.Count(EventKind::kPress), 0);
}

TEST(HandTest, AButtonThatReplacesTheNodesCountsOnce) {
  Rig rig(SetupOf("collisions"));
  rig.CloseOn(0, "button_balls_up");
  rig.Wait(1);
  EXPECT_EQ(rig.state().bodies.size(), 3);
  EXPECT_EQ(rig.Count(EventKind::kPress), 1);
}

TEST(HandTest, TheKnobMovesTimeByATwistOrByGoingRoundItsRim) {
  for (const float radius_m : {0.0f, 0.04f}) {
    Rig rig(SetupOf("spring", {{"speed_b", 1}}));
    rig.Wait(3);
    const Transform knob{rig.PlaceOf("knob_time"), rig.node("knob_time").rotation};
    const auto turn_to = [&](float angle_rad, Gesture gesture) {
      const Transform turned = knob * Transform{Vec3::Zero(), AboutAxis(Vec3::UnitZ(), angle_rad)};
      rig.arms[0] = {
          {turned * Vec3(radius_m, 0, 0), radius_m > 0 ? knob.rotation : turned.rotation},
          gesture,
          true};
      rig.Frame();
    };
    turn_to(0, Gesture::kOpen);
    turn_to(0, Gesture::kPinch);
    const double from_s = rig.state().time_s;
    for (int frame = 1; frame <= 30; ++frame) turn_to(frame * kPi / 60, Gesture::kPinch);
    EXPECT_NEAR(rig.state().time_s, from_s - 1, 1e-3);
    for (int frame = 29; frame >= -30; --frame) turn_to(frame * kPi / 60, Gesture::kPinch);
    EXPECT_NEAR(rig.state().time_s, from_s + 1, 1e-3);
    EXPECT_NEAR(rig.Count(EventKind::kNotch), 30, 1);
    EXPECT_TRUE(rig.bench().paused());
  }
}

TEST(HandTest, ALockedBenchAndAnotherGroupsBenchRefuse) {
  Rig rig(SetupOf("spring"));
  rig.CloseOn(0, "block_a");
  rig.bench().SetLocked(true);
  rig.CloseOn(1, "block_b");
  EXPECT_FALSE(rig.node("block_a").hold || rig.node("block_b").hold);
  rig.bench().SetLocked(false);
  rig.bench().SetGroup(2);
  rig.arms[0].group = 1;
  rig.arms[1].group = 2;
  rig.CloseOn(0, "block_a");
  rig.CloseOn(1, "block_b");
  EXPECT_FALSE(rig.node("block_a").hold);
  EXPECT_TRUE(rig.node("block_b").hold);
  EXPECT_EQ(rig.Count(EventKind::kRefused), 2);
}

// Two hands yank at bodies and press whatever button they like.
TEST(HandTest, NoRoughHandlingUnbalancesTheBooksOrForcesBodiesThroughAnything) {
  for (uint32_t seed = 0; seed < 8; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const bool balls = seed % 2 == 0;
    Rig rig(balls ? SetupOf("collisions", {{"balls", 4},
                                           {"mass_1", 10},
                                           {"mass_2", 0.1},
                                           {"two_dimensions", seed % 4 / 2.0},
                                           {"elasticity", dice.Below(3) * 50.0}})
                  : SetupOf("spring", {{"mass_a", seed % 4 == 1 ? 0.1 : 10},
                                       {"stiffness", seed < 4 ? 1 : 80.0}}));
    for (int move = 0; move < 60; ++move) {
      std::vector<std::string> names;
      const bool presses = dice.Chance(0.3f);
      for (const Node& node : rig.bench().display()->nodes()) {
        if (node.handle && (node.kind == NodeKind::kButton) == presses) names.push_back(node.name);
      }
      const int hand = dice.Below(2);
      rig.CloseOn(hand, names[dice.Below(names.size())]);
      if (dice.Chance(0.6f)) rig.bench().SetPaused(false);
      rig.Slide(hand, {dice.Between(-1.2f, 1.2f), 0, dice.Between(-0.5f, 0.5f)},
                dice.Between(0.05f, 0.6f));
      const Timeline& run = rig.bench().run();
      ASSERT_NEAR(EnergyBalance(run), Energy(run.At(0)) - run.At(0).ledger.Work(), 1e-8);
      ASSERT_LT((MomentumBalance(run) - Momentum(run.At(0)) + run.At(0).ledger.Impulse()).norm(),
                1e-8);
      ASSERT_GE(LeastGap(run.now()), -1e-7);
      if (balls) continue;
      ASSERT_GE(run.now().bodies[0].position.x(), -1.08 - 1e-6);
      ASSERT_LT(run.now().bodies[0].position.x(), run.now().bodies[1].position.x());
      ASSERT_LE(run.now().bodies[1].position.x(), 1.08 + 1e-6);
    }
  }
}

}  // namespace
}  // namespace kinelab::lab
