#include "common/client/tls_credentials.h"

#include <grpcpp/security/tls_certificate_verifier.h>
#include <grpcpp/security/tls_credentials_options.h>

#include <functional>
#include <utility>

#include "common/grpc/grpc_support.h"
#include "common/tls/certificate_chain.h"

namespace kinelab {
namespace {

using VerificationRequest = grpc::experimental::TlsCustomVerificationCheckRequest;

// gRPC's own check does not say whether a certificate has expired or is unknown, and would differ
// from the one in `kinelab doctor`. So the handshake only proves that the server has the
// certificate's key, and the certificate itself is judged here, before any request is sent.
class ChainVerifier : public grpc::experimental::ExternalCertificateVerifier {
 public:
  ChainVerifier(std::string host, ClientTls tls) : host_(std::move(host)), tls_(std::move(tls)) {
    HandOverTag(this);
  }

  bool Verify(VerificationRequest* request, std::function<void(grpc::Status)>,
              grpc::Status* verdict) override {
    TakeOverTag(this);
    const grpc::string_ref own = request->peer_cert();
    const grpc::string_ref sent = request->peer_cert_full_chain();
    const CertificateChain chain(
        own.empty() ? "" : std::string(own.begin(), own.end()).append(sent.begin(), sent.end()));
    *verdict = ToGrpc(chain.Verify(tls_, host_));
    return true;  // The verdict is in.
  }

  void Cancel(VerificationRequest*) override {}

 private:
  const std::string host_;
  const ClientTls tls_;
};

std::string HostOf(const std::string& server) {
  const std::string host = server.substr(0, server.rfind(':'));
  return host.starts_with('[') && host.ends_with(']') ? host.substr(1, host.size() - 2) : host;
}

}  // namespace

std::shared_ptr<grpc::ChannelCredentials> TlsCredentialsFor(const std::string& server,
                                                            const ClientTls& tls) {
  grpc::experimental::TlsChannelCredentialsOptions options;
  options.set_verify_server_certs(false);
  options.set_check_call_host(false);
  options.set_certificate_verifier(
      grpc::experimental::ExternalCertificateVerifier::Create<ChainVerifier>(HostOf(server), tls));
  return grpc::experimental::TlsCredentials(options);
}

}  // namespace kinelab
