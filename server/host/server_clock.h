#pragma once

#include <functional>

#include "common/steady_clock.h"

namespace kinelab {

// Gives the server's time: seconds since it started, which never fall. It is safe on any thread.
// Tests pass one of their own, and so need no sleep.
using ServerClock = std::function<double()>;

inline ServerClock StartServerClock() {
  return [start_s = SteadySeconds()] { return SteadySeconds() - start_s; };
}

}  // namespace kinelab
