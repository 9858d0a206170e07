#pragma once

// Behind a proxy that spreads rooms over servers, every server has a copy of each configured room,
// and only one copy is in use. The proxy says which room it chose the server for, so that a request
// for another is refused and never lands, unnoticed, in an empty copy.

#include <string>
#include <string_view>

#include "absl/status/status.h"

namespace kinelab {

// Its value is "room=" and the name's bytes in hexadecimal. Forging it misleads only the forger.
inline constexpr const char* kRouteHeader = "kinelab-route";

// Who sent a request, as the transport that carried it knows.
struct Caller {
  std::string address;  // The client's own IP address, also behind a trusted proxy.
  std::string route;    // The value of kRouteHeader. It is empty without such a proxy.
};

// Fails if a proxy has routed the request for another room than `room`.
absl::Status CheckRoute(std::string_view route, std::string_view room);

// The token in the value of an Authorization header, or nothing if its scheme is not Bearer.
std::string_view BearerTokenIn(std::string_view authorization);

}  // namespace kinelab
