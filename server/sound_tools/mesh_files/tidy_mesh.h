#pragma once

// Assimp guesses where a file is untidy or damaged: it skips an indented line, drops a vertex that
// starts with ".5" and so renumbers the rest, and repeats the last row of a file that is cut short.
// These functions go before it. Each says what is wrong with a file and where, or returns it in the
// one spelling that Assimp reads rightly, without the parts that do not bear on its shape.

#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "server/sound/vec3d.h"

namespace kinelab::sound {

// For the message about a file that is none of them.
inline constexpr std::string_view kMeshFormats = "an OBJ, STL, PLY, glTF or GLB mesh";

struct TidyMesh {
  std::string_view extension;  // Without its dot. Assimp chooses its importer by this.
  std::string bytes;           // Empty if the file has no faces.
  // This has been subtracted from every vertex. Assimp keeps only seven digits, which would deform
  // a small solid that lies far from the origin.
  Vec3d origin = Vec3d::Zero();
};

absl::StatusOr<TidyMesh> TidyObj(std::string_view text);

// Whether the bytes hold as many facets as they count. The header may start with "solid" too.
bool IsWholeBinaryStl(std::string_view bytes);
absl::StatusOr<TidyMesh> TidyBinaryStl(std::string_view bytes);
absl::StatusOr<TidyMesh> TidyTextStl(std::string_view text);

// Text or binary.
absl::StatusOr<TidyMesh> TidyPly(std::string_view bytes);

// Text or binary. It is only checked, and returned as it is.
absl::StatusOr<TidyMesh> TidyGltf(std::string_view bytes);

}  // namespace kinelab::sound
