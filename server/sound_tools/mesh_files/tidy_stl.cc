#include <cstdint>

#include "common/formats/text.h"
#include "server/sound_tools/mesh_files/little_endian.h"
#include "server/sound_tools/mesh_files/tidy_mesh.h"
#include "server/sound_tools/mesh_files/words.h"
#include "server/sound_tools/surface.h"

namespace kinelab::sound {
namespace {

// A binary file is a title, the number of facets, and the facets.
constexpr size_t kStlTitleBytes = 80;
constexpr size_t kStlHeaderBytes = kStlTitleBytes + sizeof(uint32_t);
constexpr size_t kStlFacetBytes = 50;

}  // namespace

// Text that is read as the count gives one that is far too large.
bool IsWholeBinaryStl(std::string_view bytes) {
  return bytes.size() >= kStlHeaderBytes &&
         bytes.size() >= kStlHeaderBytes + Uint32At(bytes, kStlTitleBytes) * kStlFacetBytes;
}

absl::StatusOr<TidyMesh> TidyBinaryStl(std::string_view bytes) {
  const size_t count = Uint32At(bytes, kStlTitleBytes);
  if (count == 0) return TidyMesh{};
  if (count > kMaxTriangles) return TooManyTriangles();
  // Assimp refuses padding after the facets, and decodes the whole file as text if its title starts
  // like a byte-order mark.
  TidyMesh tidy{"stl", std::string(bytes.substr(0, kStlHeaderBytes + count * kStlFacetBytes))};
  tidy.bytes.replace(0, kStlTitleBytes, kStlTitleBytes, ' ');
  return tidy;
}

absl::StatusOr<TidyMesh> TidyTextStl(std::string_view text) {
  TidyMesh tidy{"stl", "solid\n"};
  size_t vertex_count = 0, facet_count = 0;
  Words words(text);
  while (words.NextLine()) {
    for (std::string_view word = words.Next(); !word.empty(); word = words.Next()) {
      const std::string keyword = LowerCase(word);
      if (keyword == "solid" || keyword == "endsolid") break;  // A name follows.
      if (keyword == "endloop" && vertex_count != 3 * ++facet_count) {
        return words.Error("a facet needs three vertices");
      }
      if (keyword != "vertex") continue;
      if (vertex_count == kMaxVertices) return TooManyTriangles();
      KINELAB_ASSIGN_OR_RETURN(const Vec3d vertex, words.NextPoint());
      if (vertex_count == 0) tidy.origin = vertex;
      // The file's own normal is often wrong, or no number at all.
      if (vertex_count++ % 3 == 0) tidy.bytes += "facet normal 0 0 0\n";
      AppendPointLine("vertex", vertex - tidy.origin, tidy.bytes);
    }
  }
  if (vertex_count != 3 * facet_count) return words.Error("the file is cut short in a facet");
  if (facet_count == 0) return TidyMesh{};
  tidy.bytes += "endsolid\n";
  return tidy;
}

}  // namespace kinelab::sound
