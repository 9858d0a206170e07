#pragma once

#include <memory>
#include <set>
#include <string>

#include "server/host/room_directory.h"
#include "server/stream/transport.h"

namespace kinelab {

// Answers one request of gRPC's health check. If it `watches`, the stream stays open, and has a
// response whenever the answer changes. `services` has the full names that the server knows, and
// the arguments outlive the handler.
std::unique_ptr<MessageHandler> OpenHealthCheck(Transport& transport, const RoomDirectory& rooms,
                                                const std::set<std::string>& services,
                                                bool watches);

}  // namespace kinelab
