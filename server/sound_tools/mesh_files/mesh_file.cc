#include "server/sound_tools/mesh_files/mesh_file.h"

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <string>
#include <utility>
#include <vector>

#include "common/formats/c_file.h"
#include "common/formats/text.h"
#include "common/formats/text_reader.h"
#include "common/status.h"
#include "server/sound_tools/mesh_files/assimp_import.h"
#include "server/sound_tools/mesh_files/child_process.h"
#include "server/sound_tools/mesh_files/tidy_mesh.h"
#include "server/sound_tools/mesh_files/words.h"

namespace kinelab::sound {
namespace {

// Assimp rounds a coordinate by up to 6e-8 of it. At this many times a solid's mean thickness from
// the origin, that is 0.3 % of the thickness.
constexpr double kFarthestPlyInThicknesses = 50'000;

enum class MeshFormat { kObj, kTextStl, kBinaryStl, kPly, kGltf, kUnknown };

absl::Status FileTooLarge(const std::filesystem::path& path) {
  return BadInput("{} is larger than {} MiB; simplify the mesh", path.string(),
                  kMaxMeshFileBytes >> 20);
}

absl::StatusOr<std::string> ReadMeshBytes(const std::filesystem::path& path) {
  const CFile file(std::fopen(path.c_str(), "rb"));
  if (!file) return FileError("read", path);
  std::error_code no_size;
  const uintmax_t size = std::filesystem::file_size(path, no_size);
  if (!no_size && size > kMaxMeshFileBytes) return FileTooLarge(path);
  std::string bytes, chunk(size_t{1} << 16, '\0');
  while (const size_t count = std::fread(chunk.data(), 1, chunk.size(), file.get())) {
    if (bytes.size() + count > kMaxMeshFileBytes) return FileTooLarge(path);
    bytes.append(chunk, 0, count);
  }
  if (std::ferror(file.get()) != 0) return FileError("read", path);
  return bytes;
}

// UTF-16 and UTF-32 have a zero byte in nearly every character, but never four in a row.
bool IsWideText(std::string_view bytes) {
  const std::string_view opening = bytes.substr(0, 4096);
  return 3 * std::count(opening.begin(), opening.end(), '\0') > std::ssize(opening) &&
         opening.find(std::string_view("\0\0\0\0", 4)) == std::string_view::npos;
}

absl::StatusOr<std::string> ReadAsUtf8(const std::filesystem::path& path) {
  KINELAB_ASSIGN_OR_RETURN(TextReader reader, TextReader::Open(path));
  for (std::string text;; (text += reader.line()) += '\n') {
    KINELAB_ASSIGN_OR_RETURN(const bool more, reader.NextLine());
    if (!more) return text;
  }
}

MeshFormat DetectMeshFormat(std::string_view bytes) {
  const bool binary = bytes.find('\0') != std::string_view::npos;
  if (binary && IsWholeBinaryStl(bytes)) return MeshFormat::kBinaryStl;
  if (bytes.starts_with("glTF")) return MeshFormat::kGltf;
  std::string first_word;
  for (Words words(bytes); first_word.empty() && words.NextLine();) {
    first_word = LowerCase(words.Next());
  }
  if (first_word == "ply") return MeshFormat::kPly;
  if (binary) return MeshFormat::kUnknown;
  if (first_word.starts_with('{')) return MeshFormat::kGltf;
  // OBJ has no mark of its own.
  return first_word == "solid" || first_word == "facet" ? MeshFormat::kTextStl : MeshFormat::kObj;
}

absl::StatusOr<TidyMesh> TidyAnyMesh(std::string_view bytes) {
  switch (DetectMeshFormat(bytes)) {
    case MeshFormat::kObj:
      return TidyObj(bytes);
    case MeshFormat::kTextStl:
      return TidyTextStl(bytes);
    case MeshFormat::kBinaryStl:
      return TidyBinaryStl(bytes);
    case MeshFormat::kPly:
      return TidyPly(bytes);
    case MeshFormat::kGltf:
      return TidyGltf(bytes);
    case MeshFormat::kUnknown:
      break;
  }
  return BadInput("it is of another format, or a binary STL that is cut short; give {}",
                  kMeshFormats);
}

// The fixed parts allow for the most triangles, which a small file can hold if it is compressed or
// repeats a part. The rest allows for the copies that are made of the file.
ChildLimits ImportLimits(size_t file_bytes) {
  return {.memory_bytes = (size_t{512} << 20) + 6 * file_bytes,
          .cpu_s = 10 + static_cast<int>(file_bytes >> 22)};
}

// Returns the bytes of ImportWithAssimp's numbers. It runs in the child process.
absl::StatusOr<std::string> ImportAsBytes(const TidyMesh& mesh) {
  KINELAB_ASSIGN_OR_RETURN(const std::vector<double> coordinates, ImportWithAssimp(mesh));
  if (coordinates.empty()) return std::string();
  return std::string(reinterpret_cast<const char*>(coordinates.data()),
                     coordinates.size() * sizeof(double));
}

Surface TrianglesFromBytes(std::string_view bytes) {
  constexpr size_t kPointBytes = 3 * sizeof(double);
  Surface surface;
  surface.vertices.resize(bytes.size() / kPointBytes);
  for (int index = 0; index < std::ssize(surface.vertices); ++index) {
    std::memcpy(surface.vertices[index].data(), &bytes[index * kPointBytes], kPointBytes);
    if (index % 3 == 2) surface.triangles.push_back({index - 2, index - 1, index});
  }
  return surface;
}

// A PLY may have more digits than Assimp keeps, and unlike OBJ and STL it is not moved to the
// origin first. If the rounding has torn or flattened it, its length stands in for its thickness.
absl::StatusOr<Surface> ClosePlyIfPrecise(Surface faces) {
  double farthest = 0;
  for (const Vec3d& vertex : faces.vertices) {
    farthest = std::max(farthest, vertex.cwiseAbs().maxCoeff());
  }
  const double length = BoundingSize(faces).maxCoeff();
  absl::StatusOr<Surface> solid = CloseSurface(std::move(faces));
  const double thickness = solid.ok() ? 2 * Volume(*solid) / Area(*solid) : length;
  if (farthest > kFarthestPlyInThicknesses * thickness) {
    return BadInput(
        "it lies too far from the origin for its thickness, since a PLY is read to seven digits; "
        "move it there, or export it as OBJ");
  }
  return solid;
}

absl::StatusOr<Surface> ParseSolid(std::string_view bytes) {
  KINELAB_ASSIGN_OR_RETURN(Surface faces, ParseMesh(bytes));
  return DetectMeshFormat(bytes) == MeshFormat::kPly ? ClosePlyIfPrecise(std::move(faces))
                                                     : CloseSurface(std::move(faces));
}

}  // namespace

absl::StatusOr<Surface> ParseMesh(std::string_view bytes) {
  const auto import = [bytes]() -> absl::StatusOr<std::string> {
    KINELAB_ASSIGN_OR_RETURN(const TidyMesh mesh, TidyAnyMesh(bytes));
    return mesh.bytes.empty() ? std::string() : ImportAsBytes(mesh);
  };
  KINELAB_ASSIGN_OR_RETURN(const std::string triangles,
                           RunInChildProcess(ImportLimits(bytes.size()), import));
  if (triangles.empty()) return BadInput("it has no faces; give {}", kMeshFormats);
  return TrianglesFromBytes(triangles);
}

absl::StatusOr<Surface> ReadMeshFile(const std::filesystem::path& path, double unit_m) {
  KINELAB_ASSIGN_OR_RETURN(std::string bytes, ReadMeshBytes(path));
  // A binary PLY or GLB of small whole numbers has as many zeros as wide text.
  if (IsWideText(bytes) && !bytes.starts_with("ply") && !bytes.starts_with("glTF")) {
    KINELAB_ASSIGN_OR_RETURN(bytes, ReadAsUtf8(path));
  }
  absl::StatusOr<Surface> solid = ParseSolid(bytes);
  if (!solid.ok()) return BadInput("{}: {}", path.string(), MessageOf(solid.status()));
  for (Vec3d& vertex : solid->vertices) vertex *= unit_m;
  return solid;
}

}  // namespace kinelab::sound
