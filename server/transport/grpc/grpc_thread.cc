#include "server/transport/grpc/grpc_thread.h"

#include "common/steady_clock.h"

namespace kinelab {
namespace {

constexpr size_t kLargestBatch = 48;

gpr_timespec DeadlineIn(double delay_s) {
  return gpr_time_add(gpr_now(GPR_CLOCK_MONOTONIC),
                      gpr_time_from_micros(static_cast<int64_t>(delay_s * 1e6), GPR_TIMESPAN));
}

}  // namespace

GrpcThread::GrpcThread(grpc_server* server, grpc_completion_queue* queue,
                       const GrpcMethods& methods, Inflows& inflows)
    : server_(server), queue_(queue), methods_(methods), inflows_(inflows) {
  calls_.push_back(std::make_unique<GrpcCall>(server_, *this));
  thread_ = std::thread(&GrpcThread::Run, this);
}

GrpcThread::~GrpcThread() {
  stopping_ = true;
  thread_.join();
}

void GrpcThread::OpenCall(GrpcCall& call) {
  calls_.push_back(std::make_unique<GrpcCall>(server_, *this));
  methods_.Open(call);
}

void GrpcThread::Run() {
  double poll_due_s = SteadySeconds();
  gpr_timespec deadline = DeadlineIn(0);
  while (!stopping_ || !calls_.empty()) {
    const double asked_s = SteadySeconds();
    const grpc_event event = grpc_completion_queue_next(queue_, deadline, nullptr);
    const double now_s = SteadySeconds();
    meter_.NoteWakeUp(asked_s, now_s);
    if (event.type == GRPC_OP_COMPLETE) RunBatch(event);
    if (event.type == GRPC_OP_COMPLETE && now_s < poll_due_s) continue;
    PollCalls(now_s);
    // gRPC rounds a deadline up to the next millisecond, which must not add up.
    poll_due_s = std::max(poll_due_s + kPollEveryS, now_s + kPollEveryS / 2);
    deadline = DeadlineIn(poll_due_s - SteadySeconds());
  }
  grpc_completion_queue_shutdown(queue_);
}

void GrpcThread::RunBatch(const grpc_event& first) {
  batch_ = {first};
  if (static_cast<Completion*>(TakeOverTag(first.tag))->StartsBatch()) {
    while (batch_.size() < kLargestBatch) {
      const grpc_event event =
          grpc_completion_queue_next(queue_, gpr_inf_past(GPR_CLOCK_MONOTONIC), nullptr);
      if (event.type != GRPC_OP_COMPLETE) break;
      batch_.push_back(event);
    }
  }
  for (const grpc_event& event : batch_) Complete(event.tag, event.success != 0);
  for (GrpcCall* call : read_in_batch_) call->WriteAndReadNext();
  read_in_batch_.clear();
}

void GrpcThread::PollCalls(double now_s) {
  std::erase_if(calls_, [](const auto& call) { return call->is_done(); });
  for (const auto& call : calls_) call->Poll(now_s);
}

}  // namespace kinelab
