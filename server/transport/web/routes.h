#pragma once

#include <string>

#include "server/api/call_table.h"
#include "server/network/trusted_proxies.h"
#include "server/stream/stream_context.h"
#include "server/transport/http/connection_counts.h"
#include "server/transport/http/http_handler.h"
#include "server/transport/web/pages.h"
#include "server/transport/web/web_options.h"

namespace kinelab {

// What the routes lead to. All of it outlives them.
struct WebBackend {
  StreamContext& streams;
  CallTable& calls;
  const TrustedProxies& proxies;
};

// What each HTTP request gets. docs/console.md lists the routes. Safe on any thread.
class Routes {
 public:
  // `avatar` holds the bytes of a school's model, or none.
  Routes(WebBackend backend, WebOptions options, std::string avatar, int https_port);
  Routes(const Routes&) = delete;
  Routes& operator=(const Routes&) = delete;

  HttpResponse Answer(const HttpRequest& request) const;

 private:
  HttpResponse Route(const HttpRequest& request) const;
  bool AllowsOrigin(const HttpRequest& request) const;
  HttpResponse OpenSession(const HttpRequest& request) const;
  HttpResponse CallLater(const HttpRequest& request) const;
  HttpResponse RedirectToHttps(const HttpRequest& request) const;
  HttpResponse Page(const HttpRequest& request) const;

  const WebBackend backend_;
  const WebOptions options_;
  const std::string avatar_bytes_;
  const StaticFile avatar_;
  const int https_port_;
  // By the client's own address, which behind a proxy is not that of the connection.
  mutable ConnectionCounts websockets_;
};

}  // namespace kinelab
