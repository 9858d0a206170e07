#include "common/client/channel.h"

#include <fmt/format.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>
#include <grpcpp/support/channel_arguments.h>

#include "absl/strings/ascii.h"
#include "common/client/tls_credentials.h"
#include "common/grpc/grpc_support.h"

namespace kinelab {

std::shared_ptr<grpc::Channel> OpenChannel(const std::string& server,
                                           const std::optional<ClientTls>& tls,
                                           double connect_timeout_s) {
  TurnOffDeadlockDetector();
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);  // A school's web proxy is not on the way.
  arguments.SetInt(GRPC_ARG_ENABLE_RETRIES, 0);
  arguments.SetInt(GRPC_ARG_TCP_MIN_READ_CHUNK_SIZE, 64 * 1024);  // Splits fewer responses.
  // With these, gRPC sets TCP_USER_TIMEOUT. A write to a server that has vanished would otherwise
  // wait for TCP to give up, which takes a quarter of an hour.
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, 300'000);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, 10'000);
  // Despite its name, this is the least time that an attempt to connect is given.
  arguments.SetInt(GRPC_ARG_MIN_RECONNECT_BACKOFF_MS, static_cast<int>(1000 * connect_timeout_s));
  arguments.SetInt(GRPC_ARG_ENABLE_CHANNELZ, 0);
  arguments.SetInt(GRPC_ARG_HTTP2_BDP_PROBE, 0);
  arguments.SetInt(GRPC_ARG_SERVICE_CONFIG_DISABLE_RESOLUTION, 1);
  return grpc::CreateCustomChannel(
      server, tls ? TlsCredentialsFor(server, *tls) : grpc::InsecureChannelCredentials(),
      arguments);
}

std::string CauseOfFailure(const std::string& message, bool with_tls, bool ever_answered) {
  const auto says = [&](const char* words) { return message.find(words) != std::string::npos; };
  const bool hung_up = !ever_answered && (says("Socket closed") || says("Connection reset") ||
                                          says("Broken pipe") || says("Handshake read failed"));
  if (with_tls && (hung_up || says("wrong version number"))) {
    return "it does not answer with TLS; start it with --grpc-tls, or connect without --tls";
  }
  if (hung_up) return "it hung up at once; if it has --grpc-tls, connect with --tls or --tls-trust";
  // The text is a chain of causes, and the last is the plainest.
  const size_t colon = message.rfind(": ");
  return colon == std::string::npos ? message : message.substr(colon + 2);
}

std::string RoomMetadata(std::string_view room) {
  std::string encoded;
  for (const char letter : room) {
    if (absl::ascii_isalnum(letter) || std::string_view("-._~").find(letter) != std::string::npos) {
      encoded += letter;
    } else {
      encoded += fmt::format("%{:02X}", static_cast<unsigned char>(letter));
    }
  }
  return encoded;
}

}  // namespace kinelab
