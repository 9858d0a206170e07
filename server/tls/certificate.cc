#include "server/tls/certificate.h"

#include <fcntl.h>
#include <fmt/ranges.h>
#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/x509v3.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <functional>
#include <memory>

#include "common/formats/c_file.h"
#include "common/formats/whole_file.h"
#include "common/status.h"
#include "common/tls/certificate_chain.h"
#include "server/log/log.h"

namespace kinelab {
namespace {

constexpr int kCertificateDays = 820;  // Apple's systems refuse more than 825.
constexpr std::time_t kRenewalMarginS = 30 * 24 * 3600;

using KeyPtr = OpenSslPtr<EVP_PKEY, EVP_PKEY_free>;

// Without this, OpenSSL would ask on the terminal.
int GiveNoPassphrase(char*, int, int, void*) { return -1; }

absl::StatusOr<X509Ptr> ReadCertificate(const std::string& path) {
  KINELAB_ASSIGN_OR_RETURN(const std::string pem, ReadWholeFile(path, kMaxPemBytes));
  const BioPtr input(BIO_new_mem_buf(pem.data(), pem.size()));
  X509Ptr certificate(PEM_read_bio_X509(input.get(), nullptr, GiveNoPassphrase, nullptr));
  ERR_clear_error();
  if (certificate) return certificate;
  return BadInput("{} holds no PEM certificate (openssl converts .pfx and .der files)", path);
}

absl::StatusOr<KeyPtr> ReadPrivateKey(const std::string& path) {
  KINELAB_ASSIGN_OR_RETURN(const std::string pem, ReadWholeFile(path, kMaxPemBytes));
  const BioPtr input(BIO_new_mem_buf(pem.data(), pem.size()));
  KeyPtr key(PEM_read_bio_PrivateKey(input.get(), nullptr, GiveNoPassphrase, nullptr));
  ERR_clear_error();
  if (key) return key;
  if (pem.find("ENCRYPTED") == std::string::npos) {
    return BadInput("{} holds no PEM private key", path);
  }
  return BadInput("the key in {} has a passphrase (openssl pkey removes it)", path);
}

bool IsIpAddress(const std::string& host) {
  return OpenSslPtr<ASN1_OCTET_STRING, ASN1_OCTET_STRING_free>(a2i_IPADDRESS(host.c_str())) !=
         nullptr;
}

bool StillServes(const TlsFiles& files, const std::vector<std::string>& hosts, std::time_t now) {
  const absl::StatusOr<X509Ptr> read = ReadCertificate(files.certificate);
  if (!read.ok() || !CheckCertificate(files).ok()) return false;
  X509* certificate = read->get();
  std::time_t soon = now + kRenewalMarginS;
  return X509_cmp_time(X509_get0_notBefore(certificate), &now) < 0 &&
         X509_cmp_time(X509_get0_notAfter(certificate), &soon) > 0 &&
         std::all_of(hosts.begin(), hosts.end(), [&](const std::string& host) {
           return IsIpAddress(host)
                      ? X509_check_ip_asc(certificate, host.c_str(), 0) == 1
                      : X509_check_host(certificate, host.c_str(), 0, 0, nullptr) == 1;
         });
}

bool AddExtension(X509* certificate, int id, const std::string& value) {
  const OpenSslPtr<X509_EXTENSION, X509_EXTENSION_free> extension(
      X509V3_EXT_conf_nid(nullptr, nullptr, id, value.c_str()));
  return extension && X509_add_ext(certificate, extension.get(), -1);
}

// Null if OpenSSL fails.
X509Ptr SelfSign(EVP_PKEY* key, const std::vector<std::string>& hosts, std::time_t now) {
  std::string names;
  for (const std::string& host : hosts) {
    names +=
        fmt::format("{}{}:{}", names.empty() ? "" : ",", IsIpAddress(host) ? "IP" : "DNS", host);
  }
  X509Ptr owner(X509_new());
  X509* certificate = owner.get();
  X509_NAME* subject = X509_get_subject_name(certificate);
  const OpenSslPtr<BIGNUM, BN_free> serial(BN_new());
  const bool made =
      X509_set_version(certificate, X509_VERSION_3) &&
      BN_rand(serial.get(), 127, BN_RAND_TOP_ONE, BN_RAND_BOTTOM_ANY) &&
      BN_to_ASN1_INTEGER(serial.get(), X509_get_serialNumber(certificate)) &&
      // From yesterday, for headsets whose clock is behind.
      X509_time_adj_ex(X509_getm_notBefore(certificate), -1, 0, &now) &&
      X509_time_adj_ex(X509_getm_notAfter(certificate), kCertificateDays, 0, &now) &&
      X509_NAME_add_entry_by_NID(subject, NID_commonName, MBSTRING_ASC,
                                 reinterpret_cast<const unsigned char*>("Kinelab"), -1, -1, 0) &&
      X509_set_issuer_name(certificate, subject) && X509_set_pubkey(certificate, key) &&
      AddExtension(certificate, NID_subject_alt_name, names) &&
      AddExtension(certificate, NID_basic_constraints, "critical,CA:FALSE") &&
      AddExtension(certificate, NID_ext_key_usage, "serverAuth") &&
      X509_sign(certificate, key, EVP_sha256());
  return made ? std::move(owner) : nullptr;
}

// The file appears whole, and never has wider permissions than `mode`.
absl::Status SavePem(const std::string& path, mode_t mode, const std::function<int(BIO*)>& write) {
  const std::string pending = path + ".new";
  unlink(pending.c_str());
  const int file = open(pending.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
  const BioPtr output(file < 0 ? nullptr : BIO_new_fd(file, BIO_CLOSE));
  if (output && write(output.get()) && fsync(file) == 0 &&
      std::rename(pending.c_str(), path.c_str()) == 0) {
    return absl::OkStatus();
  }
  return FileError("write", path);
}

}  // namespace

absl::StatusOr<TlsFiles> OwnCertificate(const std::filesystem::path& folder,
                                        const std::vector<std::string>& hosts, std::time_t now) {
  TlsFiles files = {folder / "certificate.pem", folder / "key.pem"};
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) {
    return absl::UnavailableError(
        fmt::format("cannot make {}: {}", folder.string(), error.message()));
  }
  // Two servers that start together must not each write half of the pair.
  const CFile lock(std::fopen(folder.c_str(), "re"));
  if (!lock) return FileError("open", folder);
  flock(fileno(lock.get()), LOCK_EX);
  if (StillServes(files, hosts, now)) return files;

