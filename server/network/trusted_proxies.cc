#include "server/network/trusted_proxies.h"

#include <arpa/inet.h>

#include <algorithm>
#include <charconv>
#include <optional>

#include "common/formats/text.h"
#include "common/status.h"

namespace kinelab {
namespace {

using IpBytes = std::array<uint8_t, 16>;

constexpr IpBytes kMappedIpv4 = {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xff, 0xff};
constexpr int kMappedPrefixBytes = 12;

std::optional<IpBytes> ParseIp(std::string_view text) {
  if (text.find('\0') != std::string_view::npos) return std::nullopt;
  const std::string terminated(text);
  IpBytes bytes = kMappedIpv4;
  if (inet_pton(AF_INET, terminated.c_str(), &bytes[kMappedPrefixBytes]) == 1) return bytes;
  if (inet_pton(AF_INET6, terminated.c_str(), bytes.data()) == 1) return bytes;
  return std::nullopt;
}

bool SharePrefix(const IpBytes& a, const IpBytes& b, int bits) {
  for (int bit = 0; bit < bits; ++bit) {
    if ((a[bit / 8] ^ b[bit / 8]) & (0x80 >> (bit % 8))) return false;
  }
  return true;
}

// One spelling for each address, so that each has one allowance.
std::string SpellIp(const IpBytes& bytes) {
  const bool ipv4 = SharePrefix(bytes, kMappedIpv4, 8 * kMappedPrefixBytes);
  std::array<char, INET6_ADDRSTRLEN> text = {};
  inet_ntop(ipv4 ? AF_INET : AF_INET6, &bytes[ipv4 ? kMappedPrefixBytes : 0], text.data(),
            text.size());
  return text.data();
}

}  // namespace

absl::Status TrustedProxies::Add(std::string_view network) {
  const size_t slash = network.find('/');
  const std::optional<IpBytes> address = ParseIp(network.substr(0, slash));
  const int most_bits = network.find(':') == std::string_view::npos ? 32 : 128;
  int bits = most_bits;
  bool readable = address.has_value();
  if (slash != std::string_view::npos) {
    const char* end = network.data() + network.size();
    const std::from_chars_result read = std::from_chars(network.data() + slash + 1, end, bits);
    readable = readable && read.ec == std::errc() && read.ptr == end;
  }
  if (!readable || bits < 0 || bits > most_bits) {
    return BadInput("a trusted proxy is an IP address or a network such as 10.1.0.0/24, not {}",
                    Quoted(network));
  }
  networks_.push_back({*address, 128 - most_bits + bits});
  return absl::OkStatus();
}

bool TrustedProxies::Contains(std::string_view address) const {
  const std::optional<IpBytes> bytes = ParseIp(address);
  return bytes && std::any_of(networks_.begin(), networks_.end(), [&](const Network& network) {
           return SharePrefix(*bytes, network.address, network.prefix_bits);
         });
}

std::string TrustedProxies::ClientAddress(const std::string& peer,
                                          std::string_view forwarded_for) const {
  if (!Contains(peer)) return peer;
  const std::optional<IpBytes> client =
      ParseIp(forwarded_for.substr(forwarded_for.find_last_of(", \t") + 1));
  return client ? SpellIp(*client) : peer;
}

}  // namespace kinelab
