#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "common/client/client.h"

namespace kinelab {

// What a load test reads of one response.
struct LoadResponse {
  size_t headset = 0;  // Its index in the group.
  uint32_t sequence = 0;
  uint32_t frame_number = 0;  // It is 0 if the response answers no frame.
  size_t bytes = 0;
};

// Simulated headsets that share one thread, each on a connection of its own.
class HeadsetGroup {
 public:
  // It is called on the group's thread.
  using OnResponse = std::function<void(const LoadResponse&)>;

  // The headsets leave their room.
  virtual ~HeadsetGroup() = default;

  // Adds a headset, and returns once it has joined.
  virtual absl::Status Join(const std::string& name) = 0;
  // Calls `step` on the group's thread, between the headsets' traffic, as RunOnLoop does.
  virtual void Run(const LoopStep& step) = 0;
  // Only `step` calls this. Returns the frame's number, or 0 if the link is lost or has stalled.
  virtual uint32_t SendFrame(size_t headset, const TrackingFrame& frame) = 0;
  // The longest that an answer takes on these links while they are healthy.
  virtual double LongestAnswerS() = 0;
  // Fails if a headset has lost its place in the room.
  virtual absl::Status CheckJoined() = 0;
};

// These speak gRPC through the client library, as a native headset does.
std::unique_ptr<HeadsetGroup> MakeGrpcGroup(ClientOptions options,
                                            HeadsetGroup::OnResponse on_response);
// These speak WebSocket, as a headset's browser does. `options.server` is an HTTP or HTTPS port.
std::unique_ptr<HeadsetGroup> MakeBrowserGroup(ClientOptions options,
                                               HeadsetGroup::OnResponse on_response);

}  // namespace kinelab
