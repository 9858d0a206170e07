#pragma once

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "server/api/call_table.h"
#include "server/app/server_options.h"
#include "server/stream/stream_context.h"

namespace kinelab {

class GrpcServer;
class Persistence;
class RoomTicker;
class Store;
class WebGateway;

// All that `kinelab serve` runs, put together. It serves from Start until it is destroyed, which
// ends every stream with UNAVAILABLE.
class Server {
 public:
  static absl::StatusOr<std::unique_ptr<Server>> Start(ServerOptions options);
  ~Server();

  // They have the ports, codes, token and folder that were chosen.
  const ServerOptions& options() const { return options_; }
  // "HOST:PORT", for a gRPC client on this machine.
  std::string LocalGrpcAddress() const;
  // The file of the certificate that the server shows.
  const std::string& certificate_file() const;
  // The addresses, codes and token, as lines for the operator. The last is "Console: URL".
  std::string Banner(bool with_secrets = true) const;

  RoomDirectory& rooms() { return rooms_; }
  StreamContext& streams() { return streams_; }
  CallTable& calls() { return calls_; }
  Store& store() { return *store_; }

  // Fails the health checks, and goes on serving until a proxy has moved every stream elsewhere or
  // `drain_s` is over.
  void Drain();

 private:
  Server(ServerOptions options, std::unique_ptr<Store> store);
  absl::Status Listen();

  // Each uses only those above it.
  ServerOptions options_;
  const ServerClock clock_ = StartServerClock();
  std::unique_ptr<Store> store_;
  Metrics metrics_;
  Access access_;
  RoomDirectory rooms_;
  std::unique_ptr<RoomTicker> ticker_;
  std::unique_ptr<Persistence> persistence_;
  StreamContext streams_{rooms_, access_, metrics_};
  CallTable calls_{access_, clock_};
  std::unique_ptr<GrpcServer> grpc_;
  std::unique_ptr<WebGateway> web_;
};

}  // namespace kinelab
