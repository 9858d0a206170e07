#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <random>
#include <string>
#include <thread>

#include "absl/status/statusor.h"

namespace kinelab {

// In each direction.
struct LinkFaults {
  double loss = 0.05;  // The share of packets.
  double delay_s = 0.03;
  double jitter_s = 0.02;  // Each packet's delay is even within this of `delay_s`.
  uint32_t seed = 1;
};

// Two new network namespaces, with nothing in them but this link between them. They have no names,
// and go with the process. As on Wi-Fi, each connection's packets stay in order, whatever the
// others' delays; netem and wirefilter can only reorder packets or queue all behind the slowest.
class LossyLink {
 public:
  static constexpr const char* kServerAddress = "192.0.2.1";

  // Runs `start_server` in the server's namespace, and leaves the caller in the clients'. The
  // process must have no other thread yet. Fails where the system allows no namespaces.
  static absl::StatusOr<std::unique_ptr<LossyLink>> Make(const LinkFaults& faults,
                                                         const std::function<void()>& start_server);
  ~LossyLink();

  // While it is cut, every packet is lost.
  void SetCut(bool cut) { cut_ = cut; }

  // Measured, outside the cuts.
  double LostShare() const { return 1.0 * lost_ / (lost_ + carried_); }
  double MeanDelayS() const { return delays_s_ / carried_; }
  // How many packets have asked for a TCP connection, outside the cuts. TCP's own retries count.
  int64_t ConnectionRequests() const { return connection_requests_; }

 private:
  struct Packet {
    int device;  // To write it to.
    double sent_s;
    std::string bytes;
  };

  LossyLink(const LinkFaults& faults, std::array<int, 2> devices);
  void Run();
  void Take(int from, int to);

  const LinkFaults faults_;
  const std::array<int, 2> devices_;
  std::mt19937 random_;
  std::multimap<double, Packet> on_the_way_;  // By when they are due.
  std::map<uint32_t, double> last_due_s_;     // By the two ports.
  std::atomic<bool> cut_ = false;
  std::atomic<bool> stopping_ = false;
  std::atomic<int64_t> lost_ = 0;
  std::atomic<int64_t> carried_ = 0;
  std::atomic<int64_t> connection_requests_ = 0;
  std::atomic<double> delays_s_ = 0;
  std::thread thread_;
};

}  // namespace kinelab
