// The load test's own part in what it reports.

#include <gtest/gtest.h>
#include <sys/resource.h>

#include "server/load/load_run.h"
#include "tests/server/app/server_fixture.h"

namespace kinelab {
namespace {

int64_t SleepsOfThisThread() {
  rusage usage = {};
  getrusage(RUSAGE_THREAD, &usage);
  return usage.ru_nvcsw;
}

TEST(ClientLoop, AStepThatAsksToGoOnAtOnceIsNotPutToSleep) {
  constexpr int kSteps = 1000;
  int steps = 0;
  int64_t sleeps = 0;
  RunOnLoop(*MakeClientLoop(), [&]() -> std::optional<double> {
    if (steps++ == 0) sleeps = -SleepsOfThisThread();
    if (steps < kSteps) return 0;
    sleeps += SleepsOfThisThread();
    return std::nullopt;
  });
  EXPECT_LT(sleeps, kSteps / 10);
}

TEST(LoadLimit, IsTheServersIfItFellBehindWhateverTheLoadTestSkipped) {
  const LoadReport smooth{.frames_sent = 1000, .frames_answered = 996, .rtt_p50_ms = 1};
  EXPECT_EQ(LimitOf(smooth), LoadLimit::kNone);
  LoadReport report = smooth;
  report.frames_skipped = 500;
  EXPECT_EQ(LimitOf(report), LoadLimit::kLoadTest);
  report.frames_answered = 990;
  EXPECT_EQ(LimitOf(report), LoadLimit::kServer);
  report = smooth;
  report.rtt_p50_ms = 400;
  EXPECT_EQ(LimitOf(report), LoadLimit::kServer);
}

using LoadRun = ServerFixture;

TEST_F(LoadRun, ThreadsShareTheHeadsetsAndBrowsersCheckTheCertificate) {
  LoadOptions browsers{.client = OptionsFor(""), .browsers = true};
  browsers.client.server = fmt::format("127.0.0.1:{}", server->options().https_port);
  browsers.client.tls.emplace();
  const absl::Status untrusted = RunLoad(browsers, MakeLoadMotions(1, "").value()).status();
  EXPECT_NE(MessageOf(untrusted).find("certificate"), std::string::npos) << untrusted;
  browsers.client.tls = TrustFile(server->certificate_file()).value();

  int64_t answered = 0;
  for (LoadOptions options : {LoadOptions{.client = OptionsFor("")}, browsers}) {
    options.threads = 2;
    options.rate_hz = 20;
    options.duration_s = 0.5;
    const LoadReport report = RunLoad(options, MakeLoadMotions(5, "").value()).value();
    EXPECT_EQ(report.frames_sent + report.frames_skipped, 50);
    EXPECT_EQ(report.frames_answered, report.frames_sent);
    answered += report.frames_answered;
  }
  EXPECT_EQ(Metric("kinelab_frames_total"), answered);
  EXPECT_EQ(Metric("kinelab_headsets{state=\"present\"}"), 0) << "they have all left";
}

}  // namespace
}  // namespace kinelab
