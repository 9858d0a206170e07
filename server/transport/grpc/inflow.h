#pragma once

// gRPC looks at a message's size only once it has all of it, and has no setting against that. So
// the server watches each connection's socket: when the kernel has taken in far more bytes than
// gRPC has handed over as messages, a message that is too large is on its way.

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

namespace kinelab {

// What has come in on one TCP connection, which several calls may share. It is safe on any thread.
class Inflow {
 public:
  // `peer` is gRPC's name for the other end, such as "ipv4:10.0.0.7:4711".
  Inflow(std::string peer, int local_port) : peer_(std::move(peer)), local_port_(local_port) {}

  void NoteMessage(size_t bytes) {
    handed_over_bytes_.fetch_add(bytes + kMostOverheadBytes, std::memory_order_relaxed);
  }

  // The bytes that have arrived, less those of whole messages. Only its rise means anything. There
  // is none if the socket cannot be found.
  std::optional<int64_t> UnclaimedBytes();

 private:
  // It is more than HTTP/2 and TLS put around a message, window updates included.
  static constexpr size_t kMostOverheadBytes = 256;

  const std::string peer_;
  const int local_port_;
  std::atomic<int64_t> handed_over_bytes_ = 0;
  std::once_flag searched_;
  int socket_ = -1;  // It is gRPC's, and is only read from with getsockopt.
};

// The Inflow of each connection that has a call. It is safe on any thread.
class Inflows {
 public:
  explicit Inflows(int local_port) : local_port_(local_port) {}

  std::shared_ptr<Inflow> Of(const std::string& peer);

 private:
  const int local_port_;
  std::mutex mutex_;
  std::map<std::string, std::weak_ptr<Inflow>> by_peer_;
};

}  // namespace kinelab
