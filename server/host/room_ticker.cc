#include "server/host/room_ticker.h"

#include <chrono>

#include "server/log/log.h"

namespace kinelab {

RoomTicker::RoomTicker(RoomDirectory& rooms, int thread_count, Metrics& metrics)
    : rooms_(rooms), thread_count_(thread_count), metrics_(metrics) {
  for (int index = 0; index < thread_count; ++index) {
    threads_.emplace_back(&RoomTicker::Run, this, index);
  }
}

RoomTicker::~RoomTicker() {
  {
    const std::lock_guard lock(mutex_);
    stopped_ = true;
  }
  wake_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void RoomTicker::Run(int thread_index) {
  using Clock = std::chrono::steady_clock;
  constexpr double kLoggedStallS = 1;
  const auto period =
      std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(kTickS));
  std::unique_lock lock(mutex_);
  for (auto due = Clock::now(); !wake_.wait_until(lock, due, [&] { return stopped_; });) {
    lock.unlock();
    // A room may change threads when another opens or closes. That only shifts one of its ticks.
    const std::vector<std::shared_ptr<HostedRoom>> rooms = rooms_.Rooms();
    for (size_t index = thread_index; index < rooms.size(); index += thread_count_) {
      rooms[index]->Tick();
    }
    due += period;
    if (const auto now = Clock::now(); now > due) {
      metrics_.tick_overruns.Increment();
      const double late_s = std::chrono::duration<double>(now - due).count();
      if (late_s > kLoggedStallS) LogWarning("ticks_stalled", {{"seconds", late_s}});
      due = now;
    }
    lock.lock();
  }
}

}  // namespace kinelab
