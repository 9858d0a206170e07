#pragma once

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "server/stream/stream_context.h"

namespace kinelab {

// Returns the room that a join's code or token opens. `address` is the client's IP address.
absl::StatusOr<std::shared_ptr<HostedRoom>> FindRoomToJoin(StreamContext& context,
                                                           const v1::Join& join,
                                                           const std::string& address);

}  // namespace kinelab
