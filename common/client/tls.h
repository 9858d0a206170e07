#pragma once

#include <filesystem>
#include <string>

#include "absl/status/statusor.h"
#include "common/tls/client_tls.h"

namespace kinelab {

// Trusts the certificates in a file: PEM in any encoding of text, or one in DER.
absl::StatusOr<ClientTls> TrustFile(const std::filesystem::path& path);

}  // namespace kinelab
