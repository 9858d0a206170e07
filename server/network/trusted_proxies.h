#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"

namespace kinelab {

inline constexpr const char* kForwardedForHeader = "x-forwarded-for";

// The proxies whose word on a client's address counts.
class TrustedProxies {
 public:
  // `network` is an IPv4 or IPv6 address, alone or with a prefix length: "10.1.0.0/24".
  absl::Status Add(std::string_view network);
  bool empty() const { return networks_.empty(); }
  bool Contains(std::string_view address) const;

  // The client behind a connection from `peer`. Only the last entry of `forwarded_for` is read,
  // which the proxy wrote itself; the client may have made up any before it.
  std::string ClientAddress(const std::string& peer, std::string_view forwarded_for) const;

 private:
  struct Network {
    std::array<uint8_t, 16> address;  // IPv4 is mapped into IPv6.
    int prefix_bits;
  };

  std::vector<Network> networks_;
};

}  // namespace kinelab
