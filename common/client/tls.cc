#include "common/client/tls.h"

#include <openssl/err.h>

#include <cstdio>

#include "common/formats/c_file.h"
#include "common/formats/text.h"
#include "common/formats/text_reader.h"
#include "common/status.h"
#include "common/tls/certificate_chain.h"

namespace kinelab {
namespace {

constexpr size_t kMaxTrustedBytes = 1 << 20;

// Empty if the file holds no certificate in DER, which is how Windows exports a .cer file.
std::string PemOfDerFile(const std::filesystem::path& path) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(path, error)) return "";  // A pipe can be read only once.
  const CFile file(std::fopen(path.c_str(), "rb"));
  const X509Ptr certificate(file ? d2i_X509_fp(file.get(), nullptr) : nullptr);
  ERR_clear_error();
  return certificate ? CertificateChain::ToPem(certificate.get()) : "";
}

}  // namespace

absl::StatusOr<ClientTls> TrustFile(const std::filesystem::path& path) {
  std::string pem = PemOfDerFile(path);
  if (!pem.empty()) return ClientTls{pem};
  KINELAB_ASSIGN_OR_RETURN(TextReader file, TextReader::Open(path));
  for (size_t bytes = 0; bytes <= kMaxTrustedBytes; bytes += file.line().size() + 1) {
    KINELAB_ASSIGN_OR_RETURN(const bool more, file.NextLine());
    if (!more) {
      if (!CertificateChain(pem).empty()) return ClientTls{pem};
      return BadInput("{} holds no certificate in PEM or DER", file.name());
    }
    if (const std::string_view line = Trim(file.line()); !line.empty()) (pem += line) += '\n';
  }
  return BadInput("{} is larger than {} bytes", file.name(), kMaxTrustedBytes);
}

}  // namespace kinelab
