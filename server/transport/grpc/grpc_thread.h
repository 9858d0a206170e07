#pragma once

#include <grpc/grpc.h>

#include <atomic>
#include <memory>
#include <thread>
#include <vector>

#include "server/limits/overload.h"
#include "server/transport/grpc/grpc_call.h"
#include "server/transport/grpc/grpc_methods.h"
#include "server/transport/grpc/inflow.h"

namespace kinelab {

// One completion queue, its thread, and the calls that gRPC gives it. With a request it takes all
// that are waiting as one batch, and writes the answers after the last is solved. The solver's
// weights and gRPC's code then each stay in the CPU's cache for a whole batch.
class GrpcThread {
 public:
  // The server has started, and `queue` is one of its own. The arguments outlive the thread.
  GrpcThread(grpc_server* server, grpc_completion_queue* queue, const GrpcMethods& methods,
             Inflows& inflows);
  // The server must have shut down. It waits for the calls to end, and shuts the queue down.
  ~GrpcThread();

  // The rest is for this thread's calls.
  grpc_completion_queue* queue() const { return queue_; }
  Inflows& inflows() const { return inflows_; }
  Strain strain() const { return meter_.strain(); }
  // The call has arrived.
  void OpenCall(GrpcCall& call);
  void FinishAfterBatch(GrpcCall& call) { read_in_batch_.push_back(&call); }

 private:
  void Run();
  void RunBatch(const grpc_event& first);
  void PollCalls(double now_s);

  grpc_server* const server_;
  grpc_completion_queue* const queue_;
  const GrpcMethods& methods_;
  Inflows& inflows_;
  BusyMeter meter_;
  std::vector<std::unique_ptr<GrpcCall>> calls_;
  std::vector<grpc_event> batch_;
  std::vector<GrpcCall*> read_in_batch_;
  std::atomic<bool> stopping_ = false;
  std::thread thread_;
};

}  // namespace kinelab