  const KeyPtr key(EVP_EC_gen("P-256"));
  const X509Ptr certificate = key ? SelfSign(key.get(), hosts, now) : nullptr;
  if (!certificate) {
    return absl::InternalError(
        fmt::format("OpenSSL could not make a certificate for {}", fmt::join(hosts, ", ")));
  }
  KINELAB_RETURN_IF_ERROR(SavePem(files.key, 0600, [&](BIO* output) {
    return PEM_write_bio_PrivateKey(output, key.get(), nullptr, nullptr, 0, nullptr, nullptr);
  }));
  KINELAB_RETURN_IF_ERROR(SavePem(files.certificate, 0644, [&](BIO* output) {
    return PEM_write_bio_X509(output, certificate.get());
  }));
  LogInfo("certificate_made",
          {{"file", files.certificate}, {"names", fmt::format("{}", fmt::join(hosts, " "))}});
  return files;
}

absl::StatusOr<CertificateFacts> CheckCertificate(const TlsFiles& files) {
  KINELAB_ASSIGN_OR_RETURN(const X509Ptr certificate, ReadCertificate(files.certificate));
  KINELAB_ASSIGN_OR_RETURN(const KeyPtr key, ReadPrivateKey(files.key));
  if (!X509_check_private_key(certificate.get(), key.get())) {
    ERR_clear_error();
    return BadInput("the key in {} is not that of the first certificate in {}", files.key,
                    files.certificate);
  }
  const CertificateChain chain(CertificateChain::ToPem(certificate.get()));
  std::vector<std::string> names = chain.Names();
  std::erase_if(names, [](const auto& name) { return name.starts_with('*') || IsIpAddress(name); });
  return CertificateFacts{
      .fingerprint = chain.Fingerprint(),
      .names = std::move(names),
      .days_left = std::difftime(chain.ValidUntil(), std::time(nullptr)) / (24 * 3600)};
}

}  // namespace kinelab
