#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <iterator>
#include <utility>
#include <vector>

#include "common/formats/text.h"
#include "server/sound_tools/mesh_files/tidy_mesh.h"
#include "server/sound_tools/mesh_files/words.h"
#include "server/sound_tools/surface.h"

namespace kinelab::sound {
namespace {

// Assimp copies a megabyte for each line of a header. A Gaussian splat's has some 70.
constexpr int kMaxPlyDeclarations = 1000;
// Assimp gets this name for each property that does not bear on the shape, and so skips it.
constexpr std::string_view kUnusedProperty = "unused";

struct PlyType {
  std::string_view name, other_name;
  int bytes = 0;
  bool whole = true;
};
constexpr std::array<PlyType, 8> kPlyTypes = {{
    {"char", "int8", 1},
    {"uchar", "uint8", 1},
    {"short", "int16", 2},
    {"ushort", "uint16", 2},
    {"int", "int32", 4},
    {"uint", "uint32", 4},
    {"float", "float32", 4, false},
    {"double", "float64", 8, false},
}};

struct PlyProperty {
  std::string name;
  const PlyType* type = nullptr;
  const PlyType* length_type = nullptr;  // Null unless it is a list.
};

struct PlyElement {
  std::string name;
  int64_t row_count = 0;
  std::vector<PlyProperty> properties;
};

struct PlyHeader {
  std::string format;
  std::vector<PlyElement> elements;
};

absl::StatusOr<const PlyType*> FindPlyType(const Words& words, std::string_view word) {
  const std::string name = LowerCase(word);
  for (const PlyType& type : kPlyTypes) {
    if (name == type.name || name == type.other_name) return &type;
  }
  return words.Error(Quoted(word) + " is not a type of PLY");
}

absl::Status AddPlyProperty(Words& words, PlyElement& element) {
  PlyProperty& property = element.properties.emplace_back();
  std::string_view word = words.Next();
  const bool is_list = LowerCase(word) == "list";
  if (is_list) {
    KINELAB_ASSIGN_OR_RETURN(property.length_type, FindPlyType(words, words.Next()));
    if (!property.length_type->whole) return words.Error("a list's length needs a whole type");
    word = words.Next();
  }
  KINELAB_ASSIGN_OR_RETURN(property.type, FindPlyType(words, word));
  const std::string name = LowerCase(words.Next());
  property.name = kUnusedProperty;
  if (element.name == "vertex" && !is_list && (name == "x" || name == "y" || name == "z")) {
    property.name = name;
  }
  if (element.name == "face" && is_list && (name == "vertex_index" || name == "vertex_indices")) {
    property.name = "vertex_indices";
  }
  return absl::OkStatus();
}

absl::StatusOr<double> NextPlyNumber(Words& words, bool whole) {
  const std::string_view word = words.Next();
  if (word.empty()) return words.Error("it has too few numbers, or the file is cut short");
  const std::optional<double> number = ParseMeshNumber(word);
  if (!number) return words.Error(Quoted(word) + " is not a number");
  if (whole && !(std::abs(*number) <= UINT32_MAX && *number == std::trunc(*number))) {
    return words.Error(Quoted(word) + " is not a whole number of 32 bits");
  }
  return *number;
}

absl::StatusOr<int64_t> NextPlyCount(Words& words) {
  KINELAB_ASSIGN_OR_RETURN(const double count, NextPlyNumber(words, true));
  if (count < 0) return words.Error("a count is negative");
  return static_cast<int64_t>(count);
}

absl::StatusOr<PlyHeader> ReadPlyHeader(Words& words) {
  PlyHeader header;
  for (int declarations = 0; words.NextLine();) {
    const std::string keyword = LowerCase(words.Next());
    if (keyword == "end_header") {
      if (header.format.empty()) return BadInput("its PLY header has no line \"format\"");
      return header;
    }
    if (keyword == "format") {
      header.format = LowerCase(words.Next());
      if (header.format != "ascii" && header.format != "binary_little_endian" &&
          header.format != "binary_big_endian") {
        return words.Error(Quoted(header.format) + " is not a format of PLY");
      }
    } else if (keyword == "element") {
      PlyElement& element = header.elements.emplace_back();
      element.name = LowerCase(words.Next());
      KINELAB_ASSIGN_OR_RETURN(element.row_count, NextPlyCount(words));
    } else if (keyword == "property") {
      if (header.elements.empty()) return words.Error("a property comes before any element");
      KINELAB_RETURN_IF_ERROR(AddPlyProperty(words, header.elements.back()));
    } else if (std::any_of(keyword.begin(), keyword.end(), [](uint8_t c) { return c < ' '; })) {
      return words.Error("the header has a control character");
    } else {
      continue;  // Some exporters write a remark without the word "comment".
    }
    if (++declarations > kMaxPlyDeclarations) return words.Error("the header is absurdly long");
  }
  return BadInput("it is cut short in its PLY header, which has no line \"end_header\"");
}

bool HasPlyProperty(const PlyElement& element, std::string_view name) {
  return std::any_of(element.properties.begin(), element.properties.end(),
                     [&](const PlyProperty& each) { return each.name == name; });
}

// Drops the elements that are empty or follow the faces, and checks the rest.
absl::Status KeepPlyUpToFaces(std::vector<PlyElement>& elements) {
  std::erase_if(elements, [](const PlyElement& each) { return each.row_count == 0; });
  int vertex_elements = 0;
  for (size_t index = 0; index < elements.size(); ++index) {
    const PlyElement& element = elements[index];
    if (element.name == "tristrips") return BadInput("it has triangle strips; export it as faces");
    if (element.properties.empty()) {
      return BadInput("its element {} has no property", Quoted(element.name));
    }
    if (element.name == "vertex") {
      ++vertex_elements;
      if (element.row_count > kMaxVertices) return TooManyTriangles();
      for (const std::string_view axis : {"x", "y", "z"}) {
        if (!HasPlyProperty(element, axis)) return BadInput("its vertices have no {}", axis);
      }
    }
    if (element.name != "face") continue;
    if (element.row_count > kMaxTriangles) return TooManyTriangles();
    if (vertex_elements != 1) return BadInput("it needs one element \"vertex\" before its faces");
    if (!HasPlyProperty(element, "vertex_indices")) {
      return BadInput("its faces have no list \"vertex_indices\"");
    }
    elements.resize(index + 1);
    return absl::OkStatus();
  }
  return BadInput("it has no faces; if it is a cloud of points, make a mesh of it first");
}

std::string WritePlyHeader(const PlyHeader& header) {
  std::string text = fmt::format("ply\nformat {} 1.0\n", header.format);
  for (const PlyElement& element : header.elements) {
    // Assimp steps over the rows of edges, but not over those of an element that it does not know.
    const bool used = element.name == "vertex" || element.name == "face";
    text += fmt::format("element {} {}\n", used ? element.name : "edge", element.row_count);
    for (const PlyProperty& property : element.properties) {
      text += "property ";
      if (property.length_type) text += fmt::format("list {} ", property.length_type->name);
      text += fmt::format("{} {}\n", property.type->name, property.name);
    }
  }
  // Assimp drops a line feed after the header's last line, even if that is the first byte of a
  // binary number. This ending gives it one to drop.
  return text + "end_header\r\n";
}

absl::Status CopyPlyRow(Words& words, const PlyElement& element, std::string& text) {
  for (const PlyProperty& property : element.properties) {
    int64_t length = 1;
    if (property.length_type) {
      KINELAB_ASSIGN_OR_RETURN(length, NextPlyCount(words));
      fmt::format_to(std::back_inserter(text), "{} ", length);
    }
    for (; length > 0; --length) {
      const bool used = property.name != kUnusedProperty;
      KINELAB_ASSIGN_OR_RETURN(const double number,
                               NextPlyNumber(words, used && property.type->whole));
      if (used && !std::isfinite(number)) return words.Error("a number is not finite");
      fmt::format_to(std::back_inserter(text), "{} ", used ? number : 0);
    }
  }
  text.back() = '\n';
  if (words.Next().empty()) return absl::OkStatus();
  return words.Error("it has more numbers than the header declares");
}

absl::Status CopyPlyText(Words& words, const PlyHeader& header, std::string& text) {
  for (const PlyElement& element : header.elements) {
    for (int64_t row = 0; row < element.row_count;) {
      if (!words.NextLine()) {
        return BadInput("it is cut short after {} of the {} rows of {}", row, element.row_count,
                        Quoted(element.name));
      }
      if (Words(words).Next().empty()) continue;
      KINELAB_RETURN_IF_ERROR(CopyPlyRow(words, element, text));
      ++row;
    }
  }
  return absl::OkStatus();
}

// Assimp reads on past the end of a binary body, into whatever its buffer holds.
bool IsWholePlyBody(const PlyHeader& header, std::string_view body) {
  const bool big_endian = header.format == "binary_big_endian";
  for (const PlyElement& element : header.elements) {
    for (int64_t row = 0; row < element.row_count; ++row) {
      for (const PlyProperty& property : element.properties) {
        const size_t length_bytes = property.length_type ? property.length_type->bytes : 0;
        if (body.size() < length_bytes) return false;
        size_t length = property.length_type ? 0 : 1;
        for (size_t at = 0; at < length_bytes; ++at) {
          length =
              length << 8 | static_cast<uint8_t>(body[big_endian ? at : length_bytes - 1 - at]);
        }
        const size_t bytes = length_bytes + length * property.type->bytes;
        if (body.size() < bytes) return false;
        body.remove_prefix(bytes);
      }
    }
  }
  return true;
}

}  // namespace

absl::StatusOr<TidyMesh> TidyPly(std::string_view bytes) {
  Words words(bytes);
  KINELAB_ASSIGN_OR_RETURN(PlyHeader header, ReadPlyHeader(words));
  KINELAB_RETURN_IF_ERROR(KeepPlyUpToFaces(header.elements));
  TidyMesh tidy{"ply", WritePlyHeader(header)};
  if (header.format == "ascii") {
    KINELAB_RETURN_IF_ERROR(CopyPlyText(words, header, tidy.bytes));
  } else if (!IsWholePlyBody(header, words.rest())) {
    return BadInput("it is a binary PLY that is cut short");
  } else {
    tidy.bytes += words.rest();
  }
  return tidy;
}

}  // namespace kinelab::sound
