#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "absl/status/statusor.h"
#include "common/client/client.h"
#include "server/load/load_motion.h"

namespace kinelab {

struct LoadOptions {
  ClientOptions client;
  bool browsers = false;  // The headsets speak WebSocket, and not gRPC.
  double rate_hz = 72;
  double duration_s = 0;
  int threads = 0;  // 0 takes as many as the headsets need, up to one for each core.
  // It is called about ten times a second with the share of the run that is over. Returning false
  // ends the run early, with the figures so far.
  std::function<bool(double share)> on_progress;
};

// What kept a run from its full rate, if anything did.
enum class LoadLimit : uint8_t { kNone, kServer, kLoadTest };

struct LoadReport {
  // It includes those that a headset held back because its link had stalled or was lost.
  int64_t frames_sent = 0;
  int64_t frames_answered = 0;
  // These were never sent, because the load test itself had fallen behind.
  int64_t frames_skipped = 0;
  int64_t reconnects = 0;
  double answered_per_s = 0;
  double rtt_p50_ms = 0;
  double rtt_p99_ms = 0;
  double send_late_p99_ms = 0;  // How long after its time a frame left. Round trips start then.
  double down_kbit_s_per_headset = 0;  // It includes gRPC's and HTTP/2's framing.
  double load_test_cores = 0;          // The load test's own CPU time, for each second.
};

// The server is the limit if it has left over 0.5 % of the frames that were sent unanswered, or has
// taken over 0.1 s for half of them. Otherwise the load test is, if it has skipped any.
LoadLimit LimitOf(const LoadReport& report);

// Joins one headset for each motion, each on its own connection, and sends their frames evenly
// spread in time.
absl::StatusOr<LoadReport> RunLoad(const LoadOptions& options, std::vector<LoadMotion> motions);

}  // namespace kinelab
