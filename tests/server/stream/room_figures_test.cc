#include "server/metrics/room_figures.h"

#include <gtest/gtest.h>

#include <cmath>
#include <vector>

namespace kinelab {
namespace {

TEST(DurationCounts, PutsEachDurationUnderTheFirstBoundAboveIt) {
  DurationCounts durations(1e-3);
  for (int bucket = 0; bucket < DurationCounts::kBounds; ++bucket) {
    durations.Add(0.51 * durations.bound_s(bucket));
    durations.Add(0.99 * durations.bound_s(bucket));
  }
  durations.Add(1.01 * durations.bound_s(DurationCounts::kBounds - 1));
  durations.Add(1e12);
  for (const uint64_t count : durations.counts()) EXPECT_EQ(count, 2);
}

TEST(StreamSurvey, GivesEachStudentOneTroubleAndBlamesNoSleeperOrLaptop) {
  const std::vector<StreamSample> samples = {
      {.headset = true, .round_trip_s = 0.01, .frame_rate_hz = 72, .head_tracked = true},
      {.headset = true, .round_trip_s = 0.02},     // Asleep.
      {.round_trip_s = 0.03, .frame_rate_hz = 2},  // A laptop.
      {.disconnected = true},
      {.headset = true, .silent_s = 3, .round_trip_s = 0.5},
      {.headset = true, .round_trip_s = 0.2, .frame_rate_hz = 10, .a_hand_tracked = true},
      {.headset = true, .frame_rate_hz = 15},
      {.headset = true, .frame_rate_hz = 19, .head_tracked = true}};
  const StreamSurvey survey = Survey(samples);
  EXPECT_EQ(survey.students, 8);
  for (const int count : {survey.disconnected, survey.silent, survey.slow_network,
                          survey.not_tracked, survey.low_frame_rate}) {
    EXPECT_EQ(count, 1);
  }
  EXPECT_EQ(survey.median_round_trip_s, 0.03);
  EXPECT_EQ(survey.worst_round_trip_s, 0.5);
  EXPECT_EQ(survey.median_frame_rate_hz, 19);
  EXPECT_EQ(survey.worst_frame_rate_hz, 10);
  EXPECT_TRUE(std::isnan(Survey({}).worst_round_trip_s));

  RoomCounts counts;
  CountTracking(samples, 2, counts);
  EXPECT_EQ(counts.worn_s, 8);
  EXPECT_EQ(counts.head_lost_s, 4);
  EXPECT_EQ(counts.hands_lost_s, 6);
}

}  // namespace
}  // namespace kinelab
