#pragma once

#include <gtest/gtest.h>

#include <memory>
#include <string>

#include "tests/support/loopback.h"
#include "tests/support/standing.h"
#include "tests/support/temp_folder.h"
#include "tests/support/test_server.h"

namespace kinelab {

class ServerFixture : public testing::Test {
 protected:
  ClientOptions OptionsFor(const std::string& name) const {
    return TestClientOptions(server->LocalGrpcAddress(), name);
  }

  double Metric(const std::string& series) const {
    return ScrapeMetric(server->options().metrics_port, series);
  }

  // Whether a frame of someone who stands at `place` is answered, once the client has joined.
  static bool Stand(Client& client, const Vec3& place = Vec3::Zero()) {
    return client.WaitUntilJoined(kPatienceS).ok() &&
           client.WaitForAnswer(client.SendFrame(StandingFrame(ClientTime(), place)), kPatienceS)
               .ok();
  }

  TempFolder folder;
  std::unique_ptr<Server> server = Server::Start(TestServerOptions(folder.path())).value();
};

}  // namespace kinelab
