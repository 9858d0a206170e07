#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>

#include "server/stream/transport.h"

namespace kinelab {

struct HttpRequest {
  std::string method;
  std::string path;  // As it was sent, up to any "?".
  std::string query;
  std::map<std::string, std::string, std::less<>> headers;  // By their names in lower case.
  std::string body;
  std::string address;  // The client's IP address.
  bool asks_for_websocket = false;

  // Empty if there is none.
  std::string_view Header(std::string_view name) const {
    const auto found = headers.find(name);
    return found == headers.end() ? std::string_view() : found->second;
  }
};

// Makes the handler for a WebSocket's binary messages. The transport outlives the handler, and its
// Close gives the close code 4000 plus the status code.
using OpenWebSocket = std::function<std::unique_ptr<MessageHandler>(Transport&)>;

struct HttpResponse {
  int status = 200;
  std::map<std::string, std::string> headers;
  std::string body;
  // Sent in place of `body` without a copy. It must outlive the server.
  std::string_view lasting_body;
  // Accepts a request that asks for a WebSocket.
  OpenWebSocket open_websocket;
  // Puts the answer off. It is given the function to pass that to, once, on any thread, before the
  // server is destroyed.
  std::function<void(std::function<void(HttpResponse)>)> later;
};

// Called on any of the server's threads.
using HttpHandler = std::function<HttpResponse(const HttpRequest&)>;

}  // namespace kinelab
