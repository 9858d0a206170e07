#pragma once

// Boost 1.74's Asio uses std::exchange without including it.
// clang-format off
#include <utility>
// clang-format on

#include <boost/asio/io_context.hpp>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "common/tls/client_tls.h"

namespace kinelab {

// The client's end of one WebSocket to a server's /session. It runs on its context's one thread,
// and is destroyed only once that context has stopped.
class BrowserSocket {
 public:
  struct Events {
    std::function<void(std::string_view message)> on_message;
    // It is called once, with the server's status, or with why the connection failed.
    std::function<void(const absl::Status&)> on_end;
  };

  // Starts to connect to `server`, which is "HOST:PORT". `target` is the path with its query.
  static std::unique_ptr<BrowserSocket> Open(boost::asio::io_context& context,
                                             const std::string& server, const std::string& target,
                                             const std::optional<ClientTls>& tls, Events events);
  virtual ~BrowserSocket() = default;

  // The message waits until the socket is open, and for those before it.
  virtual void Send(std::string message) = 0;
};

}  // namespace kinelab
