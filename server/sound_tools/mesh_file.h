#pragma once

#include <filesystem>
#include <string_view>

#include "server/sound_tools/surface.h"

namespace kinelab::sound {

inline constexpr size_t kMaxMeshFileBytes = size_t{256} << 20;

// Reads an OBJ or STL file, told apart by what it holds, and closes it with CloseSurface. The
// file's lengths are multiplied by `unit_m`.
absl::StatusOr<Surface> ReadMeshFile(const std::filesystem::path& path, double unit_m = 1);

// These give the faces as they stand in the file, cut into triangles.
absl::StatusOr<Surface> ParseObj(std::string_view text);
absl::StatusOr<Surface> ParseStl(std::string_view bytes);  // Binary or text.

}  // namespace kinelab::sound
