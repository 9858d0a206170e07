#pragma once

#include <string>

namespace kinelab {

// Whom a client accepts as the server, when it speaks TLS.
struct ClientTls {
  // Certificates in PEM: the server's own, or that of an authority above it. If empty, the
  // system's authorities.
  std::string trusted_pem;
  // Turn it off only if `trusted_pem` is the server's own certificate.
  bool check_name = true;
};

}  // namespace kinelab
