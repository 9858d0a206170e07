#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "server/tls/tls_files.h"
#include "server/transport/grpc/grpc_methods.h"

struct grpc_completion_queue;
struct grpc_server;

namespace kinelab {

class GrpcThread;
class Inflows;

struct GrpcOptions {
  std::string bind;
  int port = 0;  // 0 asks the system for a free one.
  int threads = 1;
  std::optional<TlsFiles> tls;  // Without it, nothing is encrypted.
};

// Carries streams and calls over gRPC.
class GrpcServer {
 public:
  static absl::StatusOr<std::unique_ptr<GrpcServer>> Start(const GrpcOptions& options,
                                                           GrpcMethods methods);
  // Stop the rooms first, so that clients are told why their streams end.
  ~GrpcServer();

  int port() const { return port_; }

 private:
  explicit GrpcServer(GrpcMethods methods);
  void ShutDown();

  const GrpcMethods methods_;
  grpc_server* server_;
  int port_ = 0;
  std::vector<grpc_completion_queue*> queues_;
  std::unique_ptr<Inflows> inflows_;
  std::vector<std::unique_ptr<GrpcThread>> threads_;
};

}  // namespace kinelab
