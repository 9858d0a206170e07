#pragma once

#include <grpcpp/completion_queue.h>

#include <thread>

#include "common/client/client.h"
#include "common/grpc/grpc_support.h"

namespace kinelab {

// A completion queue and its thread. Nothing may be pending when it is destroyed.
class ClientLoop {
 public:
  ClientLoop() : thread_([this] { RunCompletions(); }) {}
  ~ClientLoop() {
    queue_.Shutdown();
    thread_.join();
  }

  grpc::CompletionQueue& queue() { return queue_; }
  // See RunOnLoop.
  void Run(const LoopStep& step);

 private:
  // Returns once the queue has been shut down and is empty.
  void RunCompletions();

  grpc::CompletionQueue queue_;
  std::thread thread_;
};

}  // namespace kinelab
