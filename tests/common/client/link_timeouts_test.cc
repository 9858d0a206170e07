#include "common/client/link_timeouts.h"

#include <gtest/gtest.h>

#include "common/client/clock_sync.h"

namespace kinelab {
namespace {

TEST(LinkTimeouts, AClassroomsWifiLeavesThemAtTheirFloors) {
  for (const double round_trip_s : {0.0, 0.005, 0.06, 0.17}) {
    const LinkTimeouts timeouts = TimeoutsFor(round_trip_s);
    EXPECT_EQ(timeouts.outage_s, 1);
    EXPECT_EQ(timeouts.connect_s, 0.9);
    EXPECT_EQ(timeouts.silence_s, 5);
  }
}

TEST(LinkTimeouts, ASlowLinkHasTimeForAShutWindowAndThenForEveryHandshake) {
  for (const double round_trip_s : {0.5, 1.0, 2.0}) {
    const LinkTimeouts timeouts = TimeoutsFor(round_trip_s);
    // The response before the pause is half a round trip old when it arrives.
    EXPECT_GT(timeouts.outage_s, 1.5 * round_trip_s);
    EXPECT_GT(timeouts.connect_s, 4 * round_trip_s);
    EXPECT_GE(timeouts.silence_s, timeouts.outage_s + timeouts.connect_s);
  }
}

TEST(LinkTimeouts, AProbeThatLayInAnOutageDoesNotMakeTheLinkSlow) {
  ClockSync clock;
  EXPECT_EQ(clock.quickest_round_trip_s(), 0);
  clock.AddProbe(0, 0.03, 0.03, 0.06);
  clock.AddProbe(1, 4, 4, 4.03);
  EXPECT_DOUBLE_EQ(clock.quickest_round_trip_s(), 0.06);
  EXPECT_LT(TimeoutsFor(600).silence_s, 30);
}

}  // namespace
}  // namespace kinelab
