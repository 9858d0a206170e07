#pragma once

#include <ctime>
#include <filesystem>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "server/tls/tls_files.h"

namespace kinelab {

inline constexpr size_t kMaxPemBytes = 1 << 20;

// The self-signed certificate in `folder`. It is made if there is none, and made again if it lacks
// one of `hosts` (names or IP addresses) or has under 30 days left at `now`. Otherwise it stays,
// since every browser that has accepted it would warn again.
absl::StatusOr<TlsFiles> OwnCertificate(const std::filesystem::path& folder,
                                        const std::vector<std::string>& hosts, std::time_t now);

struct CertificateFacts {
  std::string fingerprint;         // SHA-256, as browsers show it.
  std::vector<std::string> names;  // The DNS names that it is for, without wildcards.
  double days_left = 0;            // Negative once it has expired.
};

// Fails with the file's name and what is wrong, unless the two files can serve HTTPS.
absl::StatusOr<CertificateFacts> CheckCertificate(const TlsFiles& files);

}  // namespace kinelab
