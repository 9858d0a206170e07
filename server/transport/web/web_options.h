#pragma once

#include <string>

#include "absl/status/statusor.h"

namespace kinelab {

// Each may be empty.
struct WebOptions {
  std::string certificate_file;  // In PEM, with its chain. Without one, the server makes its own.
  std::string key_file;          // Without one, the key is in `certificate_file`.
  std::string avatar_file;
  // Such as "https://lab.school.example", where a proxy or a name in DNS leads to this server. The
  // console shows it, and pages from there are let in.
  std::string public_url;
  std::string pages_dir;  // Files here take the place of the embedded ones of the same name.
};

// A public URL as a browser writes it in the Origin header.
absl::StatusOr<std::string> OriginOfUrl(const std::string& url);

}  // namespace kinelab
