#pragma once

#include <filesystem>
#include <string_view>

#include "server/sound_tools/surface.h"

namespace kinelab::sound {

inline constexpr size_t kMaxMeshFileBytes = size_t{256} << 20;

// Reads an OBJ, STL, PLY, glTF or GLB file, told apart by what it holds, and closes it with
// CloseSurface. The file's lengths are multiplied by `unit_m`. It reads no other file. It forks, so
// it is not for a program that is serving.
absl::StatusOr<Surface> ReadMeshFile(const std::filesystem::path& path, double unit_m = 1);

// The faces of such a file, cut into triangles that share no vertex yet.
absl::StatusOr<Surface> ParseMesh(std::string_view bytes);

}  // namespace kinelab::sound
