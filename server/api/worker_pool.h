#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "absl/status/status.h"

namespace kinelab {

// Threads for work that may wait for the disk, which the threads that carry frames must not. They
// are started as they are needed.
class WorkerPool {
 public:
  ~WorkerPool() { Stop(); }

  // Fails, and drops `job`, when too many are waiting or the pool has stopped.
  absl::Status Post(std::function<void()> job);
  // Returns when every job that was posted is done.
  void Stop();

 private:
  void Work();

  std::mutex mutex_;
  std::condition_variable wake_;
  std::deque<std::function<void()>> jobs_;
  std::vector<std::thread> threads_;
  size_t idle_ = 0;
  bool stopped_ = false;
};

}  // namespace kinelab
