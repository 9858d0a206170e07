#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>
#include <vector>

#include "server/host/room_directory.h"

namespace kinelab {

// Ticks every room of a directory each kTickS, on threads of its own, until it is destroyed.
class RoomTicker {
 public:
  // `rooms` and `metrics` outlive the ticker.
  RoomTicker(RoomDirectory& rooms, int thread_count, Metrics& metrics);
  ~RoomTicker();

 private:
  void Run(int thread_index);

  RoomDirectory& rooms_;
  const int thread_count_;
  Metrics& metrics_;
  std::mutex mutex_;
  std::condition_variable wake_;
  bool stopped_ = false;
  std::vector<std::thread> threads_;
};

}  // namespace kinelab
