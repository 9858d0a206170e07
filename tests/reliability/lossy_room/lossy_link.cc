#include "tests/reliability/lossy_room/lossy_link.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <linux/if_tun.h>
#include <net/if.h>
#include <netinet/ip.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sched.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "common/client/client.h"
#include "common/status.h"

namespace kinelab {
namespace {

// Moves the caller into a new namespace, and returns the far end of its only network device.
absl::StatusOr<int> EnterNamespace(const char* address, const char* peer) {
  const auto failure = [](const char* what) {
    return absl::UnavailableError(fmt::format("cannot {}: {}", what, std::strerror(errno)));
  };
  if (unshare(CLONE_NEWNET) != 0) return failure("make a network namespace");
  const int device = open("/dev/net/tun", O_RDWR | O_NONBLOCK | O_CLOEXEC);
  ifreq request = {};
  request.ifr_flags = IFF_TUN | IFF_NO_PI;
  if (device < 0 || ioctl(device, TUNSETIFF, &request) != 0) return failure("make a TUN device");
  const int control = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
  const auto set_address = [&](int which, const char* text) {
    const sockaddr_in value = {AF_INET, 0, {inet_addr(text)}};
    std::memcpy(&request.ifr_addr, &value, sizeof value);
    return ioctl(control, which, &request) == 0;
  };
  const auto bring_up = [&](ifreq named) {
    named.ifr_flags = IFF_UP;
    return ioctl(control, SIOCSIFFLAGS, &named) == 0;
  };
  request.ifr_qlen = 10'000;  // So that the only losses are those that are counted.
  const bool done = ioctl(control, SIOCSIFTXQLEN, &request) == 0 &&
                    set_address(SIOCSIFADDR, address) && set_address(SIOCSIFDSTADDR, peer) &&
                    bring_up(request) && bring_up({{"lo"}});
  close(control);
  if (!done) return failure("set up the TUN device");
  return device;
}

}  // namespace

absl::StatusOr<std::unique_ptr<LossyLink>> LossyLink::Make(
    const LinkFaults& faults, const std::function<void()>& start_server) {
  constexpr const char* kClientAddress = "192.0.2.2";
  KINELAB_ASSIGN_OR_RETURN(const int server, EnterNamespace(kServerAddress, kClientAddress));
  start_server();
  KINELAB_ASSIGN_OR_RETURN(const int clients, EnterNamespace(kClientAddress, kServerAddress));
  return std::unique_ptr<LossyLink>(new LossyLink(faults, {server, clients}));
}

LossyLink::LossyLink(const LinkFaults& faults, std::array<int, 2> devices)
    : faults_(faults), devices_(devices), random_(faults.seed), thread_([this] { Run(); }) {}

LossyLink::~LossyLink() {
  stopping_ = true;
  thread_.join();
  for (const int device : devices_) close(device);
}

void LossyLink::Run() {
  while (!stopping_) {
    // Each turn moves all that is due, so the delays are right to about a millisecond.
    poll(nullptr, 0, 1);
    Take(devices_[0], devices_[1]);
    Take(devices_[1], devices_[0]);
    const double now_s = ClientTime();
    while (!on_the_way_.empty() && on_the_way_.begin()->first <= now_s) {
      const auto entry = on_the_way_.extract(on_the_way_.begin());
      const Packet& packet = entry.mapped();
      if (cut_ || write(packet.device, packet.bytes.data(), packet.bytes.size()) < 0) continue;
      ++carried_;
      delays_s_ = delays_s_ + (now_s - packet.sent_s);
    }
  }
}

void LossyLink::Take(int from, int to) {
  constexpr size_t kPortsAt = 20;  // After an IPv4 header without options.
  constexpr size_t kTcpFlagsAt = kPortsAt + 13;
  std::array<char, 2048> bytes = {};
  std::uniform_real_distribution<double> share(0, 1);
  for (ssize_t size; (size = read(from, bytes.data(), bytes.size())) > 0;) {
    if (cut_) continue;
    iphdr header = {};
    std::memcpy(&header, bytes.data(), sizeof header);
    connection_requests_ += header.version == IPVERSION && header.protocol == IPPROTO_TCP &&
                            (bytes[kTcpFlagsAt] & (TH_SYN | TH_ACK)) == TH_SYN;
    if (share(random_) < faults_.loss) {
      ++lost_;
      continue;
    }
    uint32_t ports = 0;
    std::memcpy(&ports, &bytes[kPortsAt], sizeof ports);
    const double now_s = ClientTime();
    double& due_s = last_due_s_[ports];
    due_s = std::max(due_s, now_s + faults_.delay_s + faults_.jitter_s * (2 * share(random_) - 1));
    on_the_way_.emplace(due_s, Packet{to, now_s, std::string(bytes.data(), size)});
  }
}

}  // namespace kinelab
