#pragma once

#include <memory>
#include <set>
#include <string>

#include "server/stream/transport.h"

namespace kinelab {

// Answers gRPC's reflection from the descriptors that are built into the program. gRPC's own
// service lists only services with generated stubs, which this server does not use. `services` has
// the full names to list, and outlives the handler.
std::unique_ptr<MessageHandler> OpenReflection(Transport& transport,
                                               const std::set<std::string>& services);

}  // namespace kinelab
