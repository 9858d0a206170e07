#pragma once

// What Linux knows of this process.

#include <chrono>
#include <map>
#include <mutex>
#include <string>

namespace kinelab {

struct ProcessFigures {
  double cpu_s = 0;
  double resident_bytes = 0;
  double open_descriptors = 0;
  double max_descriptors = 0;
};

ProcessFigures ReadProcessFigures();

// How near the busiest thread is to its limit. When a thread falls behind, frames wait in the
// kernel, where no timer of ours sees them and clients take the wait for a slow network. The
// process's CPU time does not show that: one thread may be full while other cores idle, or may get
// little CPU because other programs take it. Safe on any thread.
class ThreadLoad {
 public:
  ThreadLoad();

  // The largest share of the time since the last reading that one thread spent running or waiting
  // for a core. A reading stands for at least a second.
  double Busiest();

 private:
  std::mutex mutex_;
  std::chrono::steady_clock::time_point read_at_;
  std::map<std::string, double> busy_s_;  // By the threads' ids.
  double busiest_ = 0;
};

}  // namespace kinelab
