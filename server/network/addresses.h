#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"

namespace kinelab {

// "HOST:PORT", with brackets around an IPv6 address.
std::string HostAndPort(std::string_view host, int port);

// The address by which this machine reaches a server that is bound to `bind`.
std::string LocalHost(const std::string& bind);

// The addresses by which others reach it: for a wildcard, the machine's IPv4 addresses, without
// loopback unless there is no other.
std::vector<std::string> ReachableHosts(const std::string& bind);

// Why a server cannot listen there, if it cannot. `purpose` is such as "gRPC". The libraries that
// listen for us only log the cause.
absl::Status CheckCanListen(const std::string& bind, int port, std::string_view purpose);

// Connects to a port of this machine and hangs up, which wakes whoever listens there.
void Knock(const std::string& host, int port);

// The IP address in one of gRPC's peer names, such as "ipv4:10.0.0.7:4711".
std::string AddressOfPeer(std::string_view peer);

}  // namespace kinelab
