#pragma once

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "kinelab/v1/web.pb.h"
#include "server/tls/tls_files.h"
#include "server/transport/web/routes.h"

namespace kinelab {

class HttpServer;

// A port of 0 asks the system for a free one.
struct GatewayOptions {
  std::string bind;
  int http_port = 0;
  int https_port = 0;
  int threads = 1;
  std::string data_dir;  // The server's own certificate is kept there.
  WebOptions web;
};

// The way in for browsers: the pages, and streams and calls over HTTP and HTTPS.
class WebGateway {
 public:
  // Opens the ports. Clients wait until Serve.
  static absl::StatusOr<std::unique_ptr<WebGateway>> Listen(const GatewayOptions& options,
                                                            WebBackend backend);
  // Stop the rooms first, so that each stream is told why it ends.
  ~WebGateway();

  // Starts to answer, which tells /healthz's callers that the server is ready.
  void Serve();

  int http_port() const;
  int https_port() const;
  const TlsFiles& tls_files() const { return tls_files_; }
  const v1::GetJoinAddressesResponse& join_addresses() const { return join_addresses_; }
  // Lines for the operator. The last is "Console: URL", which signs in if there is a `token`.
  std::string Banner(const std::string& token) const;

 private:
  WebGateway();

  std::unique_ptr<Routes> routes_;
  std::unique_ptr<HttpServer> http_;
  TlsFiles tls_files_;
  v1::GetJoinAddressesResponse join_addresses_;
  std::string banner_;  // Up to the end of the console's path.
};

}  // namespace kinelab
