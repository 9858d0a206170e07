#pragma once

#include <atomic>
#include <cstddef>

#include "server/host/room_directory.h"
#include "server/limits/limits.h"
#include "server/limits/overload.h"
#include "server/metrics/metrics.h"
#include "server/people/access.h"

namespace kinelab {

// What all streams of a server share, whichever transport carries them. It outlives them.
struct StreamContext {
  RoomDirectory& rooms;
  Access& access;
  Metrics& metrics;
  double idle_timeout_s = kIdleTimeoutS;
  Overload overload;
  std::atomic<size_t> streams_before_join = 0;
};

}  // namespace kinelab
