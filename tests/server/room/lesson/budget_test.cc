// What each headset of a full room is sent, in simulated time. The benchmarks print these figures.

#include <gtest/gtest.h>

#include <algorithm>
#include <string>
#include <vector>

#include "common/wire/fields.h"
#include "common/wire/messages.h"
#include "server/sim/wanderer.h"
#include "tests/server/room/lesson/lesson_rig.h"

namespace kinelab {
namespace {

constexpr int kClassSize = 40;
constexpr double kFrameS = 1.0 / 72;

struct Receiver {
  // Of one other person.
  struct Seen {
    int poses = 0;
    int near_poses = 0;
    double near_s = 0;
  };

  Wanderer wanderer;
  SimulatedClient* client;
  size_t bytes = 0;
  std::vector<Seen> seen = std::vector<Seen>(kClassSize + 1);  // By person id.

  const Vec3& head() const { return client->member()->body.avatar.pose[kHead].position; }
};

void Tally(std::string_view response, const std::vector<Receiver>& everyone, Receiver& receiver) {
  std::vector<bool> sent(kClassSize + 1);
  receiver.bytes += response.size() + kFramingBytes;
  while (const std::optional<WireField> field = TakeField(response)) {
    if (field->number != v1::SessionResponse::kAvatarsFieldNumber) continue;
    sent.at(UnpackAvatar(field->content, 0)->stamp.person_id) = true;
  }
  for (const Receiver& other : everyone) {
    const uint32_t id = other.client->member()->id();
    const bool near = std::hypot(other.head().x() - receiver.head().x(),
                                 other.head().z() - receiver.head().z()) <= 3;
    receiver.seen[id].poses += sent[id];
    receiver.seen[id].near_poses += near && sent[id];
    receiver.seen[id].near_s += near ? kFrameS : 0;
  }
}

// Each figure is of the headset, or the pair of people, that comes off worst.
struct WorstService {
  double kbit_s = 0;
  double near_hz = 1e9;
  double any_hz = 1e9;
};

// The people wander about places 1.5 m apart, among eight running benches.
WorstService ServeAClass(bool fingers, const std::string& experiment = "spring") {
  constexpr double kSettleS = 2;  // The first scene and the charts are sent in this time.
  constexpr double kMeasureS = 4;
  LessonRig rig(8);
  if (experiment == "spring") {
    EXPECT_TRUE(rig.Instruct("set_parameters { values { key: 'speed_b' value: 0.5 } }").ok());
    EXPECT_TRUE(rig.Instruct("reset_bench {}").ok());
  } else {
    EXPECT_TRUE(rig.Instruct("choose_experiment { experiment: '" + experiment + "' }").ok());
    EXPECT_TRUE(rig.Instruct("latch_bench { latched: false }").ok());
  }
  std::vector<Receiver> everyone;
  for (int person = 0; person < kClassSize; ++person) {
    const int row = person / 7;
    const Vec3 home = 1.5f * Vec3(person % 7 - 3, 0, row - 3);
    everyone.push_back({Wanderer(person + 1, home, 2), rig.Connect({}).value()});
  }

  double ticked_s = 0;
  for (int turn = 0; turn < (kSettleS + kMeasureS) / kFrameS * kClassSize; ++turn) {
    const double now_s = turn * kFrameS / kClassSize;
    if (now_s >= ticked_s + kTickS) {
      rig.now_s = ticked_s += kTickS;
      rig.hosted.Tick();
    }
    rig.now_s = now_s;
    Receiver& receiver = everyone[turn % kClassSize];
    TrackingFrame tracking = receiver.wanderer.FrameAt(now_s);
    for (HandTracking& hand : tracking.hands) {
      if (fingers) hand.controller.emplace();
    }
    receiver.client->SendFrame(tracking);
    while (const std::optional<std::string> response = receiver.client->ReadNext()) {
      if (now_s >= kSettleS) Tally(*response, everyone, receiver);
    }
  }

  WorstService worst;
  for (const Receiver& receiver : everyone) {
    worst.kbit_s = std::max(worst.kbit_s, receiver.bytes * 8e-3 / kMeasureS);
    for (uint32_t id = 1; id <= kClassSize; ++id) {
      if (id == receiver.client->member()->id()) continue;
      const Receiver::Seen& seen = receiver.seen[id];
      worst.any_hz = std::min(worst.any_hz, seen.poses / kMeasureS);
      if (seen.near_s >= 2) worst.near_hz = std::min(worst.near_hz, seen.near_poses / seen.near_s);
    }
  }
  EXPECT_LT(worst.near_hz, 72) << "somebody is near";
  testing::Test::RecordProperty("kbit_s", std::to_string(worst.kbit_s));
  testing::Test::RecordProperty("near_hz", std::to_string(worst.near_hz));
  testing::Test::RecordProperty("any_hz", std::to_string(worst.any_hz));
  return worst;
}

TEST(RoomBudget, WithoutFingersFortyMeetTheirRatesWithin800Kbit) {
  const WorstService worst = ServeAClass(/*fingers=*/false);
  EXPECT_LE(worst.kbit_s, 800);
  EXPECT_GE(worst.near_hz, 24);
  EXPECT_GE(worst.any_hz, 10);
}

TEST(RoomBudget, WithFingersFortyMeetTheirRatesWithin800Kbit) {
  const WorstService worst = ServeAClass(/*fingers=*/true);
  EXPECT_LE(worst.kbit_s, 800);
  EXPECT_GE(worst.near_hz, 24);
  EXPECT_GE(worst.any_hz, 10);
}

// The rope has the most that moves.
TEST(RoomBudget, EightOfTheBusiestBenchesKeepEveryHeadsetWithin800Kbit) {
  EXPECT_LE(ServeAClass(/*fingers=*/true, "string_wave").kbit_s, 800);
}

}  // namespace
}  // namespace kinelab
