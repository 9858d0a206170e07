#pragma once

#include <cstddef>
#include <filesystem>
#include <string>

#include "absl/status/statusor.h"

namespace kinelab {

absl::StatusOr<std::string> ReadWholeFile(const std::filesystem::path& path, size_t max_bytes);

}  // namespace kinelab
