#pragma once

// What the server allows, whichever transport a client comes by. docs/server.md lists the same.

#include <cstddef>
#include <cstdint>

#include "common/status.h"

namespace kinelab {

inline constexpr size_t kMaxRequestBytes = 16 * 1024;
inline constexpr int kRequestsPerS = 1000;
inline constexpr int kRequestBurst = 2000;
// A stream that has this many requests dropped in quick succession is ended.
inline constexpr int kFloodRequests = 2000;
// Every command may cost the whole room an event, so they have a limit of their own.
inline constexpr int kCommandsPerS = 5;
inline constexpr int kCommandBurst = 20;
// This many responses may wait for their acknowledgement.
inline constexpr uint32_t kWindow = 32;
// A stream for which more events than this are waiting is ended, and its client joins again.
inline constexpr size_t kMaxWaitingEventBytes = 256 * 1024;
// What one person is sent at most, with gRPC's and HTTP/2's framing.
inline constexpr double kDownKbitS = 795;

// The most that a client waits for a response when there is no news.
inline constexpr double kHeartbeatS = 0.5;
// A stream that sends nothing for this long is ended, before its join or after.
inline constexpr double kIdleTimeoutS = 10;

inline constexpr size_t kMaxRooms = 256;
inline constexpr size_t kMaxStreamsBeforeJoin = 1024;

// One address may try this many different wrong codes and tokens at once, and then so many a
// second.
inline constexpr int kGuessBurst = 30;
inline constexpr double kGuessesPerS = 0.5;

inline absl::Status CheckRequestSize(size_t bytes) {
  if (bytes <= kMaxRequestBytes) return absl::OkStatus();
  return absl::ResourceExhaustedError(
      fmt::format("a request has {} bytes, but may have at most {}", bytes, kMaxRequestBytes));
}

}  // namespace kinelab
