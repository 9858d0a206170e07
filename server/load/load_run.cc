#include "server/load/load_run.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <ctime>
#include <deque>
#include <future>
#include <memory>
#include <thread>

#include "common/status.h"
#include "server/load/group_run.h"

namespace kinelab {
namespace {

// One thread can send this many frames a second. More threads than are needed only wake more often.
constexpr double kFramesPerThreadS = 18'000;

int ThreadCountFor(const LoadOptions& options, size_t headsets) {
  const int needed = static_cast<int>(std::ceil(headsets * options.rate_hz / kFramesPerThreadS));
  const int cores = static_cast<int>(std::max(std::thread::hardware_concurrency(), 1u));
  return std::min<int>(options.threads > 0 ? options.threads : std::min(needed, cores), headsets);
}

LoadReport ReportOf(const LoadTally& tally, size_t headsets) {
  return {.frames_sent = tally.lateness.total(),
          .frames_answered = tally.round_trips.total(),
          .frames_skipped = tally.frames_skipped,
          .reconnects = std::max<int64_t>(tally.streams - static_cast<int64_t>(headsets), 0),
          .answered_per_s = tally.answered_while_sending / tally.sending_s,
          .rtt_p50_ms = tally.round_trips.QuantileMs(0.5),
          .rtt_p99_ms = tally.round_trips.QuantileMs(0.99),
          .send_late_p99_ms = tally.lateness.QuantileMs(0.99),
          .down_kbit_s_per_headset = tally.bytes_while_sending * 8e-3 / tally.sending_s / headsets};
}

}  // namespace

LoadLimit LimitOf(const LoadReport& report) {
  constexpr double kLeastAnsweredShare = 0.995;
  constexpr double kLongestUsualRoundTripMs = 100;
  if (report.frames_answered < kLeastAnsweredShare * report.frames_sent ||
      report.rtt_p50_ms > kLongestUsualRoundTripMs) {
    return LoadLimit::kServer;
  }
  return report.frames_skipped > 0 ? LoadLimit::kLoadTest : LoadLimit::kNone;
}

absl::StatusOr<LoadReport> RunLoad(const LoadOptions& options, std::vector<LoadMotion> motions) {
  std::deque<GroupRun> groups;
  const int thread_count = ThreadCountFor(options, motions.size());
  for (int thread = 0; thread < thread_count; ++thread) groups.emplace_back(options);
  for (size_t headset = 0; headset < motions.size(); ++headset) {
    KINELAB_RETURN_IF_ERROR(groups[headset % groups.size()].Join(
        fmt::format("Load {}", headset + 1), std::move(motions[headset]),
        /*phase=*/static_cast<double>(headset) / motions.size()));
  }

  const double start_s = ClientTime();
  const std::clock_t start_cpu = std::clock();
  std::atomic<bool> stop = false;
  std::vector<std::future<LoadTally>> runs;
  runs.reserve(groups.size());
  for (GroupRun& group : groups) {
    runs.push_back(std::async(std::launch::async, [&] { return group.Run(start_s, stop); }));
  }
  LoadTally tally;
  for (std::future<LoadTally>& run : runs) {
    while (run.wait_for(std::chrono::milliseconds(100)) != std::future_status::ready) {
      const double share = std::min((ClientTime() - start_s) / options.duration_s, 1.0);
      if (options.on_progress && !options.on_progress(share)) stop = true;
    }
    tally += run.get();
  }
  LoadReport report = ReportOf(tally, motions.size());
  report.load_test_cores =
      static_cast<double>(std::clock() - start_cpu) / CLOCKS_PER_SEC / (ClientTime() - start_s);
  for (GroupRun& group : groups) KINELAB_RETURN_IF_ERROR(group.CheckJoined());
  return report;
}

}  // namespace kinelab
