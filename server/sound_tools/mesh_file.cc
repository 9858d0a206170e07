#include "server/sound_tools/mesh_file.h"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <string>
#include <utility>

#include "common/formats/c_file.h"
#include "common/formats/text.h"
#include "common/formats/text_reader.h"
#include "common/status.h"
#include "server/sound_tools/polygon.h"

namespace kinelab::sound {
namespace {

constexpr size_t kStlHeaderBytes = 84;
constexpr size_t kStlFacetBytes = 50;
constexpr int64_t kPolygonWork = 100'000'000;  // About a second: one face of 10,000 corners.

// Goes through a text line by line, and through each line word by word.
class Words {
 public:
  explicit Words(std::string_view text) : rest_(text) {}

  bool NextLine() {
    if (rest_.empty()) return false;
    const auto end = std::find_if(rest_.begin(), rest_.end(),
                                  [](char each) { return each == '\n' || each == '\r'; });
    line_ = rest_.substr(0, end - rest_.begin());
    rest_.remove_prefix(line_.size());
    if (!rest_.empty()) rest_.remove_prefix(rest_.starts_with("\r\n") ? 2 : 1);
    line_ = Trim(line_.substr(0, line_.find('#')));
    continued_ = line_.ends_with('\\');
    if (continued_) line_.remove_suffix(1);
    ++line_number_;
    return true;
  }

  // Empty at the end of the line. A line that ends in a backslash goes on in the next.
  std::string_view Next() {
    line_ = Trim(line_);
    while (line_.empty() && continued_ && NextLine()) line_ = Trim(line_);
    // 0xC2 starts a no-break space.
    const auto end = std::find_if(line_.begin() + (line_.empty() ? 0 : 1), line_.end(),
                                  [](char c) { return c == ' ' || c == '\t' || c == '\xC2'; });
    const std::string_view word = line_.substr(0, end - line_.begin());
    line_.remove_prefix(word.size());
    return word;
  }

  absl::Status Error(std::string_view cause) const {
    return BadInput("line {}: {}", line_number_, cause);
  }

