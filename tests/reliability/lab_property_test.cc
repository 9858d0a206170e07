// Whatever the instructor does, and however streams stall and break, everyone ends with the same
// lab and every notice once. Each case follows from its seed.

#include <fmt/format.h>
#include <google/protobuf/text_format.h>
#include <gtest/gtest.h>

#include <array>
#include <deque>
#include <random>
#include <string>
#include <vector>

#include "common/client/room_mirror.h"
#include "common/wire/messages.h"
#include "tests/reliability/lab_state.h"
#include "tests/support/simulated_server.h"
#include "tests/support/standing.h"

namespace kinelab {
namespace {

// A client, and the network that holds its responses until it reads them.
struct Reader {
  v1::Join join;
  SimulatedClient* client = nullptr;
  uint32_t read = 0;
  RoomMirror mirror{false};
  std::vector<std::string> messages;
  int whole_scenes = 0;
};

class AnyLesson : public testing::TestWithParam<uint32_t> {
 protected:
  AnyLesson() {
    for (int index = 0; index < 3; ++index) {
      Reader& reader = readers_.emplace_back();
      reader.join.set_resume_key(std::string(16, 'a' + index));
      Join(reader);
      Walk(reader);
    }
  }

  bool OneIn(uint32_t count) { return random_() % count == 0; }

  // All that was on the way is lost.
  void Join(Reader& reader) {
    reader.join.set_last_sequence(reader.read);
    const bool noticed = reader.client != nullptr && OneIn(2);
    if (noticed) reader.client->Disconnect();
    SimulatedClient* const old = std::exchange(reader.client, server_.Connect(reader.join).value());
    if (old != nullptr && !noticed) old->Disconnect();
    reader.read = 0;
  }

  // To a bench, or far from all.
  void Walk(Reader& reader) {
    const Vec3 bench = server_.room.benches()[random_() % 2].pose() * Vec3(0, 0, 1);
    reader.client->SendFrame(StandingFrame(server_.now_s, OneIn(3) ? Vec3(30, 0, 30) : bench));
  }

  void Tick(Reader& reader, bool reads) {
    reader.client->AskForNews();
    while (const auto bytes = reads ? reader.client->ReadNext() : std::nullopt) {
      ++reader.read;
      v1::SessionResponse response;
      ASSERT_TRUE(response.ParseFromString(*bytes));
      reader.mirror.Apply(response, server_.now_s);
      reader.whole_scenes += response.scene().replace();
      for (const v1::Event& event : response.events()) {
        if (event.notice().has_message()) reader.messages.push_back(event.notice().message());
      }
    }
  }

  void Settle(int ticks) {
    for (int tick = 0; tick < ticks; ++tick) {
      server_.TickAfter(kTickS);
      for (Reader& reader : readers_) Tick(reader, true);
    }
  }

  absl::Status Instruct(const std::string& text) {
    v1::InstructRequest request;
    EXPECT_TRUE(google::protobuf::TextFormat::ParseFromString(text, &request)) << text;
    v1::InstructResponse response;
    return server_.Instruct(request, response);
  }

  // Some do not suit the bench's experiment, and are refused.
  void InstructAnything() {
    const double value = std::uniform_real_distribution(0.1, 3.0)(random_);
    const std::array<std::string, 9> commands = {
        "choose_experiment {experiment: 'collisions'}",
        "choose_experiment {experiment: 'spring'}",
        fmt::format("set_parameters {{values {{key: 'mass_a' value: {}}}}}", value),
        fmt::format("set_parameters {{values {{key: 'speed_b' value: {}}}}}", value),
        fmt::format("pause_bench {{paused: {}}}", value < 1),
        fmt::format("lock_bench {{locked: {}}}", value < 1),
        fmt::format("move_time {{by_s: {}}}", value - 2),
        fmt::format("set_time_scale {{time_scale: {}}}", value / 3),
        "reset_bench {}"};
    const std::string& command = commands[random_() % commands.size()];
    Instruct(fmt::format("bench_id: {} {}", random_() % 3, command)).IgnoreError();
  }

  std::mt19937 random_{GetParam()};
  SimulatedServer server_{{.name = "lab", .benches = lab::DefaultBenches(2)}};
  std::deque<Reader> readers_;
};

TEST_P(AnyLesson, LeavesEveryoneWithTheSameLabAndEachNoticeOnce) {
  std::vector<std::string> messages;
  int rejoins = 0;
  Settle(2);
  for (int tick = 0; tick < 500; ++tick) {
    server_.TickAfter(kTickS);
    if (OneIn(15)) InstructAnything();
    if (OneIn(20)) {
      messages.push_back(std::to_string(tick));
      ASSERT_TRUE(Instruct(fmt::format("send_message {{text: '{}'}}", tick)).ok());
    }
    for (Reader& reader : readers_) {
      if (OneIn(40)) Walk(reader);
      Tick(reader, OneIn(20));
      if (reader.read == 0 || !OneIn(70)) continue;
      Join(reader);
      ++rejoins;
    }
  }
  ASSERT_TRUE(Instruct("pause_bench {paused: true}").ok());
  Reader& newcomer = readers_.emplace_back();
  newcomer.join.set_role(v1::ROLE_OBSERVER);
  Join(newcomer);
  Settle(120);

  EXPECT_GT(rejoins, 0);
  for (const Reader& reader : readers_) {
    EXPECT_TRUE(LabState(reader.mirror.scene()) == LabState(newcomer.mirror.scene()));
    EXPECT_EQ(reader.mirror.roster().size(), 3);
    if (&reader != &newcomer) EXPECT_EQ(reader.messages, messages);
    for (const auto& [id, bench] : reader.mirror.scene().benches()) {
      for (size_t row = 1; row < bench.row_count(); ++row) {
        ASSERT_GE(bench.Sample(row, 0), bench.Sample(row - 1, 0)) << "a chart has rows twice";
      }
    }
  }
}

TEST_P(AnyLesson, OnlyAClientThatSaysWhereItWasIsSparedTheWholeScene) {
  Settle(2 * Handover::kMostBehind + GetParam());
  Reader& reader = readers_[0];
  Join(reader);
  Settle(2);
  EXPECT_EQ(reader.whole_scenes, 1);
  for (const uint32_t unlikely : {0, 1000}) {
    reader.read = unlikely;
    reader.whole_scenes = 0;
    Join(reader);
    Settle(2 * Handover::kMostBehind);
    EXPECT_EQ(reader.whole_scenes, 1);
  }
}

INSTANTIATE_TEST_SUITE_P(Seeded, AnyLesson, testing::Range(1U, 9U));

}  // namespace
}  // namespace kinelab
