#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <functional>

#include "common/client/client.h"
#include "common/client/instructor_client.h"
#include "server/app/server.h"
#include "tests/server/room/lesson/lesson_rig.h"
#include "tests/support/temp_folder.h"
#include "tests/support/test_server.h"

namespace kinelab {
namespace {

// A headset that stands at bench 1, with a controller wherever the test puts it.
class BenchHeadset {
 public:
  BenchHeadset(const Server& server, float x_m) : client_(OptionsFor(server)), x_m_(x_m) {}

  BenchMirror Bench() const {
    BenchMirror bench;
    client_.Inspect([&](const RoomMirror& room) {
      if (!room.scene().benches().empty()) bench = room.scene().benches().at(1);
    });
    return bench;
  }
  uint32_t id() const { return client_.welcome().person_id(); }

  // Frames are stamped evenly, so that the hand's speed does not depend on this machine's.
  void Send() {
    const Transform bench = Bench().pose();
    TrackingFrame frame{.time_s = ++frames_ / 72.0};
    frame.head = {bench * Transform{{x_m_, 1.4f, 0.5f}}, true, true};
    frame.hands[kRight] = {HandPoseKind::kGrip,
                           {bench * Transform{grip}, true, true},
                           ControllerInput{.squeeze = squeeze, .trigger_touched = true}};
    sent_ = client_.SendFrame(frame);
  }
  void AwaitAnswer() { client_.WaitForAnswer(sent_, 30).IgnoreError(); }

  Vec3 grip{0.3f, 1.2f, 0.3f};
  float squeeze = 0;

 private:
  static ClientOptions OptionsFor(const Server& server) {
    ClientOptions options = TestClientOptions(server.LocalGrpcAddress(), "");
    options.join.mutable_size()->set_eye_height_m(1.6f);
    return options;
  }

  Client client_;
  float x_m_;
  int frames_ = 0;
  uint32_t sent_ = 0;
};

class LabOverGrpcTest : public testing::Test {
 protected:
  void SetUp() override {
    auto started = Server::Start(TestServerOptions(folder.path()));
    ASSERT_TRUE(started.ok()) << started.status();
    server = *std::move(started);
  }

  absl::Status Tell(const std::string& text, const std::string& token) {
    v1::InstructResponse response;
    return InstructorClient(server->LocalGrpcAddress(), token)
        .Call("/kinelab.v1.LabService/Instruct", InstructionOf("room: 'lab' " + text), response);
  }

  // All send their frames at once, again and again, until it holds.
  bool Until(const std::function<bool()>& condition) {
    return Eventually([&] {
      for (BenchHeadset& headset : headsets) headset.Send();
      for (BenchHeadset& headset : headsets) headset.AwaitAnswer();
      return condition();
    });
  }
  bool UntilAll(const std::function<bool(const BenchMirror&)>& condition) {
    return Until([&] {
      return std::all_of(headsets.begin(), headsets.end(), [&](const BenchHeadset& headset) {
        const BenchMirror bench = headset.Bench();
        return !bench.nodes().empty() && condition(bench);
      });
    });
  }
  void Frames(int count) {
    Until([&] { return --count == 0; });
  }

  TempFolder folder;
  std::unique_ptr<Server> server;
  std::deque<BenchHeadset> headsets;
};

Vec3 BlockB(const BenchMirror& bench) {
  return bench.Place(*bench.Find("block_b"), bench.motion().server_time_s()).origin;
}

uint32_t HolderOfB(const BenchMirror& bench) { return bench.Find("block_b")->hold().person_id(); }

TEST_F(LabOverGrpcTest, TwoReachForOneBlockOnePullsItAndALateJoinerAgrees) {
  headsets.emplace_back(*server, 0.2f);
  headsets.emplace_back(*server, 0.35f);
  ASSERT_TRUE(UntilAll([](const BenchMirror&) { return true; }));
  for (BenchHeadset& headset : headsets) headset.grip = BlockB(headset.Bench());
  Frames(30);
  for (BenchHeadset& headset : headsets) headset.squeeze = 1;
  ASSERT_TRUE(UntilAll([](const BenchMirror& bench) { return HolderOfB(bench) != 0; }));
  const uint32_t holder = HolderOfB(headsets[0].Bench());
  ASSERT_EQ(HolderOfB(headsets[1].Bench()), holder);

  // They pull opposite ways, and the block goes with the one who has it.
  for (int frame = 0; frame < 25; ++frame) {
    for (BenchHeadset& headset : headsets)
      headset.grip.x() += headset.id() == holder ? 0.01f : -0.01f;
    Frames(1);
  }
  ASSERT_TRUE(UntilAll(
      [](const BenchMirror& bench) { return std::abs(BlockB(bench).x() - 0.55f) < 0.01f; }));
  for (BenchHeadset& headset : headsets) headset.squeeze = headset.id() == holder ? 0 : 1;
  ASSERT_TRUE(UntilAll([](const BenchMirror& bench) { return HolderOfB(bench) == 0; }));
  const float released_s = headsets[0].Bench().motion().run_time_s();

  headsets.emplace_back(*server, -0.5f).grip = {-0.4f, 1.2f, 0.4f};
  ASSERT_TRUE(UntilAll(
      [&](const BenchMirror& bench) { return bench.motion().run_time_s() > released_s + 0.5f; }));
  ASSERT_TRUE(Tell("pause_bench { paused: true }", kTestToken).ok());
  ASSERT_TRUE(UntilAll([](const BenchMirror& bench) {
    return bench.info().paused() && bench.row_count() > 0 &&
           bench.Sample(bench.row_count() - 1, 0) > bench.motion().run_time_s() - 0.026f;
  }));
  const BenchMirror first = headsets[0].Bench();
  for (const BenchHeadset& headset : headsets) {
    const BenchMirror bench = headset.Bench();
    EXPECT_EQ(StateOf(bench), StateOf(first));
    const auto& lines = bench.Find("chart_energy")->plot().lines();
    EXPECT_GT(bench.Sample(bench.row_count() - 1, lines[3].column()), 0.01) << "E";
    EXPECT_NEAR(bench.Sample(bench.row_count() - 1, lines[0].column()), 0, 1e-9) << "E - W";
  }
}

TEST_F(LabOverGrpcTest, OnlyTheInstructorIsObeyedAndABadMassIsRefusedWithItsRange) {
  headsets.emplace_back(*server, 0);
  EXPECT_TRUE(
      absl::IsUnauthenticated(Tell("set_parameters { values {key: 'mass_a' value: 7} }", "CODE")));
  EXPECT_TRUE(absl::IsUnauthenticated(Tell("remove_person { person_id: 1 }", "")));
  EXPECT_THAT(Tell("set_parameters { values {key: 'mass_a' value: 0} }", kTestToken).ToString(),
              testing::HasSubstr("INVALID_ARGUMENT: mass_a is 0, but must be from 0.1 to 10 kg"));
  ASSERT_TRUE(Tell("set_parameters { values {key: 'mass_b' value: 7} }", kTestToken).ok());
  ASSERT_TRUE(
      UntilAll([](const BenchMirror& bench) { return bench.info().parameters(1).value() == 7; }));
  EXPECT_EQ(headsets[0].Bench().info().parameters(0).value(), 1);
}

}  // namespace
}  // namespace kinelab
