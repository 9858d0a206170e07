#pragma once

#include <ctime>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "common/tls/client_tls.h"
#include "common/tls/openssl_ptr.h"

namespace kinelab {

// A certificate, followed by those that its holder sends along.
class CertificateChain {
 public:
  // Anything in `pem` that is no certificate is passed over.
  explicit CertificateChain(std::string_view pem);

  static std::string ToPem(X509* certificate);

  bool empty() const { return certificates_.empty(); }

  // Whether a client may accept it from `host`, a name or an IP address. Fails in words for the
  // person, without a colon: gRPC puts its own causes in front.
  absl::Status Verify(const ClientTls& tls, const std::string& host) const;

  // The rest are about the first certificate, which must exist.

  // OpenSSL's X509_V_OK, or its first reason why the signatures lead to nobody who is trusted.
  int TrustError(const ClientTls& tls, bool check_dates) const;
  bool IsFor(const std::string& host) const;
  bool IsSelfSigned() const;
  std::vector<std::string> Names() const;  // DNS names and IP addresses.
  std::string Fingerprint() const;         // SHA-256, as browsers show it.
  std::time_t ValidFrom() const;
  std::time_t ValidUntil() const;

 private:
  X509* first() const { return certificates_.front().get(); }

  std::vector<X509Ptr> certificates_;
};

}  // namespace kinelab
