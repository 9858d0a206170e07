#include "server/transport/grpc/inflow.h"

#include <linux/tcp.h>
#include <netdb.h>
#include <netinet/in.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <filesystem>
#include <functional>
#include <vector>

#include "server/network/addresses.h"

namespace kinelab {
namespace {

struct SocketEnd {
  std::string address;  // It has no IPv6 zone, and is in IPv4's form if it is a mapped one.
  std::string port;

  bool operator==(const SocketEnd&) const = default;
};

SocketEnd MakeSocketEnd(std::string_view address, std::string_view port) {
  constexpr std::string_view kMappedIpv4 = "::ffff:";
  if (address.starts_with(kMappedIpv4)) address.remove_prefix(kMappedIpv4.size());
  return {std::string(address.substr(0, address.find('%'))), std::string(port)};
}

// `get_name` is getpeername or getsockname. The result is empty unless that is an IP socket.
SocketEnd EndOfSocket(int descriptor, int (*get_name)(int, sockaddr*, socklen_t*)) {
  sockaddr_storage name = {};
  socklen_t size = sizeof name;
  auto* any_name = reinterpret_cast<sockaddr*>(&name);
  std::array<char, NI_MAXHOST> address = {};
  std::array<char, NI_MAXSERV> port = {};
  if (get_name(descriptor, any_name, &size) != 0 ||
      (name.ss_family != AF_INET && name.ss_family != AF_INET6) ||
      getnameinfo(any_name, size, address.data(), address.size(), port.data(), port.size(),
                  NI_NUMERICHOST | NI_NUMERICSERV) != 0) {
    return {};
  }
  return MakeSocketEnd(address.data(), port.data());
}

// The highest come first, because a new connection usually has one of those.
std::vector<int> OpenDescriptors() {
  std::vector<int> descriptors;
  std::error_code error;
  for (std::filesystem::directory_iterator entry("/proc/self/fd", error), end;
       !error && entry != end; entry.increment(error)) {
    const std::string name = entry->path().filename();
    std::from_chars(name.data(), name.data() + name.size(), descriptors.emplace_back());
  }
  std::sort(descriptors.begin(), descriptors.end(), std::greater());
  return descriptors;
}

// gRPC does not tell a call's socket, so this looks among the process's own. Returns -1 for none.
int FindSocket(const std::string& peer, int local_port) {
  const SocketEnd wanted = MakeSocketEnd(AddressOfPeer(peer), peer.substr(peer.rfind(':') + 1));
  for (const int descriptor : OpenDescriptors()) {
    if (EndOfSocket(descriptor, getpeername) == wanted &&
        EndOfSocket(descriptor, getsockname).port == std::to_string(local_port)) {
      return descriptor;
    }
  }
  return -1;
}

}  // namespace

std::optional<int64_t> Inflow::UnclaimedBytes() {
  std::call_once(searched_, [this] { socket_ = FindSocket(peer_, local_port_); });
  tcp_info info = {};
  socklen_t size = sizeof info;
  if (getsockopt(socket_, IPPROTO_TCP, TCP_INFO, &info, &size) != 0) return std::nullopt;
  return static_cast<int64_t>(info.tcpi_bytes_received) - handed_over_bytes_;
}

std::shared_ptr<Inflow> Inflows::Of(const std::string& peer) {
  const std::lock_guard lock(mutex_);
  if (std::shared_ptr<Inflow> known = by_peer_[peer].lock()) return known;
  std::erase_if(by_peer_, [](const auto& entry) { return entry.second.expired(); });
  auto inflow = std::make_shared<Inflow>(peer, local_port_);
  by_peer_[peer] = inflow;
  return inflow;
}

}  // namespace kinelab
