#include "common/client/client_loop.h"

#include <grpcpp/alarm.h>

#include <chrono>
#include <future>
#include <optional>

namespace kinelab {
namespace {

// A completion that takes the queue's thread over for a while.
class LoopGuest final : public Completion {
 public:
  LoopGuest(grpc::CompletionQueue& queue, const LoopStep& step) : queue_(queue), step_(step) {}

  std::future<void> done() { return done_.get_future(); }

  void Complete(bool) override {
    while (const std::optional<double> wait_s = step_()) {
      // gRPC rounds any deadline but the infinite past up to the next millisecond, and then sleeps.
      const gpr_timespec deadline =
          *wait_s <= 0 ? gpr_inf_past(GPR_CLOCK_MONOTONIC)
                       : gpr_time_add(gpr_now(GPR_CLOCK_MONOTONIC),
                                      gpr_time_from_micros(static_cast<int64_t>(*wait_s * 1e6),
                                                           GPR_TIMESPAN));
      void* tag = nullptr;
      bool ok = false;
      while (queue_.AsyncNext(&tag, &ok, deadline) == grpc::CompletionQueue::GOT_EVENT) {
        kinelab::Complete(tag, ok);
      }
    }
    std::promise<void>(std::move(done_)).set_value();  // This object may be gone at once.
  }

 private:
  grpc::CompletionQueue& queue_;
  const LoopStep& step_;
  std::promise<void> done_;
};

}  // namespace

void ClientLoop::RunCompletions() {
  void* tag = nullptr;
  bool ok = false;
  while (queue_.Next(&tag, &ok)) Complete(tag, ok);
}

void ClientLoop::Run(const LoopStep& step) {
  LoopGuest guest(queue_, step);
  const std::future<void> done = guest.done();
  grpc::Alarm alarm;
  alarm.Set(&queue_, gpr_inf_past(GPR_CLOCK_MONOTONIC),
            HandOverTag(static_cast<Completion*>(&guest)));
  done.wait();
}

}  // namespace kinelab
