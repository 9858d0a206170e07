#pragma once

// A real server on loopback, and what it takes to wait for it without depending on speed.

#include <chrono>
#include <functional>
#include <memory>
#include <string>
#include <thread>

#include "common/client/client.h"
#include "server/app/server.h"

namespace kinelab {

inline constexpr double kPatienceS = 60;
inline constexpr const char* kTestToken = "the-instructor-token";

// Whether `condition` comes true within kPatienceS.
inline bool Eventually(const std::function<bool()>& condition) {
  for (const double deadline_s = ClientTime() + kPatienceS; !condition();) {
    if (ClientTime() > deadline_s) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
  return true;
}

// On free ports, with the room "lab" and its code "CODE".
inline ServerOptions TestServerOptions(const std::string& data_dir) {
  ServerOptions options;
  options.bind = "127.0.0.1";
  options.grpc_port = options.http_port = options.https_port = options.metrics_port = 0;
  options.data_dir = data_dir;
  options.rooms = {{"lab", "CODE"}};
  options.instructor_token = kTestToken;
  options.threads = 2;
  return options;
}

inline ClientOptions TestClientOptions(const std::string& server, const std::string& name) {
  ClientOptions options{.server = server};
  options.join.set_room("lab");
  options.join.set_code("CODE");
  options.join.set_name(name);
  return options;
}

}  // namespace kinelab
