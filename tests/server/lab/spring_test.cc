#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "server/lab/released_columns.h"
#include "tests/server/lab/fixtures.h"

namespace kinelab::lab {
namespace {

TEST(SpringTest, FollowsTheTextbookForTenMinutesAtAnyMassAndTickRate) {
  double worst_drift = 0, worst_miss_m = 0;
  for (const double mass_a : {0.1, 1.3, 10.0}) {
    for (const double mass_b : {0.1, 2.0, 10.0}) {
      for (const auto& [stiffness, speed, rate_hz] :
           {std::tuple(0.1, 0.3, 0.37), std::tuple(25.0, 1.0, 7.0),
            std::tuple(1000.0, 10.0, 31.0)}) {
        const Settings settings = {mass_a, mass_b, stiffness, speed};
        Timeline run = SpringOnOpenTrack(settings).value();
        const double first_a = run.now().bodies[0].position.x();
        const double first_b = run.now().bodies[1].position.x();
        const long double total = mass_a + static_cast<long double>(mass_b);
        const long double omega = std::sqrt(stiffness * total / mass_a / mass_b);
        for (int tick = 1; tick <= 600 * rate_hz; ++tick) {
          const double time_s = tick / rate_hz;
          run.MoveTo(time_s);
          if (tick % 11 != 0) continue;
          const State& state = run.now();
          const long double drift = speed * mass_b / total * time_s;
          const long double stretch = speed / omega * std::sin(omega * time_s);
          worst_miss_m = std::max<double>(
              {worst_miss_m,
               std::abs(state.bodies[0].position.x() -
                        static_cast<double>(first_a + drift - stretch * mass_b / total)),
               std::abs(state.bodies[1].position.x() -
                        static_cast<double>(first_b + drift + stretch * mass_a / total))});
          worst_drift = std::max({worst_drift, std::abs(Momentum(state).x() / (mass_b * speed) - 1),
                                  std::abs(Energy(state) / (mass_b * speed * speed / 2) - 1)});
        }
      }
    }
  }
  RecordProperty("drift", testing::PrintToString(worst_drift));
  RecordProperty("miss_m", testing::PrintToString(worst_miss_m));
  EXPECT_LE(worst_drift, 1e-9);
  EXPECT_LE(worst_miss_m, 1e-6);
}

TEST(SpringTest, BouncingBlocksStayOnTheTrackInOrderAndKeepTheirEnergy) {
  for (const auto& [mass_a, mass_b] :
       {std::pair(0.1, 10.0), std::pair(10.0, 0.1), std::pair(1.0, 1.0)}) {
    Timeline run =
        RunOf("spring", {{"mass_a", mass_a}, {"mass_b", mass_b}, {"stiffness", 1}, {"speed_b", 2}});
    int between_blocks = 0, at_ends = 0;
    for (int tick = 1; tick <= 6000; ++tick) {
      for (const TimedContact& timed : run.MoveTo(tick * 0.1)) {
        ++(timed.contact.other_body == kNoBody ? at_ends : between_blocks);
      }
      const State& state = run.now();
      ASSERT_GE(state.bodies[1].position.x() - state.bodies[0].position.x(), 0.14 - 1e-9);
      ASSERT_GE(state.bodies[0].position.x(), -1.08 - 1e-9);
      ASSERT_LE(state.bodies[1].position.x(), 1.08 + 1e-9);
    }
    EXPECT_GT(between_blocks, 10);
    EXPECT_GT(at_ends, 10);
    EXPECT_NEAR(EnergyBalance(run) / (2 * mass_b), 1, 1e-9);
    EXPECT_NEAR(MomentumBalance(run).x() / (2 * mass_b), 1, 1e-9);
  }
}

TEST(SpringTest, TheTickRateChangesNoBit) {
  Timeline coarse = RunOf("spring", {{"speed_b", 3}});
  Timeline fine = coarse;
  coarse.MoveTo(60);
  for (int tick = 1; tick <= 60 * 144; ++tick) fine.MoveTo(tick / 144.0);
  EXPECT_EQ(coarse.now().bodies[0].position.x(), fine.now().bodies[0].position.x());
  EXPECT_EQ(coarse.now().bodies[1].velocity.x(), fine.now().bodies[1].velocity.x());
}

TEST(SpringTest, AFreeBlockSwingsAboutAHeldOneAtItsOwnPeriod) {
  Timeline run = RunOf("spring", {{"mass_b", 2}, {"stiffness", 8}, {"speed_b", 0.4}});
  run.Intervene(kHand, true, [](State& state) { state.bodies[0].held = true; });
  run.MoveTo(std::numbers::pi / 2);  // Half a period.
  EXPECT_NEAR(run.now().bodies[1].velocity.x(), -0.4, 1e-12);
  EXPECT_NEAR(run.now().ledger.impulse_n_s[kHand].x(), -2 * 2 * 0.4, 1e-12);
  EXPECT_EQ(run.now().ledger.Work(), 0);
}

TEST(SpringTest, ABlockPressedAgainstAnEndRestsThereUntilTheSpringLiftsIt) {
  Timeline run = RunOf("spring");
  run.Intervene(kHand, true, [](State& state) {
    state.bodies[0] = {.position = {0.8, 0, 0.22}, .velocity = {-0.1, 0, 0}, .held = true};
    state.bodies[1].position.x() = 1.08;
  });
  run.MoveTo(3.19);
  EXPECT_TRUE(run.now().bodies[1].resting);
  EXPECT_EQ(run.now().bodies[1].position.x(), 1.08);
  // The spring's push fades steadily from 3.2 N over 3.2 s.
  run.MoveTo(3.3);
  EXPECT_NEAR(run.now().ledger.impulse_n_s[kWall].x(), -3.2 * 3.2 / 2, 1e-9);
  EXPECT_LT(run.now().bodies[1].position.x(), 1.08);
  EXPECT_LT(run.piece_count(), 6);
  EXPECT_NEAR(EnergyBalance(run), 0, 1e-12);
  EXPECT_NEAR(MomentumBalance(run).x(), 0, 1e-12);
}

}  // namespace
}  // namespace kinelab::lab
