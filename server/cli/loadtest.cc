#include <cmath>
#include <memory>
#include <nlohmann/json.hpp>

#include "common/formats/text.h"
#include "common/status.h"
#include "server/cli/join_flags.h"
#include "server/cli/number_within.h"
#include "server/cli/progress.h"
#include "server/cli/stop_signal.h"
#include "server/cli/subcommands.h"
#include "server/load/load_run.h"

namespace kinelab {
namespace {

struct LoadtestArguments {
  LoadOptions load;
  int headsets = 0;
  std::string motion;
  std::string hands = "wrists";
  bool json = false;
};

const char* NameOf(LoadLimit limit) {
  return limit == LoadLimit::kNone ? "none" : limit == LoadLimit::kServer ? "server" : "loadtest";
}

void PrintLoadJson(const LoadReport& report) {
  const auto rounded = [](double value) { return std::round(value * 1000) / 1000; };
  const nlohmann::ordered_json json = {
      {"frames_sent", report.frames_sent},
      {"frames_answered", report.frames_answered},
      {"frames_skipped", report.frames_skipped},
      {"reconnects", report.reconnects},
      {"answered_per_s", rounded(report.answered_per_s)},
      {"limit", NameOf(LimitOf(report))},
      {"loadtest_cores", rounded(report.load_test_cores)},
      {"rtt_p50_ms", rounded(report.rtt_p50_ms)},
      {"rtt_p99_ms", rounded(report.rtt_p99_ms)},
      {"send_late_p99_ms", rounded(report.send_late_p99_ms)},
      {"down_kbit_s_per_headset", rounded(report.down_kbit_s_per_headset)}};
  fmt::print("{}\n", json.dump(2));
}

void PrintLoadText(const LoadReport& report) {
  fmt::print("Answered:   {} of {} frames ({:.2f} %)\n", report.frames_answered, report.frames_sent,
             100.0 * report.frames_answered / std::max<int64_t>(report.frames_sent, 1));
  fmt::print("Round trip: {:.2f} ms median, {:.2f} ms at the 99th percentile\n", report.rtt_p50_ms,
             report.rtt_p99_ms);
  fmt::print("Down:       {:.0f} kbit/s to each headset\n", report.down_kbit_s_per_headset);
  fmt::print("Reconnects: {}\n", report.reconnects);
  if (LimitOf(report) != LoadLimit::kServer) return;
  fmt::print("Limit:      the server, or the way to it, answered {:.0f} frames a second\n",
             report.answered_per_s);
}

absl::StatusOr<LoadReport> RunWithProgress(LoadOptions options, std::vector<LoadMotion> motions) {
  Progress progress("Loading");
  options.on_progress = [&](double share) {
    progress.Show(share);
    return !WaitForStop(0);
  };
  return RunLoad(options, std::move(motions));
}

absl::Status RunLoadtest(const LoadtestArguments& arguments) {
  KINELAB_ASSIGN_OR_RETURN(auto motions, MakeLoadMotions(arguments.headsets, arguments.motion));
  if (arguments.hands != "wrists") {
    for (LoadMotion& motion : motions) {
      motion = WithFingers(std::move(motion), /*bare=*/arguments.hands == "bare");
    }
  }
  CatchStopSignals();
  KINELAB_ASSIGN_OR_RETURN(const LoadReport report,
                           RunWithProgress(arguments.load, std::move(motions)));
  (arguments.json ? PrintLoadJson : PrintLoadText)(report);
  if (LimitOf(report) == LoadLimit::kLoadTest) {
    Warn(fmt::format(
        "the server kept up, but the load test did not: it skipped {} frames, with {:.1f} cores "
        "for itself; give it more --threads, or a machine of its own",
        report.frames_skipped, report.load_test_cores));
  }
  return absl::OkStatus();
}

}  // namespace

void AddLoadtest(CommandLine& line) {
  CLI::App& command =
      *line.app().add_subcommand("loadtest", "Measure a server with simulated headsets");
  const auto arguments = std::make_shared<LoadtestArguments>();
  AddJoinFlags(command, arguments->load.client);
  command.add_option("--headsets", arguments->headsets, "Each has its own connection")
      ->required()
      ->check(CLI::Range(1, 1000));
  command.add_option("--seconds", arguments->load.duration_s, "How long to send frames")
      ->required()
      ->type_name("N")
      ->check(NumberWithin(0.1, 86400));
  command.add_option("--rate", arguments->load.rate_hz, "Frames a second, from each headset")
      ->type_name("HZ")
      ->check(NumberWithin(1, 1000))
      ->capture_default_str();
  command.add_option("--motion", arguments->motion, "Clips or traces; generated if not given")
      ->type_name("DIR");
  command.add_option("--hands", arguments->hands, "What the headsets report of the hands")
      ->check(CLI::IsMember({"wrists", "controllers", "bare"}))
      ->capture_default_str();
  command.add_flag(
      "--websocket", arguments->load.browsers,
      "Join as browsers do; --server is then the HTTP port, or with TLS the HTTPS one");
  command.add_option("--threads", arguments->load.threads, "As many as are needed if not given")
      ->type_name("N")
      ->check(CLI::Range(1, 256));
  command.add_flag("--json", arguments->json, "Print the figures as JSON");
  line.OnCall(command, [=] { return RunLoadtest(*arguments); });
}

}  // namespace kinelab
