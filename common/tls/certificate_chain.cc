#include "common/tls/certificate_chain.h"

#include <arpa/inet.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/x509v3.h>

#include <algorithm>
#include <array>
#include <span>

namespace kinelab {
namespace {

void FreeStackAlone(STACK_OF(X509) * stack) { sk_X509_free(stack); }

std::time_t TimeOf(const ASN1_TIME* time) {
  std::tm fields = {};
  return ASN1_TIME_to_tm(time, &fields) == 1 ? timegm(&fields) : 0;
}

// Empty for other kinds of name. A stranger chose the bytes, and they go to a terminal.
std::string TextOf(const GENERAL_NAME& name) {
  if (name.type != GEN_DNS && name.type != GEN_IPADD) return "";
  const ASN1_STRING* value = name.type == GEN_DNS ? name.d.dNSName : name.d.iPAddress;
  const unsigned char* bytes = ASN1_STRING_get0_data(value);
  const int size = ASN1_STRING_length(value);
  if (name.type == GEN_DNS) {
    std::string text(bytes, bytes + size);
    std::replace_if(
        text.begin(), text.end(), [](char letter) { return letter <= ' ' || letter > '~'; }, '?');
    return text;
  }
  if (size != 4 && size != 16) return "";
  std::array<char, INET6_ADDRSTRLEN> text = {};
  inet_ntop(size == 4 ? AF_INET : AF_INET6, bytes, text.data(), text.size());
  return text.data();
}

}  // namespace

CertificateChain::CertificateChain(std::string_view pem) {
  const BioPtr input(BIO_new_mem_buf(pem.data(), pem.size()));
  const auto no_passphrase = [](char*, int, int, void*) { return -1; };
  while (input) {
    X509Ptr certificate(PEM_read_bio_X509(input.get(), nullptr, no_passphrase, nullptr));
    if (!certificate) break;
    certificates_.push_back(std::move(certificate));
  }
  ERR_clear_error();
}

std::string CertificateChain::ToPem(X509* certificate) {
  const BioPtr output(BIO_new(BIO_s_mem()));
  PEM_write_bio_X509(output.get(), certificate);
  char* bytes = nullptr;
  const size_t size = BIO_get_mem_data(output.get(), &bytes);
  return {bytes, size};
}

absl::Status CertificateChain::Verify(const ClientTls& tls, const std::string& host) const {
  if (empty()) return absl::UnauthenticatedError("it showed no certificate");
  const int error = TrustError(tls, /*check_dates=*/true);
  if (error == X509_V_ERR_CERT_HAS_EXPIRED || error == X509_V_ERR_CERT_NOT_YET_VALID) {
    return absl::UnauthenticatedError(
        fmt::format("its certificate {}, or this device's clock is wrong",
                    error == X509_V_ERR_CERT_HAS_EXPIRED ? "has expired" : "is not valid yet"));
  }
  if (error != X509_V_OK) {
    return absl::UnauthenticatedError(fmt::format(
        "its certificate is not trusted ({}); give --tls-trust a {}copy of it",
        X509_verify_cert_error_string(error), tls.trusted_pem.empty() ? "" : "current "));
  }
  if (!tls.check_name || IsFor(host)) return absl::OkStatus();
  return absl::UnauthenticatedError(
      fmt::format("its certificate is not for {}, but for [{}]", host, fmt::join(Names(), ", ")));
}

int CertificateChain::TrustError(const ClientTls& tls, bool check_dates) const {
  const OpenSslPtr<X509_STORE, X509_STORE_free> store(X509_STORE_new());
  if (tls.trusted_pem.empty()) X509_STORE_set_default_paths(store.get());
  const CertificateChain trusted(tls.trusted_pem);
  for (const X509Ptr& each : trusted.certificates_) X509_STORE_add_cert(store.get(), each.get());
  const OpenSslPtr<STACK_OF(X509), FreeStackAlone> sent(sk_X509_new_null());
  for (const X509Ptr& each : certificates_) sk_X509_push(sent.get(), each.get());

  const OpenSslPtr<X509_STORE_CTX, X509_STORE_CTX_free> check(X509_STORE_CTX_new());
  int error = X509_V_ERR_UNSPECIFIED;
  if (X509_STORE_CTX_init(check.get(), store.get(), first(), sent.get()) == 1 &&
      X509_STORE_CTX_set_default(check.get(), "ssl_server") == 1) {
    // A partial chain lets the server's own certificate be trusted without its authority's.
    X509_STORE_CTX_set_flags(
        check.get(), X509_V_FLAG_PARTIAL_CHAIN | (check_dates ? 0 : X509_V_FLAG_NO_CHECK_TIME));
    constexpr int kAtLeast112Bits = 2;  // No SHA-1, and no RSA under 2048 bits.
    X509_VERIFY_PARAM_set_auth_level(X509_STORE_CTX_get0_param(check.get()), kAtLeast112Bits);
    if (X509_verify_cert(check.get()) == 1) {
      error = X509_V_OK;
    } else if (const int cause = X509_STORE_CTX_get_error(check.get()); cause != X509_V_OK) {
      error = cause;
    }
  }
  ERR_clear_error();
  return error;
}

bool CertificateChain::IsFor(const std::string& host) const {
  constexpr int kNoAddress = -2;
  const int by_address = X509_check_ip_asc(first(), host.c_str(), 0);
  if (by_address != kNoAddress) return by_address == 1;
  // As browsers do.
  constexpr int kRules = X509_CHECK_FLAG_NEVER_CHECK_SUBJECT | X509_CHECK_FLAG_NO_PARTIAL_WILDCARDS;
  return X509_check_host(first(), host.data(), host.size(), kRules, nullptr) == 1;
}

bool CertificateChain::IsSelfSigned() const { return X509_self_signed(first(), 0) == 1; }

std::vector<std::string> CertificateChain::Names() const {
  const OpenSslPtr<GENERAL_NAMES, GENERAL_NAMES_free> entries(static_cast<GENERAL_NAMES*>(
      X509_get_ext_d2i(first(), NID_subject_alt_name, nullptr, nullptr)));
  std::vector<std::string> names;
  for (int i = 0; i < sk_GENERAL_NAME_num(entries.get()); ++i) {
    std::string name = TextOf(*sk_GENERAL_NAME_value(entries.get(), i));
    if (!name.empty()) names.push_back(std::move(name));
  }
  return names;
}

std::string CertificateChain::Fingerprint() const {
  std::array<unsigned char, EVP_MAX_MD_SIZE> digest = {};
  unsigned int size = 0;
  X509_digest(first(), EVP_sha256(), digest.data(), &size);
  return fmt::format("{:02X}", fmt::join(std::span(digest.data(), size), ":"));
}

std::time_t CertificateChain::ValidFrom() const { return TimeOf(X509_get0_notBefore(first())); }
std::time_t CertificateChain::ValidUntil() const { return TimeOf(X509_get0_notAfter(first())); }

}  // namespace kinelab
