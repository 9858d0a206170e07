#include "server/api/worker_pool.h"

#include <fmt/format.h>

#include <utility>

namespace kinelab {
namespace {

constexpr size_t kMaxWorkers = 8;
constexpr size_t kMaxWaitingJobs = 256;

}  // namespace

absl::Status WorkerPool::Post(std::function<void()> job) {
  const std::lock_guard lock(mutex_);
  if (stopped_) return absl::UnavailableError("the server is stopping");
  if (jobs_.size() >= kMaxWaitingJobs) {
    return absl::ResourceExhaustedError(
        fmt::format("the server is busy: {} calls are waiting", kMaxWaitingJobs));
  }
  jobs_.push_back(std::move(job));
  if (jobs_.size() > idle_ && threads_.size() < kMaxWorkers) {
    threads_.emplace_back(&WorkerPool::Work, this);
  }
  wake_.notify_one();
  return absl::OkStatus();
}

void WorkerPool::Stop() {
  {
    const std::lock_guard lock(mutex_);
    if (std::exchange(stopped_, true)) return;
  }
  wake_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void WorkerPool::Work() {
  std::unique_lock lock(mutex_);
  while (true) {
    ++idle_;
    wake_.wait(lock, [&] { return stopped_ || !jobs_.empty(); });
    --idle_;
    if (jobs_.empty()) return;
    std::function<void()> job = std::move(jobs_.front());
    jobs_.pop_front();
    lock.unlock();
    std::exchange(job, nullptr)();
    lock.lock();
  }
}

}  // namespace kinelab
