#pragma once

#include <set>
#include <string>

#include "server/api/call_table.h"
#include "server/network/trusted_proxies.h"
#include "server/stream/stream_context.h"

namespace kinelab {

class GrpcCall;

// All that the server offers over gRPC: the room's stream, every call of the table, health and
// reflection. It is safe on any thread.
class GrpcMethods {
 public:
  // The arguments outlive it, and the table has all its calls.
  GrpcMethods(StreamContext& streams, CallTable& calls, const TrustedProxies& proxies);

  // Gives a call that has just arrived the handler for its method, or refuses it.
  void Open(GrpcCall& call) const;

 private:
  StreamContext& streams_;
  CallTable& calls_;
  const TrustedProxies& proxies_;
  std::set<std::string> services_;  // Their full names.
};

}  // namespace kinelab
