// A server that has more frames than it can solve, over either transport.

#include <gmock/gmock.h>

#include <atomic>
#include <chrono>
#include <future>
#include <thread>

#include "common/status.h"
#include "server/load/headset_group.h"
#include "server/load/load_run.h"
#include "tests/server/app/server_fixture.h"

namespace kinelab {
namespace {

// Makes every frame cost the thread that carries it 3 ms, however quick the machine is.
class SlowFrames final : public Activity {
 public:
  explicit SlowFrames(Room& room) : room_(room) {}

  void Tick(double) override {
    for (const auto& [id, member] : room_.members()) room_.ShowPrivately(*member, {{card_}});
  }
  void ObserveBody(Member&, double) override {
    std::this_thread::sleep_for(std::chrono::milliseconds(3));
  }

 private:
  Room& room_;
  const std::shared_ptr<scene::Display> card_ =
      std::make_shared<scene::Display>(scene::kFirstPrivateDisplayId);
};

// The parameter says whether the clients are browsers.
class Saturation : public ServerFixture, public testing::WithParamInterface<bool> {
 protected:
  Saturation() {
    server.reset();
    ServerOptions options = TestServerOptions(folder.path());
    options.threads = 1;
    server = Server::Start(options).value();
    load.browsers = GetParam();
    load.client = OptionsFor("");
    if (load.browsers)
      load.client.server = fmt::format("127.0.0.1:{}", server->options().http_port);
  }

  // Returns why somebody new is refused, or OK if they are not.
  absl::Status TryToJoin() const {
    if (load.browsers) return MakeBrowserGroup(load.client, [](const auto&) {})->Join("New");
    Client client(load.client);
    Eventually([&] {
      return client.state() != ClientState::kConnecting ||
             !MessageOf(client.problem()).starts_with("no answer");
    });
    return client.problem();
  }

  LoadOptions load{.duration_s = 10 * kPatienceS};
};

TEST_P(Saturation, FramesAreShedAndCountedAndThenNewPeopleAreRefused) {
  std::atomic<bool> sending = false;
  std::atomic<bool> done = false;
  load.on_progress = [&](double) {
    sending = true;
    return !done;
  };
  std::future<absl::StatusOr<LoadReport>> run = std::async(
      std::launch::async, [&] { return RunLoad(load, MakeLoadMotions(16, "").value()); });
  EXPECT_TRUE(Eventually([&] { return sending.load(); }));
  (*server->rooms().FindRoom("lab"))->With([](Room& room, double) {
    room.SetActivity(std::make_unique<SlowFrames>(room));
  });

  EXPECT_TRUE(Eventually([&] { return Metric("kinelab_dropped_total{reason=\"overload\"}") > 0; }));
  EXPECT_TRUE(
      Eventually([&] { return MessageOf(TryToJoin()).find("overloaded") != std::string::npos; }));
  EXPECT_GT(Metric("kinelab_streams_ended_total{status=\"UNAVAILABLE\"}"), 0);
  done = true;
  const absl::StatusOr<LoadReport> report = run.get();
  ASSERT_TRUE(report.ok()) << report.status();
  EXPECT_EQ(LimitOf(*report), LoadLimit::kServer);
}

TEST_P(Saturation, AnOversizedRequestIsCountedAsARefusal) {
  load.client.join.set_instructor_token(std::string(2 * kMaxRequestBytes, 'x'));
  EXPECT_TRUE(absl::IsResourceExhausted(TryToJoin()));
  EXPECT_EQ(Metric("kinelab_streams_ended_total{status=\"RESOURCE_EXHAUSTED\"}"), 1);
}

INSTANTIATE_TEST_SUITE_P(, Saturation, testing::Bool(),
                         [](const auto& each) { return each.param ? "WebSocket" : "Grpc"; });

}  // namespace
}  // namespace kinelab
