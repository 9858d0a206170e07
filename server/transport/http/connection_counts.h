#pragma once

#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <mutex>
#include <string>
#include <unordered_map>

#include "server/transport/http/http_options.h"

namespace kinelab {

// The open connections, in all and by address. Safe on any thread.
class ConnectionCounts {
 public:
  // False if that would pass a limit.
  bool Add(const std::string& address, const HttpLimits& limits) {
    const std::lock_guard lock(mutex_);
    if (total_ >= limits.connections) return false;
    size_t& count = by_address_[address];
    if (count >= limits.connections_per_address) return false;
    ++count;
    ++total_;
    return true;
  }

  void Remove(const std::string& address) {
    const std::lock_guard lock(mutex_);
    --total_;
    if (--by_address_[address] == 0) by_address_.erase(address);
  }

  void CountWebSockets(int change) {
    const std::lock_guard lock(mutex_);
    websockets_ += change;
    changed_.notify_all();
  }

  void WaitForNoWebSockets(double longest_s) {
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, std::chrono::duration<double>(longest_s),
                      [this] { return websockets_ == 0; });
  }

 private:
  std::mutex mutex_;
  std::condition_variable changed_;
  size_t total_ = 0;
  int websockets_ = 0;
  std::unordered_map<std::string, size_t> by_address_;
};

}  // namespace kinelab
