#pragma once

#include <string>

#include "absl/status/statusor.h"

namespace kinelab {

// Reads a school's avatar, and checks that it is a whole binary glTF 2 (as a VRM is), or JSON. The
// pages map its bones.
absl::StatusOr<std::string> ReadAvatarFile(const std::string& path);

}  // namespace kinelab
