// Every client on a link that delays each packet, TCP's handshake too, by KINELAB_DELAY_MS each way
// (1000 unless set). Run one test at a time, with --gtest_filter.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdlib>
#include <deque>
#include <functional>
#include <memory>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "absl/strings/str_split.h"
#include "common/formats/trace_file.h"
#include "common/status.h"
#include "tests/e2e/program.h"
#include "tests/reliability/lossy_room/guests.h"
#include "tests/reliability/lossy_room/lossy_link.h"
#include "tests/support/standing.h"

namespace kinelab {
namespace {

using testing::HasSubstr;

// The server sends 32 responses and then waits a round trip for their acknowledgement. This many
// answers span at least three such pauses, which a client must not take for outages.
constexpr int kAnswers = 4 * 32;
// A client that takes the link for an outage asks for 18 connections a second, for ever. One search
// that a stalled machine sets off is allowed.
constexpr int kMostConnectionRequests = 20;
constexpr int kSdkMissingStatus = 77;

// A server at the far end of the link.
class FarServer {
 public:
  explicit FarServer(bool tls)
      : tls_(tls),
        // The server goes with this process, however that ends.
        program_({"--pdeathsig=KILL", KINELAB_PROGRAM, "serve", "--bind", LossyLink::kServerAddress,
                  "--room=lab:CODE", "--data-dir", data_.path(), "--grpc-port", grpc_port(),
                  "--http-port", tls ? "0" : "8080", "--https-port", tls ? "8443" : "0",
                  "--metrics-port=0", tls ? "--grpc-tls=true" : "--grpc-tls=false"},
                 "/usr/bin/setpriv") {
    EXPECT_NE(program_.Printed("Console: "), "") << program_.err();
  }

  bool tls() const { return tls_; }
  std::string grpc_port() const { return tls_ ? "50052" : "50051"; }
  std::string address() const { return LossyLink::kServerAddress + (":" + grpc_port()); }
  std::string certificate_file() const { return data_ / "tls/certificate.pem"; }
  std::string UrlOf(const std::string& port) const {
    return fmt::format("{}://{}:{}", tls_ ? "https" : "http", LossyLink::kServerAddress, port);
  }

  // The arguments of a `kinelab` command that joins this server.
  std::vector<std::string> WithJoinFlags(std::vector<std::string> arguments) const {
    arguments.insert(arguments.end(), {"--server", address(), "--room=lab", "--code=CODE"});
    if (tls_) arguments.insert(arguments.end(), {"--tls-trust", certificate_file()});
    return arguments;
  }

  // How many streams it has let into the room.
  size_t Joins() const {
    const std::vector<std::string> parts = absl::StrSplit(program_.err(), R"("event":"joined")");
    return parts.size() - 1;
  }

 private:
  const bool tls_;
  TempFolder data_;
  Program program_;
};

class SlowLink : public testing::Test {
 protected:
  // Moves this process behind the link, or skips the test.
  void Enter() {
    const char* delay_ms = std::getenv("KINELAB_DELAY_MS");
    const LinkFaults faults = {
        .loss = 0, .delay_s = delay_ms != nullptr ? std::stod(delay_ms) / 1000 : 1, .jitter_s = 0};
    auto made = LossyLink::Make(faults, [&] {
      for (const bool tls : {false, true}) servers.emplace_back(tls);
    });
    if (!made.ok()) GTEST_SKIP() << "this needs root: " << MessageOf(made.status());
    link = *std::move(made);
  }

  // `client` is an argument of build_guest.sh, and `ports` are those of the two servers.
  void ExpectGuestsToStay(const std::string& client, const std::array<std::string, 2>& ports) {
    Program build({client}, KINELAB_SOURCE_DIR "/tests/reliability/build_guest.sh");
    // A first build on a busy machine can outlast Wait's patience. ctest ends one that hangs.
    while (!build.HasEnded()) build.Wait();
    if (build.Wait() == kSdkMissingStatus) GTEST_SKIP() << build.err();
    ASSERT_EQ(build.Wait(), 0) << build.err();
    Enter();
    if (IsSkipped()) return;
    setenv("KINELAB_TLS_TRUST", servers.back().certificate_file().c_str(), 1);
    std::deque<Guests> guests;
    for (const FarServer& server : servers) {
      guests.emplace_back(build.Printed("") + " 1", server.UrlOf(ports[server.tls()]));
    }
    for (Guests& guest : guests) ASSERT_EQ(guest.WaitUntilReady(), absl::OkStatus());
    ExpectAnswersOnOneStream([&](size_t server) { return guests[server].Answers(); });
  }