 private:
  std::string_view rest_;
  std::string_view line_;
  bool continued_ = false;
  int64_t line_number_ = 0;
};

absl::Status TooManyTriangles() {
  return BadInput("the mesh has more than {} triangles; simplify it", kMaxTriangles);
}

absl::Status ReadVertex(Words& words, Surface& surface) {
  if (surface.vertices.size() == kMaxVertices) return TooManyTriangles();
  Vec3d& vertex = surface.vertices.emplace_back();
  for (int axis = 0; axis < 3; ++axis) {
    const std::string_view word = words.Next();
    if (word.empty()) return words.Error("a vertex needs three numbers");
    std::string number(word);
    std::replace(number.begin(), number.end(), ',', '.');  // Some exporters follow the locale.
    vertex[axis] = ParseNumber(number).value_or(NAN);
    if (!std::isfinite(vertex[axis])) return words.Error(Quoted(word) + " is not a finite number");
  }
  return absl::OkStatus();
}

// Each corner is a vertex's number from 1, or from -1 backwards, and then perhaps "/uv/normal".
absl::Status ReadFace(Words& words, int vertex_count, std::vector<int>& corners) {
  const size_t first = corners.size();
  for (std::string_view word = words.Next(); !word.empty(); word = words.Next()) {
    const std::string_view digits = word.substr(0, word.find('/'));
    int number = 0;
    const auto read = std::from_chars(digits.data(), digits.data() + digits.size(), number);
    if (read.ptr != digits.data() + digits.size() || number == 0 || number < -vertex_count) {
      return words.Error(Quoted(word) + " is not the number of a vertex");
    }
    corners.push_back(number > 0 ? number - 1 : vertex_count + number);
    if (corners.size() > kMaxVertices) return TooManyTriangles();
  }
  if (corners.size() < first + 3) return words.Error("a face needs three corners or more");
  return absl::OkStatus();
}

template <typename Number>
Number LittleEndianAt(std::string_view bytes, size_t offset) {
  static_assert(std::endian::native == std::endian::little);
  Number number;
  std::memcpy(&number, bytes.data() + offset, sizeof number);
  return number;
}

// Its header may start with "solid" too. Text read as the count would be far too large.
bool IsWholeBinaryStl(std::string_view bytes) {
  if (bytes.size() < kStlHeaderBytes) return false;
  const size_t count = LittleEndianAt<uint32_t>(bytes, kStlHeaderBytes - 4);
  return bytes.size() >= kStlHeaderBytes + count * kStlFacetBytes;
}

absl::StatusOr<Surface> ParseBinaryStl(std::string_view bytes) {
  const size_t count = LittleEndianAt<uint32_t>(bytes, kStlHeaderBytes - 4);
  if (count > kMaxTriangles) return TooManyTriangles();
  Surface surface;
  for (int facet = 0; facet < static_cast<int>(count); ++facet) {
    for (int corner = 1; corner <= 3; ++corner) {  // The normal comes first, and is often wrong.
      const size_t at = kStlHeaderBytes + facet * kStlFacetBytes + 12 * corner;
      surface.vertices.emplace_back(LittleEndianAt<float>(bytes, at),
                                    LittleEndianAt<float>(bytes, at + 4),
                                    LittleEndianAt<float>(bytes, at + 8));
    }
    surface.triangles.push_back({3 * facet, 3 * facet + 1, 3 * facet + 2});
  }
  return surface;
}

absl::StatusOr<Surface> ParseTextStl(std::string_view text) {
  Surface surface;
  Words words(text);
  while (words.NextLine()) {
    for (std::string_view word = words.Next(); !word.empty(); word = words.Next()) {
      const std::string keyword = LowerCase(word);
      if (keyword == "solid" || keyword == "endsolid") break;  // A name follows.
      if (keyword == "vertex") KINELAB_RETURN_IF_ERROR(ReadVertex(words, surface));
      if (keyword != "endloop") continue;
      const int first = 3 * surface.triangles.size();
      if (std::ssize(surface.vertices) != first + 3) {
        return words.Error("a facet needs three vertices");
      }
      surface.triangles.push_back({first, first + 1, first + 2});
    }
  }
  if (surface.vertices.size() != 3 * surface.triangles.size()) {
    return words.Error("the file is cut short in a facet");
  }
  return surface;
}

bool IsTextStl(std::string_view text) {
  Words words(text);
  while (words.NextLine()) {
    const std::string keyword = LowerCase(words.Next());
    if (!keyword.empty()) return keyword == "solid" || keyword == "facet";
  }
  return false;
}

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

absl::StatusOr<Surface> ParseMesh(std::string_view bytes, double unit_m) {
  const bool binary = bytes.find('\0') != std::string_view::npos;
  KINELAB_ASSIGN_OR_RETURN(Surface surface,
                           binary || IsTextStl(bytes) ? ParseStl(bytes) : ParseObj(bytes));
  if (surface.triangles.empty()) return BadInput("it has no faces; give an OBJ or STL mesh");
  KINELAB_ASSIGN_OR_RETURN(surface, CloseSurface(std::move(surface)));
  for (Vec3d& vertex : surface.vertices) vertex *= unit_m;
  return surface;
}

}  // namespace

absl::StatusOr<Surface> ParseObj(std::string_view text) {
  Surface surface;
  std::vector<int> corners;
  std::vector<size_t> face_starts = {0};
  Words words(text);
  while (words.NextLine()) {
    const std::string_view keyword = words.Next();
    if (keyword == "v") KINELAB_RETURN_IF_ERROR(ReadVertex(words, surface));
    if (keyword == "surf") return words.Error("this is a NURBS surface; export it as polygons");
    if (keyword != "f") continue;
    KINELAB_RETURN_IF_ERROR(ReadFace(words, surface.vertices.size(), corners));
    if (corners.size() - 2 * face_starts.size() > kMaxTriangles) return TooManyTriangles();
    face_starts.push_back(corners.size());
  }
  for (const int corner : corners) {
    if (corner < std::ssize(surface.vertices)) continue;
    return BadInput("a face names vertex {}, but there are {}", corner + 1,
                    surface.vertices.size());
  }
  int64_t work_left = kPolygonWork;
  for (size_t face = 1; face < face_starts.size(); ++face) {
    const std::span<const int> polygon(corners.data() + face_starts[face - 1],
                                       corners.data() + face_starts[face]);
    if (!AddPolygon(polygon, work_left, surface)) {
      return BadInput("its faces have too many corners; export them as triangles");
    }
  }
  return surface;
}

absl::StatusOr<Surface> ParseStl(std::string_view bytes) {
  if (IsWholeBinaryStl(bytes)) return ParseBinaryStl(bytes);
  if (bytes.find('\0') == std::string_view::npos) return ParseTextStl(bytes);
  return BadInput("it is a binary STL that is cut short, or no OBJ or STL mesh at all");
}

absl::StatusOr<Surface> ReadMeshFile(const std::filesystem::path& path, double unit_m) {
  KINELAB_ASSIGN_OR_RETURN(std::string bytes, ReadMeshBytes(path));
  if (IsWideText(bytes)) {
    KINELAB_ASSIGN_OR_RETURN(bytes, ReadAsUtf8(path));
  }
  absl::StatusOr<Surface> surface = ParseMesh(bytes, unit_m);
  if (!surface.ok()) return BadInput("{}: {}", path.string(), MessageOf(surface.status()));
  return surface;
}

}  // namespace kinelab::sound
