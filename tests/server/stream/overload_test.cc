#include "server/limits/overload.h"

#include <gtest/gtest.h>

namespace kinelab {
namespace {

// Works for `busy_share` of each millisecond of a second.
Strain StrainAfterASecond(BusyMeter& meter, double start_s, double busy_share) {
  for (int ms = 0; ms < 1000; ++ms) {
    meter.NoteWait(start_s + (ms + busy_share) / 1000, start_s + (ms + 1) / 1000.0);
  }
  return meter.strain();
}

TEST(BusyMeter, StrainRisesWithTheWorkAndEndsWithIt) {
  BusyMeter meter;
  EXPECT_EQ(StrainAfterASecond(meter, 10, 0.84), Strain::kNone);
  EXPECT_EQ(StrainAfterASecond(meter, 11, 0.86), Strain::kBusy);
  EXPECT_EQ(StrainAfterASecond(meter, 12, 1), Strain::kSaturated);
  meter.NoteWait(13, 14);
  EXPECT_EQ(meter.strain(), Strain::kNone);
}

TEST(BusyMeter, OneLongStallIsNoSaturation) {
  BusyMeter meter;
  StrainAfterASecond(meter, 10, 0.8);
  meter.NoteWait(13, 13);
  EXPECT_NE(meter.strain(), Strain::kSaturated);
}

TEST(Overload, LastsAfterThreeSecondsOfSheddingAndEndsASecondAfterIt) {
  Overload overload;
  EXPECT_FALSE(overload.Lasts(0));
  for (int half = 0; half <= 6; ++half) {
    EXPECT_FALSE(overload.Lasts(10 + half / 2.0));
    overload.NoteShedFrame(10 + half / 2.0);
  }
  EXPECT_TRUE(overload.Lasts(13.9));
  EXPECT_FALSE(overload.Lasts(14.1));
  overload.NoteShedFrame(15);
  EXPECT_FALSE(overload.Lasts(15)) << "a new spell has only just begun";
}

}  // namespace
}  // namespace kinelab
