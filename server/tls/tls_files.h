#pragma once

#include <string>

namespace kinelab {

// The paths of a certificate, with any chain after it, and of its private key. Both are in PEM.
struct TlsFiles {
  std::string certificate;
  std::string key;
};

}  // namespace kinelab
