#pragma once

// What `kinelab doctor` asks of a server. Nothing here needs a code or a token, or sends one.

#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/client/tls.h"

namespace kinelab::doctor {

// For a connection, and for each answer on it.
inline constexpr int kProbeTimeoutS = 5;

// A probe fails with UNAVAILABLE if the port refuses or has no route, DEADLINE_EXCEEDED if it is
// silent, and FAILED_PRECONDITION if it is open, but speaks something else.

// The IP addresses of `host`.
absl::StatusOr<std::vector<std::string>> Resolve(const std::string& host);

struct WebAnswer {
  int status = 0;
  std::string body;  // Its start.
  // How far the server's clock is ahead of this machine's, within a second or so.
  std::optional<double> clock_ahead_s;
  std::string certificates_pem;  // With TLS. They have not been judged.
};

absl::StatusOr<WebAnswer> FetchPage(const std::string& host, int port, const std::string& path,
                                    bool with_tls);

// The certificates that a gRPC port shows, in PEM and not judged. Empty if it has no TLS.
absl::StatusOr<std::string> FetchGrpcCertificates(const std::string& host, int port);

// The seconds that TCP takes to connect, which is one round trip.
absl::StatusOr<double> TimeTcpConnect(const std::string& host, int port);

struct GrpcAnswers {
  bool serving = false;
  std::vector<double> round_trips_s;  // Of health checks on one connection, ascending.
};

// `server` is "HOST:PORT". It takes about a second. On a slow link it takes five more, and the
// handshakes, whose time it allows for by `round_trip_s`.
absl::StatusOr<GrpcAnswers> PingGrpc(const std::string& server, const std::optional<ClientTls>& tls,
                                     double round_trip_s);

}  // namespace kinelab::doctor