  // One person has joined each server, and `answers` counts theirs.
  void ExpectAnswersOnOneStream(const std::function<int(size_t server)>& answers) {
    const int64_t requests_before = link->ConnectionRequests();
    const std::array<int, 2> before = {answers(0), answers(1)};
    EXPECT_TRUE(Eventually(
        [&] { return std::min(answers(0) - before[0], answers(1) - before[1]) >= kAnswers; }));
    EXPECT_LE(link->ConnectionRequests() - requests_before, kMostConnectionRequests);
    for (const FarServer& server : servers) EXPECT_EQ(server.Joins(), 1) << server.address();
  }

  std::deque<FarServer> servers;  // Without TLS, and with it.
  std::unique_ptr<LossyLink> link;
};

TEST_F(SlowLink, LibraryJoinsAndStaysOnOneStream) {
  Enter();
  if (IsSkipped()) return;
  std::array<std::atomic<int>, 2> answers = {};
  std::deque<Client> clients;
  for (const FarServer& server : servers) {
    ClientOptions options = TestClientOptions(server.address(), "Ada");
    if (server.tls()) options.tls = TrustFile(server.certificate_file()).value();
    options.on_response = [&count = answers[server.tls()]](const v1::SessionResponse& response,
                                                           size_t) {
      count += response.has_body();
    };
    clients.emplace_back(options);
  }
  // The slower first, so that it has no more than the default wait.
  ASSERT_EQ(clients[1].WaitUntilJoined(), absl::OkStatus());
  ASSERT_EQ(clients[0].WaitUntilJoined(), absl::OkStatus());
  ExpectAnswersOnOneStream([&](size_t server) {
    clients[server].SendFrame(StandingFrame(ClientTime()));
    return answers[server].load();
  });
}

TEST_F(SlowLink, CommandsReplayLoadAndExamine) {
  Enter();
  if (IsSkipped()) return;
  const TempFolder folder;
  TraceWriter trace = TraceWriter::Create(folder / "trace.csv").value();
  for (const double time_s : {0.0, 0.1}) ASSERT_TRUE(trace.Write(StandingFrame(time_s)).ok());
  ASSERT_TRUE(trace.Commit().ok());

  std::deque<Program> replays;
  std::deque<Program> loads;
  std::deque<Program> doctors;
  for (const FarServer& server : servers) {
    replays.emplace_back(server.WithJoinFlags(
        {"replay", folder / "trace.csv", "-o", folder / (server.grpc_port() + ".csv")}));
    loads.emplace_back(
        server.WithJoinFlags({"loadtest", "--headsets=1", "--seconds=1", "--rate=10", "--json"}));
    doctors.emplace_back(std::vector<std::string>{"doctor", LossyLink::kServerAddress,
                                                  "--grpc-port", server.grpc_port(),
                                                  "--metrics-port=0"});
  }
  for (Program& replay : replays) EXPECT_EQ(replay.Wait(), 0) << replay.err();
  for (Program& load : loads) {
    ASSERT_EQ(load.Wait(), 0) << load.err();
    const nlohmann::json report = nlohmann::json::parse(load.out());
    EXPECT_GT(report["frames_answered"], 0);
    EXPECT_EQ(report["frames_answered"], report["frames_sent"]);
  }
  for (Program& doctor : doctors) {
    EXPECT_EQ(doctor.Wait(), 0) << doctor.out();
    EXPECT_THAT(doctor.out(), HasSubstr("Others will lag"));
  }
  for (const FarServer& server : servers) EXPECT_EQ(server.Joins(), 2) << server.address();
}

TEST_F(SlowLink, UnityJoinsAndStaysOnOneStream) { ExpectGuestsToStay("unity", {"50051", "50052"}); }

TEST_F(SlowLink, BrowserJoinsAndStaysOnOneStream) { ExpectGuestsToStay("web", {"8080", "8443"}); }

}  // namespace
}  // namespace kinelab
