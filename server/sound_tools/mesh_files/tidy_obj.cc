#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <iterator>
#include <optional>
#include <vector>

#include "common/formats/text.h"
#include "server/sound_tools/mesh_files/tidy_mesh.h"
#include "server/sound_tools/mesh_files/words.h"
#include "server/sound_tools/surface.h"

namespace kinelab::sound {
namespace {

// The "f" lines so far. Vertices are numbered from 1.
struct ObjFaces {
  std::string lines;
  size_t triangle_count = 0;
  int first_vertex = 0;
  int highest_vertex = 0;
};

// Each corner is a vertex's number from 1, or from -1 backwards, and then perhaps "/uv/normal".
absl::Status AddFaceLine(Words& words, int vertex_count, ObjFaces& faces) {
  int corner_count = 0;
  faces.lines += 'f';
  for (std::string_view word = words.Next(); !word.empty(); word = words.Next()) {
    const std::string_view digits = word.substr(0, word.find('/'));
    int number = 0;
    const auto read = std::from_chars(digits.data(), digits.data() + digits.size(), number);
    if (read.ptr != digits.data() + digits.size() || number == 0 || number < -vertex_count) {
      return words.Error(Quoted(word) + " is not the number of a vertex");
    }
    if (number < 0) number += vertex_count + 1;
    if (faces.first_vertex == 0) faces.first_vertex = number;
    faces.highest_vertex = std::max(faces.highest_vertex, number);
    if (++corner_count >= 3 && ++faces.triangle_count > kMaxTriangles) return TooManyTriangles();
    fmt::format_to(std::back_inserter(faces.lines), " {}", number);
  }
  faces.lines += '\n';
  return corner_count >= 3 ? absl::OkStatus() : words.Error("a face needs three corners or more");
}

}  // namespace

absl::StatusOr<TidyMesh> TidyObj(std::string_view text) {
  std::vector<Vec3d> vertices;
  ObjFaces faces;
  for (Words words(text); words.NextLine();) {
    const std::string_view keyword = words.Next();
    if (keyword == "surf") return words.Error("this is a NURBS surface; export it as polygons");
    if (keyword == "f") KINELAB_RETURN_IF_ERROR(AddFaceLine(words, vertices.size(), faces));
    if (keyword != "v") continue;
    if (vertices.size() == kMaxVertices) return TooManyTriangles();
    KINELAB_ASSIGN_OR_RETURN(vertices.emplace_back(), words.NextPoint());
  }
  if (faces.lines.empty()) return TidyMesh{};
  if (faces.highest_vertex > std::ssize(vertices)) {
    return BadInput("a face names vertex {}, but there are {}", faces.highest_vertex,
                    vertices.size());
  }
  // A vertex that no face uses may lie anywhere, so the origin is one that is used.
  TidyMesh tidy{.extension = "obj", .origin = vertices[faces.first_vertex - 1]};
  for (const Vec3d& vertex : vertices) AppendPointLine("v", vertex - tidy.origin, tidy.bytes);
  tidy.bytes += faces.lines;
  return tidy;
}

}  // namespace kinelab::sound
