// A frame takes one packet up and one down: see FlushForecast.

#include <gtest/gtest.h>
#include <linux/tcp.h>
#include <netinet/in.h>
#include <sys/socket.h>

#include <array>
#include <string>
#include <string_view>

#include "common/client/client.h"
#include "common/grpc/flush_forecast.h"
#include "tests/server/app/server_fixture.h"

namespace kinelab {
namespace {

using PacketsTest = ServerFixture;

// The packets with data that this process's connections to `port` have sent and received.
std::array<uint32_t, 2> PacketsUpAndDown(int port) {
  std::array<uint32_t, 2> packets = {};
  for (int descriptor = 0; descriptor < 256; ++descriptor) {
    sockaddr_in6 peer = {};  // An IPv4 address has its port in the same place.
    socklen_t size = sizeof peer;
    if (getpeername(descriptor, reinterpret_cast<sockaddr*>(&peer), &size) != 0) continue;
    tcp_info info = {};
    size = sizeof info;
    if (ntohs(peer.sin6_port) == port &&
        getsockopt(descriptor, IPPROTO_TCP, TCP_INFO, &info, &size) == 0) {
      packets[0] += info.tcpi_data_segs_out;
      packets[1] += info.tcpi_data_segs_in;
    }
  }
  return packets;
}

TEST_F(PacketsTest, MostFramesOfASteadyStreamTakeOnePacketEachWay) {
  if (!FlushForecast::AppliesToThisGrpc())
    GTEST_SKIP() << "this gRPC sends its window updates as it likes";
  Client client(OptionsFor("A"));
  const int port = server->options().grpc_port;
  int single = 0;
  constexpr int kFrames = 200;
  for (int frame = 0; frame < kFrames; ++frame) {
    const std::array<uint32_t, 2> before = PacketsUpAndDown(port);
    ASSERT_TRUE(Stand(client));
    const std::array<uint32_t, 2> after = PacketsUpAndDown(port);
    single += after[0] - before[0] == 1 && after[1] - before[1] == 1;
  }
  EXPECT_GT(single, kFrames / 2);
}

TEST(FlushForecast, HoldsNoWriteWhileAMessageInPiecesMayHaveLeftAGrant) {
  if (!FlushForecast::AppliesToThisGrpc()) GTEST_SKIP() << "no write is held with this gRPC";
  const std::string buffers(20'000, '\0');
  FlushForecast forecast;
  size_t end = 0;
  const auto flushes_after = [&](size_t gap, size_t size) {
    forecast.NoteReceived(std::string_view(buffers).substr(end + gap, size));
    end += gap + size;
    return forecast.NextReadFlushes();
  };
  EXPECT_FALSE(flushes_after(14, 100)) << "nothing is known of the first";
  EXPECT_TRUE(flushes_after(14, 200));
  EXPECT_FALSE(flushes_after(5000, 300)) << "another buffer";
  EXPECT_FALSE(flushes_after(40, 200)) << "less than may have been granted";
  EXPECT_TRUE(flushes_after(40, 200));
  EXPECT_FALSE(flushes_after(14, 1500)) << "two packets";
  EXPECT_TRUE(flushes_after(14, 300));
}

TEST_F(PacketsTest, AClientWhoseFramesStopStillHearsTheNews) {
  Client quiet(OptionsFor("Quiet"));
  for (int frame = 0; frame < 20; ++frame) ASSERT_TRUE(Stand(quiet));
  Client newcomer(OptionsFor("New"));
  for (int frame = 0; frame < 20; ++frame) ASSERT_TRUE(Stand(newcomer));
  EXPECT_TRUE(Eventually([&] { return quiet.Roster().size() == 2; }));
}

}  // namespace
}  // namespace kinelab
