#include "server/physics/closed_form/roots.h"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "server/physics/basics.h"
#include "server/sim/dice.h"

namespace kinelab::physics::plane {
namespace {

TEST(RootsTest, AWaveClosesNoLaterThanAFineScanFinds) {
  Dice dice(1);
  for (int trial = 0; trial < 400; ++trial) {
    Wave gap{0, dice.Between(-1, 0.3f), dice.Between(-1, 1), dice.Between(-1, 1),
             dice.Between(0.3f, 9)};
    gap.offset = dice.Between(0.001f, 3) - gap.cosine;
    const double time_s = TimeToClose(gap);
    if (time_s != kNever) ASSERT_NEAR(gap.At(time_s), 0, 1e-12) << trial;
    for (int tick = 0; tick * 0.004 < std::min(time_s, 25.0); ++tick) {
      ASSERT_GT(gap.At(tick * 0.004), 0) << trial;
    }
  }
}

TEST(RootsTest, AGrazeIsFoundAndANearMissIsNot) {
  EXPECT_NEAR(TimeToClose(Wave{1 - 1e-10, 0, 1, 0, 1}), std::numbers::pi, 1e-4);
  EXPECT_EQ(TimeToClose(Wave{1 + 1e-10, 0, 1, 0, 1}), kNever);
  EXPECT_NEAR(TimeToClose(Quartic{1 - 1e-10, 0, -2, 0, 1}, kNever), 1, 1e-4);
  EXPECT_EQ(TimeToClose(Quartic{1 + 1e-10, 0, -2, 0, 1}, kNever), kNever);
}

TEST(RootsTest, AGapThatIsClosedAlreadyCountsOnlyIfItGoesOnClosing) {
  EXPECT_EQ(TimeToClose(Quartic{-1e-11, 0}, kNever), kNever);
  EXPECT_GT(TimeToClose(Quartic{0, -1}, kNever), 0);
  EXPECT_LT(TimeToClose(Quartic{0, -1}, kNever), 1e-11);
  EXPECT_NEAR(TimeToClose(Quartic{0, 1, -1}, kNever), 1, 1e-11);
}

}  // namespace
}  // namespace kinelab::physics::plane
