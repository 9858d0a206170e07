#pragma once

#include <optional>
#include <string>
#include <vector>

#include "server/body/solver_options.h"
#include "server/host/room_directory.h"
#include "server/network/trusted_proxies.h"
#include "server/store/live/persistence_options.h"
#include "server/transport/web/web_options.h"

namespace kinelab {

// A port of 0 asks the system for a free one.
struct ServerOptions {
  std::string bind = "0.0.0.0";
  int grpc_port = 50051;
  int http_port = 8080;
  int https_port = 8443;
  int metrics_port = 9464;
  std::string data_dir;  // Empty asks for the user's own: $XDG_STATE_HOME/kinelab.
  std::vector<RoomAndCode> rooms;
  std::vector<std::string> room_files;  // Their rooms are added to `rooms`.
  std::string instructor_token;         // Empty asks for the random one that the store keeps.
  PersistenceOptions persistence;
  WebOptions web;
  bool grpc_tls = false;  // gRPC then uses the certificate of the web pages.
  TrustedProxies proxies;
  std::optional<double> drain_s;  // Without one, it is 5 behind a proxy and otherwise 0.
  SolverOptions solver;
  int max_people = kDefaultMaxPeople;  // It is for each room.
  int threads =
      0;  // Each transport, and the ticks, get this many. 0 is one for every core but one.
};

}  // namespace kinelab
