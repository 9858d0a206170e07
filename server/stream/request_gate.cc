#include "server/stream/request_gate.h"

#include <google/protobuf/arena.h>

#include <array>
#include <memory>

#include "common/status.h"

namespace kinelab {
namespace {

// Returns an empty request that needs no heap while it is no larger than a frame with two bare
// hands. One arena for all of a thread's streams stays in the CPU's cache.
v1::SessionRequest* FreshRequest() {
  struct RequestArena {
    alignas(8) std::array<char, 8192> block;
    google::protobuf::Arena arena{block.data(), block.size()};
  };
  thread_local const auto own = std::make_unique<RequestArena>();
  own->arena.Reset();
  return v1::SessionRequest::default_instance().New(&own->arena);
}

}  // namespace

absl::StatusOr<const v1::SessionRequest*> RequestGate::Admit(std::string_view bytes, double now_s) {
  KINELAB_RETURN_IF_ERROR(CheckRequestSize(bytes.size()));
  if (!requests_.Take(now_s)) {
    flooded_ = !drops_.Take(now_s);
    if (!flooded_) return nullptr;
    return absl::ResourceExhaustedError(
        fmt::format("too many requests: the limit is {} a second", kRequestsPerS));
  }
  v1::SessionRequest* request = FreshRequest();
  if (request->ParseFromArray(bytes.data(), bytes.size())) return request;
  return BadInput("the message is not a SessionRequest");
}

absl::Status RequestGate::AdmitCommand(const v1::Command& command, double now_s) {
  if (command.has_leave() || commands_.Take(now_s)) return absl::OkStatus();
  return absl::ResourceExhaustedError(
      fmt::format("too many commands: the limit is {} a second", kCommandsPerS));
}

}  // namespace kinelab
