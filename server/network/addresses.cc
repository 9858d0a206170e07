#include "server/network/addresses.h"

#include <arpa/inet.h>
#include <ifaddrs.h>
#include <net/if.h>
#include <netdb.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>

#include "absl/cleanup/cleanup.h"
#include "common/status.h"

namespace kinelab {
namespace {

bool IsWildcard(const std::string& bind) { return bind == "0.0.0.0" || bind == "::"; }

}  // namespace

std::string HostAndPort(std::string_view host, int port) {
  return host.find(':') != std::string_view::npos ? fmt::format("[{}]:{}", host, port)
                                                  : fmt::format("{}:{}", host, port);
}

std::string LocalHost(const std::string& bind) {
  if (!IsWildcard(bind)) return bind;
  return bind == "::" ? "::1" : "127.0.0.1";
}

std::vector<std::string> ReachableHosts(const std::string& bind) {
  std::vector<std::string> hosts;
  ifaddrs* interfaces = nullptr;
  if (IsWildcard(bind) && getifaddrs(&interfaces) == 0) {
    for (const ifaddrs* each = interfaces; each != nullptr; each = each->ifa_next) {
      if (each->ifa_addr == nullptr || each->ifa_addr->sa_family != AF_INET) continue;
      if ((each->ifa_flags & IFF_LOOPBACK) || !(each->ifa_flags & IFF_RUNNING)) continue;
      std::array<char, INET_ADDRSTRLEN> text = {};
      inet_ntop(AF_INET, &reinterpret_cast<const sockaddr_in*>(each->ifa_addr)->sin_addr,
                text.data(), text.size());
      hosts.emplace_back(text.data());
    }
    freeifaddrs(interfaces);
  }
  if (hosts.empty()) hosts.push_back(LocalHost(bind));
  return hosts;
}

absl::Status CheckCanListen(const std::string& bind, int port, std::string_view purpose) {
  const auto failure = [&](const std::string& cause) {
    return absl::UnavailableError(
        fmt::format("cannot listen for {} on {}: {}", purpose, HostAndPort(bind, port), cause));
  };
  const addrinfo hints = {.ai_flags = AI_PASSIVE, .ai_socktype = SOCK_STREAM};
  addrinfo* address = nullptr;
  if (const int error = getaddrinfo(bind.c_str(), std::to_string(port).c_str(), &hints, &address)) {
    return failure(gai_strerror(error));
  }
  const absl::Cleanup free_address = [&] { freeaddrinfo(address); };
  const int probe = socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
  if (probe < 0) return failure(std::generic_category().message(errno));
  const absl::Cleanup close_probe = [&] { close(probe); };
  const int on = 1;
  setsockopt(probe, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
  if (::bind(probe, address->ai_addr, address->ai_addrlen) != 0) {
    return failure(std::generic_category().message(errno));
  }
  return absl::OkStatus();
}

void Knock(const std::string& host, int port) {
  const addrinfo hints = {.ai_socktype = SOCK_STREAM};
  addrinfo* address = nullptr;
  if (getaddrinfo(host.c_str(), std::to_string(port).c_str(), &hints, &address) != 0) return;
  const int visitor = socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
  if (visitor >= 0) {
    [[maybe_unused]] const int result = connect(visitor, address->ai_addr, address->ai_addrlen);
    close(visitor);
  }
  freeaddrinfo(address);
}

std::string AddressOfPeer(std::string_view peer) {
  peer.remove_prefix(peer.find(':') + 1);
  peer = peer.substr(0, peer.rfind(':'));
  // An IPv6 address stands in brackets, which gRPC escapes.
  if (peer.starts_with("%5B") && peer.ends_with("%5D")) peer = peer.substr(3, peer.size() - 6);
  if (peer.starts_with('[') && peer.ends_with(']')) peer = peer.substr(1, peer.size() - 2);
  return std::string(peer);
}

}  // namespace kinelab
