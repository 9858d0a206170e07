#pragma once

#include <cstddef>
#include <functional>
#include <string>

#include "server/tls/tls_files.h"

namespace kinelab {

// docs/console.md lists the same.
struct HttpLimits {
  size_t connections = 2048;
  // A class behind one router opens up to seven connections for each browser.
  size_t connections_per_address = 512;
  size_t header_bytes = 16 * 1024;
  size_t message_bytes = 16 * 1024;  // Of a request's body, or a WebSocket message.
  // For a TLS handshake, and for each request from the end of the last response.
  double request_s = 10;
  // A response gets `request_s`, and as long again as it takes at this rate.
  double slowest_bytes_per_s = 32'000;
  double closing_s = 2;  // For the last words on a connection that is being closed.
};

// A port of 0 asks the system for a free one.
struct HttpOptions {
  std::string bind;
  int http_port = 0;
  int https_port = 0;
  TlsFiles tls;
  int threads = 1;
  HttpLimits limits;
  // Whether an address is that of a proxy, which has no limit of its own. May be empty.
  std::function<bool(const std::string&)> is_proxy;
};

}  // namespace kinelab
