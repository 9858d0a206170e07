#include "server/stream/avatar_schedule.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <limits>
#include <vector>

#include "server/host/sample_clock.h"
#include "server/limits/limits.h"
#include "server/sim/dice.h"

namespace kinelab {
namespace {

struct Delivery {
  double slowest_near_hz = 1e9;
  double slowest_far_hz = 1e9;
  double kbit_s = 0;
  int near_without_fingers = 0;  // Poses.
  int far_without_fingers = 0;
};

// Ten seconds of a headset at 72 Hz, among `near` others within 3 m and `far` ones beyond.
Delivery Deliver(int near, int far, size_t avatar_bytes, double kbit_s = kDownKbitS,
                 bool short_of_cpu = false, int gone = 0) {
  constexpr double kSeconds = 10;
  constexpr char kNoFingers = 127;             // No seat has this number.
  const size_t own_bytes = avatar_bytes + 40;  // With the rest of the response, and the framing.
  std::vector<Seat> seats(near + far);
  for (int seat = 0; seat < seats.size(); ++seat) {
    seats[seat] = {.position = Vec3(seat < near ? 2.9f : 3.1f, 0, 0),
                   .field = std::string(avatar_bytes, static_cast<char>(seat)),
                   .field_without_fingers = std::string(96, static_cast<char>(seat))};
    seats[seat].field_without_fingers.back() = kNoFingers;
  }
  AvatarSchedule schedule(kbit_s * 1000 / 8);
  schedule.SlowDownFar(short_of_cpu);
  std::vector<int> counts(seats.size());
  Dice dice(1);
  Delivery delivery;
  for (int frame = 0; frame < kSeconds * 72; ++frame) {
    for (int seat = 0; seat < seats.size(); ++seat) {
      seats[seat].version += seat < seats.size() - gone || frame == 0;
    }
    std::string out;
    if (frame == 2 * 72) delivery.far_without_fingers = 0;  // It has settled by now.
    schedule.Spend(own_bytes);
    schedule.Append(seats, -1, Vec3::Zero(), frame / 72.0 + dice.Between(0, 0.005f), out);
    for (size_t at = 0; at < out.size();) {
      const int seat = static_cast<uint8_t>(out[at]);
      const bool fingerless = out[at + 95] == kNoFingers;
      ++counts[seat];
      (seat < near ? delivery.near_without_fingers : delivery.far_without_fingers) += fingerless;
      at += fingerless ? 96 : avatar_bytes;
    }
    delivery.kbit_s += (own_bytes + out.size()) * 8e-3 / kSeconds;
  }
  for (int seat = 0; seat < seats.size(); ++seat) {
    double& slowest = seat < near ? delivery.slowest_near_hz : delivery.slowest_far_hz;
    slowest = std::min(slowest, counts[seat] / kSeconds);
  }
  return delivery;
}

TEST(AvatarSchedule, ARoomOf40MeetsItsRatesWithin800Kbit) {
  for (const auto& [near, bytes] : {std::pair{0, 96}, {12, 96}, {30, 96}, {12, 139}}) {
    const Delivery delivery = Deliver(near, 39 - near, bytes);
    EXPECT_GE(delivery.slowest_near_hz, 24) << near << " near, of " << bytes << " bytes";
    EXPECT_GE(delivery.slowest_far_hz, 10) << near << " near, of " << bytes << " bytes";
    EXPECT_LE(delivery.kbit_s, 800);
  }
}

TEST(AvatarSchedule, TheFarLoseTheirFingersOnlyWhenBytesAreShort) {
  EXPECT_EQ(Deliver(8, 31, 139).far_without_fingers, 0);
  EXPECT_EQ(Deliver(8, 60, 139, kDownKbitS, false, 40).far_without_fingers, 0);
  const Delivery crowded = Deliver(15, 24, 139);
  EXPECT_GT(crowded.far_without_fingers, 0);
  EXPECT_EQ(crowded.near_without_fingers, 0);
  EXPECT_GE(crowded.slowest_near_hz, 24);
  EXPECT_GE(crowded.slowest_far_hz, 10);
}

TEST(AvatarSchedule, InACrowdTheFarSlowDownFirstAndNobodyStops) {
  const Delivery delivery = Deliver(12, 107, 96);
  EXPECT_GE(delivery.slowest_near_hz, 24);
  EXPECT_GE(delivery.slowest_far_hz, 4);
  EXPECT_LE(delivery.kbit_s, 800);
  const Delivery crush = Deliver(100, 19, 139);
  EXPECT_GE(crush.slowest_far_hz, 0.5);
  EXPECT_LE(crush.kbit_s, 800);
}

TEST(AvatarSchedule, ShortOfCpuOnlyTheFarSlowDown) {
  const Delivery delivery = Deliver(12, 27, 96, kDownKbitS, true);
  EXPECT_GE(delivery.slowest_near_hz, 24);
  EXPECT_NEAR(delivery.slowest_far_hz, 4, 0.5);
}

TEST(AvatarSchedule, AnObserverGetsEveryoneOften) {
  EXPECT_GE(Deliver(0, 120, 139, std::numeric_limits<double>::infinity()).slowest_far_hz, 30);
}

TEST(SampleClock, TakesTheJitterOutOfArrivals) {
  SampleClock clock;
  Dice dice(1);
  double last_s = 0;
  for (int frame = 0; frame < 720; ++frame) {
    const double arrival_s = 50 + frame / 72.0 + dice.Between(0, 0.013f);
    const double result_s = clock.Accept(1e6 + frame / 72.0, arrival_s);
    ASSERT_LE(result_s, arrival_s);
    if (frame > 72) ASSERT_NEAR(result_s - last_s, 1 / 72.0, 0.005);
    last_s = result_s;
  }
  EXPECT_EQ(clock.Accept(1e6 + 10, 500), 500) << "the client's clock stood still while it slept";
}

}  // namespace
}  // namespace kinelab
