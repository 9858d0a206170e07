#include <algorithm>
#include <chrono>
#include <cmath>
#include <thread>

#include "common/client/channel.h"
#include "common/client/client.h"
#include "common/client/link_timeouts.h"
#include "common/client/unary_call.h"
#include "common/status.h"
#include "grpc/health/v1/health.pb.h"
#include "server/doctor/probes.h"

namespace kinelab::doctor {
namespace {

constexpr size_t kPings = 50;
// Spread out like a headset's frames, so that they meet Wi-Fi's pauses.
constexpr std::chrono::milliseconds kPingGap(14);

using HealthAnswer = grpc::health::v1::HealthCheckResponse;

absl::Status AskHealth(const std::shared_ptr<grpc::Channel>& channel, HealthAnswer& answer,
                       double timeout_s = kProbeTimeoutS) {
  grpc::health::v1::HealthCheckRequest request;
  request.set_service("kinelab.v1.RoomService");
  grpc::ClientContext context;
  context.set_deadline(std::chrono::system_clock::now() +
                       std::chrono::milliseconds(std::lround(1000 * timeout_s)));
  return CallUnary(channel, context, "/grpc.health.v1.Health/Check", request, answer);
}

}  // namespace

absl::StatusOr<GrpcAnswers> PingGrpc(const std::string& server, const std::optional<ClientTls>& tls,
                                     double round_trip_s) {
  const std::shared_ptr<grpc::Channel> channel = OpenChannel(server, tls);
  HealthAnswer health;
  // The first also makes the connection, and is not timed.
  const double connect_s = TimeoutsFor(round_trip_s).connect_s;
  if (!AskHealth(channel, health, connect_s + kProbeTimeoutS).ok()) {
    return absl::FailedPreconditionError("it does not answer as Kinelab's gRPC does");
  }
  GrpcAnswers answers{.serving = health.status() == HealthAnswer::SERVING};
  const double end_s = ClientTime() + kProbeTimeoutS;
  do {
    std::this_thread::sleep_for(kPingGap);
    const double sent_s = ClientTime();
    if (!AskHealth(channel, health).ok()) {
      return absl::DeadlineExceededError("it answered at first, and then stopped");
    }
    answers.round_trips_s.push_back(ClientTime() - sent_s);
  } while (answers.round_trips_s.size() < kPings && ClientTime() < end_s);
  std::sort(answers.round_trips_s.begin(), answers.round_trips_s.end());
  return answers;
}

}  // namespace kinelab::doctor
