#include "server/transport/grpc/grpc_server.h"

#include <grpc/grpc.h>
#include <grpc/grpc_security.h>
#if __has_include(<grpc/credentials.h>)  // Later versions of gRPC declare credentials there.
#include <grpc/credentials.h>
#endif

#include <array>
#include <utility>

#include "common/formats/whole_file.h"
#include "common/grpc/grpc_support.h"
#include "common/status.h"
#include "server/network/addresses.h"
#include "server/tls/certificate.h"
#include "server/transport/grpc/grpc_thread.h"

namespace kinelab {
namespace {

// gRPC cancels streams to keep its buffers within this. It is the last resort, behind Inflow.
constexpr size_t kMaxGrpcBufferBytes = size_t{256} << 20;
// Calls that are still going on this long after the server was told to stop are cancelled.
constexpr int kShutdownGraceS = 1;

grpc_arg IntegerArgument(const char* name, int value) {
  return {GRPC_ARG_INTEGER, const_cast<char*>(name), {.integer = value}};
}

grpc_server* CreateServer() {
  grpc_resource_quota* quota = grpc_resource_quota_create("kinelab");
  grpc_resource_quota_resize(quota, kMaxGrpcBufferBytes);
  std::array arguments = {
      // Otherwise a second server on the same port silently takes half of the class.
      IntegerArgument(GRPC_ARG_ALLOW_REUSEPORT, 0),
      // The window never needs to grow, and the probes are packets of their own.
      IntegerArgument(GRPC_ARG_HTTP2_BDP_PROBE, 0), IntegerArgument(GRPC_ARG_ENABLE_CHANNELZ, 0),
      // Clients may ping as they like, and connections whose peer has vanished are closed.
      IntegerArgument(GRPC_ARG_HTTP2_MAX_PING_STRIKES, 0),
      IntegerArgument(GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1),
      IntegerArgument(GRPC_ARG_KEEPALIVE_TIME_MS, 20'000),
      IntegerArgument(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, 20'000),
      IntegerArgument(GRPC_ARG_MAX_CONNECTION_IDLE_MS, 60'000),
      IntegerArgument(GRPC_ARG_SERVER_HANDSHAKE_TIMEOUT_MS, 10'000),
      IntegerArgument(GRPC_ARG_MAX_CONCURRENT_STREAMS, 1024),
      // gRPC 1.51 unpacks a message without any limit, and half a megabyte can hold half a
      // gigabyte.
      IntegerArgument(GRPC_COMPRESSION_CHANNEL_ENABLED_ALGORITHMS_BITSET, 1 << GRPC_COMPRESS_NONE),
      IntegerArgument(GRPC_ARG_ENABLE_PER_MESSAGE_DECOMPRESSION, 0),
      IntegerArgument(GRPC_ARG_ENABLE_PER_MESSAGE_COMPRESSION, 0),
      // Each filter costs every frame. GrpcCall checks sizes, and a client ends its own call at the
      // deadline.
      IntegerArgument(GRPC_ARG_MAX_RECEIVE_MESSAGE_LENGTH, -1),
      IntegerArgument(GRPC_ARG_ENABLE_DEADLINE_CHECKS, 0),
      grpc_arg{GRPC_ARG_POINTER,
               const_cast<char*>(GRPC_ARG_RESOURCE_QUOTA),
               {.pointer = {quota, grpc_resource_quota_arg_vtable()}}}};
  const grpc_channel_args all = {arguments.size(), arguments.data()};
  grpc_server* server = grpc_server_create(&all, nullptr);
  grpc_resource_quota_unref(quota);
  return server;
}

absl::StatusOr<grpc_server_credentials*> CreateCredentials(const std::optional<TlsFiles>& tls) {
  if (!tls) return grpc_insecure_server_credentials_create();
  KINELAB_ASSIGN_OR_RETURN(const std::string key, ReadWholeFile(tls->key, kMaxPemBytes));
  KINELAB_ASSIGN_OR_RETURN(const std::string chain, ReadWholeFile(tls->certificate, kMaxPemBytes));
  const grpc_ssl_pem_key_cert_pair pair = {key.c_str(), chain.c_str()};
  return grpc_ssl_server_credentials_create_with_options(
      grpc_ssl_server_credentials_create_options_using_config(
          GRPC_SSL_DONT_REQUEST_CLIENT_CERTIFICATE,
          grpc_ssl_server_certificate_config_create(nullptr, &pair, 1)));
}

}  // namespace

GrpcServer::GrpcServer(GrpcMethods methods) : methods_(std::move(methods)) {
  TurnOffDeadlockDetector();
  grpc_init();
  server_ = CreateServer();
}

absl::StatusOr<std::unique_ptr<GrpcServer>> GrpcServer::Start(const GrpcOptions& options,
                                                              GrpcMethods methods) {
  KINELAB_RETURN_IF_ERROR(CheckCanListen(options.bind, options.port, "gRPC"));
  std::unique_ptr<GrpcServer> result(new GrpcServer(std::move(methods)));
  const std::string address = HostAndPort(options.bind, options.port);
  KINELAB_ASSIGN_OR_RETURN(grpc_server_credentials * credentials, CreateCredentials(options.tls));
  result->port_ = grpc_server_add_http2_port(result->server_, address.c_str(), credentials);
  grpc_server_credentials_release(credentials);
  if (result->port_ == 0) return absl::UnavailableError("cannot listen for gRPC on " + address);

  for (int thread = 0; thread < options.threads; ++thread) {
    result->queues_.push_back(grpc_completion_queue_create_for_next(nullptr));
    grpc_server_register_completion_queue(result->server_, result->queues_.back(), nullptr);
  }
  grpc_server_start(result->server_);
  result->inflows_ = std::make_unique<Inflows>(result->port_);
  for (grpc_completion_queue* queue : result->queues_) {
    result->threads_.push_back(
        std::make_unique<GrpcThread>(result->server_, queue, result->methods_, *result->inflows_));
  }
  return result;
}

GrpcServer::~GrpcServer() {
  ShutDown();
  threads_.clear();
  grpc_server_destroy(server_);
  for (grpc_completion_queue* queue : queues_) grpc_completion_queue_destroy(queue);
  grpc_shutdown();
}

// Returns once the server has no connections left.
void GrpcServer::ShutDown() {
  grpc_completion_queue* queue = grpc_completion_queue_create_for_next(nullptr);
  grpc_server_shutdown_and_notify(server_, queue, this);
  const gpr_timespec end_of_grace = gpr_time_add(
      gpr_now(GPR_CLOCK_MONOTONIC), gpr_time_from_seconds(kShutdownGraceS, GPR_TIMESPAN));
  if (grpc_completion_queue_next(queue, end_of_grace, nullptr).type == GRPC_QUEUE_TIMEOUT) {
    grpc_server_cancel_all_calls(server_);
    grpc_completion_queue_next(queue, gpr_inf_future(GPR_CLOCK_MONOTONIC), nullptr);
  }
  grpc_completion_queue_shutdown(queue);
  grpc_completion_queue_destroy(queue);
}

}  // namespace kinelab
