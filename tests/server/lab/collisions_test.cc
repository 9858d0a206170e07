#include <gtest/gtest.h>

#include <cmath>

#include "server/sim/dice.h"
#include "tests/server/lab/fixtures.h"

namespace kinelab::lab {
namespace {

// Sets each ball's x, y, vx and vy.
void Arrange(Timeline& run, std::vector<std::array<double, 4>> balls) {
  run.Intervene(kHand, true, [&](State& state) {
    for (size_t ball = 0; ball < balls.size(); ++ball) {
      state.bodies[ball].position = {balls[ball][0], 0, -balls[ball][1]};
      state.bodies[ball].velocity = {balls[ball][2], 0, -balls[ball][3]};
    }
  });
}

double SpeedX(const Timeline& run, int ball) { return run.now().bodies[ball].velocity.x(); }

TEST(CollisionsTest, AHeadOnStrikeFollowsTheLawOfRestitutionAtItsExactTime) {
  for (const double elasticity : {0.0, 0.3, 1.0}) {
    for (const auto& [m1, m2] : {std::pair(0.1, 10.0), std::pair(10.0, 0.1), std::pair(0.5, 1.5)}) {
      Timeline run =
          RunOf("collisions",
                {{"mass_1", m1}, {"mass_2", m2}, {"elasticity", 100 * elasticity}, {"walls", 0}});
      const std::vector<TimedContact> contacts = run.MoveTo(600);
      ASSERT_EQ(contacts.size(), 1);
      EXPECT_NEAR(contacts[0].time_s, (0.7 - 0.12) / 0.5, 1e-12);
      const double after_1 = 0.5 * (m1 - elasticity * m2) / (m1 + m2);
      const double after_2 = 0.5 * (1 + elasticity) * m1 / (m1 + m2);
      EXPECT_NEAR(run.now().bodies[0].position.x(), -0.12 + after_1 * (600 - 1.16), 1e-9);
      EXPECT_NEAR(run.now().bodies[1].position.x(), after_2 * (600 - 1.16), 1e-9);
      EXPECT_NEAR(contacts[0].contact.impulse_n_s, m2 * after_2, 1e-12);
      EXPECT_NEAR(run.now().ledger.heat_j,
                  m1 * m2 / (m1 + m2) * (1 - elasticity * elasticity) * 0.25 / 2, 1e-12);
    }
  }
}

TEST(CollisionsTest, EqualBallsLeaveAGlancingStrikeAtRightAngles) {
  Timeline run =
      RunOf("collisions", {{"mass_1", 1}, {"mass_2", 1}, {"two_dimensions", 1}, {"offset", 0.06}});
  run.MoveTo(1.5);
  const Vec2d struck = FromAbove(run.now()).body[1].velocity;
  EXPECT_NEAR(FromAbove(run.now()).body[0].velocity.dot(struck), 0, 1e-12);
  EXPECT_NEAR(struck.y() / struck.norm(), -0.5, 1e-12);
}

TEST(CollisionsTest, ABlowPassesDownARowOfTouchingBalls) {
  Timeline run = RunOf("collisions", {{"balls", 4}, {"mass_1", 1}, {"mass_2", 1}});
  Arrange(run, {{-0.5, 0, 1, 0}, {0, 0, 0, 0}, {0.12, 0, 0, 0}, {0.24, 0, 0, 0}});
  run.MoveTo(0.5);
  for (const int ball : {0, 1, 2}) EXPECT_NEAR(SpeedX(run, ball), 0, 1e-12);
  EXPECT_NEAR(SpeedX(run, 3), 1, 1e-12);
}

TEST(CollisionsTest, StrikingTwoBallsAtOnceIsSymmetric) {
  Timeline run =
      RunOf("collisions", {{"balls", 3}, {"mass_1", 1}, {"mass_2", 1}, {"two_dimensions", 1}});
  Arrange(run, {{-0.5, 0, 1, 0}, {0, 0.06, 0, 0}, {0, -0.06, 0, 0}});
  run.MoveTo(0.5);
  EXPECT_NEAR(SpeedX(run, 0), -0.2, 1e-12);
  EXPECT_NEAR(SpeedX(run, 1), 0.6, 1e-12);
  EXPECT_NEAR(SpeedX(run, 2), 0.6, 1e-12);
}

TEST(CollisionsTest, ALightBallBetweenHeavyOnesDoesNotCollapse) {
  for (const double elasticity : {0.0, 1.0, 5.0, 50.0}) {
    Timeline run = RunOf("collisions", {{"balls", 3},
                                        {"mass_1", 10},
                                        {"mass_2", 0.1},
                                        {"mass_3", 10},
                                        {"elasticity", elasticity},
                                        {"walls", 0}});
    run.MoveTo(600);
    ASSERT_EQ(run.now().time_s, 600);
    EXPECT_LT(run.piece_count(), 2000) << elasticity;
    for (const int ball : {0, 1, 2}) EXPECT_NEAR(SpeedX(run, ball), 5 / 20.1, 1e-9) << elasticity;
    EXPECT_GE(LeastGap(run.now()), -1e-9);
  }
}

// Galperin's billiard counts the digits of π.
TEST(CollisionsTest, AHeavyBallDrivesALightOneAgainstTheWallThirtyOneTimes) {
  Timeline run = RunOf("collisions", {{"mass_1", 10}, {"mass_2", 0.1}});
  Arrange(run, {{0.7, 0, 0.5, 0}, {0.99, 0, 0, 0}});
  EXPECT_EQ(run.MoveTo(3).size(), 31);
}

TEST(CollisionsTest, FrictionStopsABallWhereTheTextbookSaysAndBooksIt) {
  Timeline run = RunOf("collisions", {{"friction", 1}, {"friction_coefficient", 0.05}});
  run.MoveTo(600);
  const State& state = run.now();
  EXPECT_NEAR(state.bodies[0].position.x(), -0.7 + 0.25 / (2 * 0.05 * 9.81), 1e-12);
  EXPECT_EQ(KineticEnergy(state), 0);
  EXPECT_NEAR(state.ledger.work_j[kFriction], -0.0625, 1e-12);
  EXPECT_NEAR(state.ledger.impulse_n_s[kFriction].x(), -0.25, 1e-12);
  EXPECT_EQ(run.piece_count(), 2);
}

TEST(CollisionsTest, BallsThatFrictionPressesTogetherSlideOnWithoutAStorm) {
  Timeline run = RunOf(
      "collisions",
      {{"two_dimensions", 1}, {"elasticity", 0}, {"friction", 1}, {"friction_coefficient", 0.1}});
  Arrange(run, {{-0.12, -0.1, 0.3, 0.12}, {0, -0.1, 0.3, 0}});
  for (int tick = 1; tick <= 500; ++tick) {
    run.MoveTo(tick * 0.002);
    ASSERT_GE(LeastGap(run.now()), -1e-9);
  }
  EXPECT_EQ(KineticEnergy(run.now()), 0);
  EXPECT_LT(run.piece_count(), 200);
}

TEST(CollisionsTest, SwitchingTheWallsOnBringsBackTheBallsThatLeft) {
  Bench bench(1, SetupOf("collisions", {{"walls", 0}, {"balls", 4}, {"elasticity", 0}}));
  bench.Step(0);
  bench.Step(100);
  const uint32_t ball = bench.display()->NodeNamed("ball_1");
  EXPECT_TRUE(bench.display()->nodes()[ball - 1].hidden);
  ASSERT_TRUE(bench.SetParameters({{{"walls", 1}}}).ok());
  EXPECT_GT(LeastGap(bench.run().now()), 0);
  bench.Step(200);
  EXPECT_FALSE(bench.display()->nodes()[ball - 1].hidden);
}

TEST(CollisionsTest, TenMinutesOfRandomRunsBalanceAndNoBallPassesThroughAnother) {
  double worst_drift = 0;
  for (uint32_t seed = 0; seed < 32; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const auto mass = [&] {
      return std::array{0.1, 10.0, 1.0 * dice.Between(0.2f, 9)}[dice.Below(3)];
    };
    const bool flat = seed % 2 == 1;
    const double elasticity =
        std::array{100.0, 0.0, 100.0, 1.0 * dice.Between(0, 100)}[seed / 2 % 4];
    Timeline run = RunOf("collisions", {{"balls", 4},
                                        {"mass_1", mass()},
                                        {"mass_2", mass()},
                                        {"mass_3", mass()},
                                        {"mass_4", mass()},
                                        {"two_dimensions", 1.0 * flat},
                                        {"elasticity", elasticity},
                                        {"friction", seed % 3 == 0 ? 1.0 : 0.0},
                                        {"speed_1", dice.Between(0.2f, 1.5f)},
                                        {"speed_2", dice.Between(-1, 1)}});
    const double energy_j = KineticEnergy(run.now());
    const Vec3d momentum = Momentum(run.now());
    for (int tick = 1; tick <= 600; ++tick) {
      run.MoveTo(tick);
      const State& state = run.now();
      ASSERT_EQ(state.time_s, tick);
      ASSERT_GE(LeastGap(state), -1e-8);
      for (int ball = 0; ball < 4; ++ball) {
        ASSERT_LE(std::abs(state.bodies[ball].position.x()), 1.09 + 1e-8);
        ASSERT_LE(std::abs(FromAbove(state).body[ball].position.y()), 0.34 + 1e-8);
        if (flat || ball == 0) continue;
        ASSERT_GT(state.bodies[ball].position.x(), state.bodies[ball - 1].position.x());
      }
    }
    const bool lossless = elasticity == 100 && seed % 3 != 0;
    const double energy_now_j = lossless ? KineticEnergy(run.now()) : EnergyBalance(run);
    worst_drift = std::max({worst_drift, std::abs(energy_now_j / energy_j - 1),
                            (MomentumBalance(run) - momentum).norm() / momentum.norm()});
    EXPECT_GE(run.now().ledger.heat_j, -1e-9 * energy_j);
  }
  RecordProperty("drift", testing::PrintToString(worst_drift));
  EXPECT_LE(worst_drift, 1e-9);
}

}  // namespace
}  // namespace kinelab::lab
