#pragma once

#include <memory>

#include "absl/status/statusor.h"
#include "server/transport/http/http_handler.h"
#include "server/transport/http/http_options.h"

namespace kinelab {

// HTTP/1.1 and WebSocket on two ports, one of them with TLS. Plain HTTP that arrives at the TLS
// port is redirected there, since people leave out "https://".
class HttpServer {
 public:
  // Opens the ports. Clients wait until Serve.
  static absl::StatusOr<std::unique_ptr<HttpServer>> Listen(const HttpOptions& options);
  // Waits a moment for WebSockets that are being closed, then drops every connection.
  virtual ~HttpServer() = default;

  // Starts the threads, and returns. Call it once.
  virtual void Serve(HttpHandler handler) = 0;

  virtual int http_port() const = 0;
  virtual int https_port() const = 0;
};

}  // namespace kinelab
