#include <cstdint>
#include <nlohmann/json.hpp>
#include <string>

#include "common/formats/text.h"
#include "common/status.h"
#include "server/sound_tools/mesh_files/little_endian.h"
#include "server/sound_tools/mesh_files/tidy_mesh.h"

namespace kinelab::sound {
namespace {

using nlohmann::json;

// A GLB starts with its magic, its version and its length, and then the JSON's length and type.
constexpr size_t kGlbVersionAt = 4;
constexpr size_t kGlbLengthAt = 8;
constexpr size_t kGlbJsonLengthAt = 12;
constexpr size_t kGlbJsonAt = 20;

// An extension that is required and not one of these changes how the vertices are stored, and
// Assimp would read them as plain floats.
bool IsHarmlessExtension(std::string_view name) {
  return name == "KHR_draco_mesh_compression" || name == "KHR_lights_punctual" ||
         name.find("_materials_") != std::string_view::npos ||
         name.find("_texture_") != std::string_view::npos;
}

const json& MemberOrNull(const json& object, const char* name) {
  static const json null;
  const auto found = object.find(name);
  return found == object.end() ? null : *found;
}

std::string_view TextOrEmpty(const json& value) {
  return value.is_string() ? value.get_ref<const std::string&>() : std::string_view();
}

bool HasMorphWeight(const json& mesh_or_node) {
  for (const json& weight : MemberOrNull(mesh_or_node, "weights")) {
    if (weight != 0) return true;
  }
  return false;
}

absl::Status NotGltf2() { return BadInput("it is no glTF of version 2; give {}", kMeshFormats); }

absl::Status CheckGltfDocument(const json& document) {
  if (!TextOrEmpty(MemberOrNull(MemberOrNull(document, "asset"), "version")).starts_with("2.")) {
    return NotGltf2();
  }
  for (const json& extension : MemberOrNull(document, "extensionsRequired")) {
    if (IsHarmlessExtension(TextOrEmpty(extension))) continue;
    return BadInput("it needs the glTF extension {}; export it without that",
                    Quoted(TextOrEmpty(extension)));
  }
  for (const json& buffer : MemberOrNull(document, "buffers")) {
    const std::string_view uri = TextOrEmpty(MemberOrNull(buffer, "uri"));
    if (uri.empty() || uri.starts_with("data:")) continue;
    return BadInput("its data is in another file, {}, which is not read; export it as one GLB",
                    Quoted(uri));
  }
  for (const char* list : {"nodes", "meshes"}) {
    for (const json& each : MemberOrNull(document, list)) {
      if (!each.contains("skin") && !HasMorphWeight(each)) continue;
      return BadInput("a skeleton or a shape key deforms it; apply those, and export it again");
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<TidyMesh> TidyGltf(std::string_view bytes) {
  const bool binary = bytes.starts_with("glTF");
  if (binary && bytes.size() >= kGlbJsonAt && Uint32At(bytes, kGlbVersionAt) != 2)
    return NotGltf2();
  if (binary && (bytes.size() < kGlbJsonAt || bytes.size() < Uint32At(bytes, kGlbLengthAt))) {
    return BadInput("it is a GLB that is cut short");
  }
  if (!binary) bytes = Trim(bytes);
  const std::string_view text =
      binary ? bytes.substr(kGlbJsonAt, Uint32At(bytes, kGlbJsonLengthAt)) : bytes;
  const json document = json::parse(text, nullptr, /*allow_exceptions=*/false);
  if (document.is_discarded()) {
    return BadInput("it starts like glTF, but its JSON is damaged or cut short; give {}",
                    kMeshFormats);
  }
  KINELAB_RETURN_IF_ERROR(CheckGltfDocument(document));
  return TidyMesh{binary ? "glb" : "gltf", std::string(bytes)};
}

}  // namespace kinelab::sound
