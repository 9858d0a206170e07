// The meshes of `kinelab sound`, up to the closed solid.

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <string>
#include <vector>

#include "server/sound_tools/mesh_files/mesh_file.h"
#include "server/sound_tools/mesh_files/tidy_mesh.h"
#include "server/sound_tools/shapes.h"
#include "tests/fuzz/target.h"

namespace kinelab::fuzz {
namespace {

// ReadMeshFile does this in a child process, whose faults and coverage the fuzzer would not see.
// True if the input has faces in any format.
bool TidyAsEachFormat(std::string_view input) {
  bool has_faces = false;
  for (const auto tidy : {sound::TidyObj, sound::TidyTextStl, sound::TidyPly, sound::TidyGltf}) {
    const absl::StatusOr<sound::TidyMesh> mesh = tidy(input);
    has_faces |= Accepted(mesh.status()) && !mesh->bytes.empty();
  }
  if (sound::IsWholeBinaryStl(input)) has_faces |= Accepted(sound::TidyBinaryStl(input).status());
  return has_faces;
}

bool RunMesh(std::string_view input) {
  // Forking is slow under the sanitizers, so text that is sure to be refused stops here. An input
  // with a zero byte may yet be wide text.
  if (!TidyAsEachFormat(input) && input.find('\0') == std::string_view::npos) return false;
  const absl::StatusOr<sound::Surface> solid = sound::ReadMeshFile(AsFile(input));
  if (!Accepted(solid.status())) return false;
  for (const sound::Triangle& triangle : solid->triangles) {
    for (const int corner : triangle) {
      Require(corner >= 0 && corner < solid->vertices.size(), "a corner is one of the vertices");
    }
  }
  const double volume = sound::Volume(*solid);
  Require(std::isfinite(volume) && volume > 0, "a solid has a volume");
  return true;
}

std::string TetrahedronPly(std::string_view format, std::string_view body) {
  return fmt::format(
      "ply\nformat {} 1.0\nelement vertex 4\nproperty uchar x\nproperty uchar y\nproperty uchar z\n"
      "element face 4\nproperty list uchar uchar vertex_indices\nend_header\n{}",
      format, body);
}

constexpr std::string_view kTetrahedronGltf = R"({"asset": {"version": "2.0"},
"scenes": [{"nodes": [0]}], "nodes": [{"children": [1], "scale": [1, 2, 3]}, {"mesh": 0}],
"meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]}],
"accessors": [{"bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3"},
{"bufferView": 1, "componentType": 5121, "count": 12, "type": "SCALAR"}],
"bufferViews": [{"buffer": 0, "byteLength": 48}, {"buffer": 0, "byteOffset": 48, "byteLength": 12}],
"buffers": [{"byteLength": 60, "uri": "data:application/octet-stream;base64,)"
                                              "AAAAAAAAAAAAAAAAAACAPwAAAAAAAAAAAAAAAAAA"
                                              "gD8AAAAAAAAAAAAAAAAAAIA/AAIBAAEDAAMCAQID\"}]}";

std::vector<std::string> MeshSeeds() {
  const sound::Surface box = sound::BoxSurface({1, 2, 4});
  std::string text = "solid box\n";
  std::string binary(80, ' ');
  const uint32_t count = box.triangles.size();
  binary.append(reinterpret_cast<const char*>(&count), sizeof count);
  for (size_t triangle = 0; triangle < count; ++triangle) {
    text += "facet normal 0 0 0\nouter loop\n";
    std::array<float, 12> numbers = {};
    for (int corner = 0; corner < 3; ++corner) {
      const sound::Vec3d& point = box.corner(triangle, corner);
      text += fmt::format("vertex {} {} {}\n", point.x(), point.y(), point.z());
      for (int axis = 0; axis < 3; ++axis) numbers[3 + 3 * corner + axis] = point[axis];
    }
    text += "endloop\nendfacet\n";
    binary.append(reinterpret_cast<const char*>(numbers.data()), sizeof numbers).append(2, '\0');
  }
  const std::string pyramid =
      "# pyramid\r\no a\r\nv 0 0 0\r\nv 1 0 0\r\nv 1 0 1\r\nv 0 0 1\r\nv .5 1 .5\r\nvt 0 0\r\n"
      "f 1/1 2/1 3/1 4/1\r\nf 1 2 -1\r\nf 2 3 -1\r\nf 3 4 -1\r\nf 4 1 -1\r\n";
  return {
      "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n",
      pyramid,
      text + "endsolid box\n",
      binary,
      TetrahedronPly("ascii", "0 0 0\n1 0 0\n0 1 0\n0 0 1\n3 0 2 1\n3 0 1 3\n3 0 3 2\n3 1 2 3\n"),
      TetrahedronPly("binary_little_endian",
                     {"\0\0\0\1\0\0\0\1\0\0\0\1\3\0\2\1\3\0\1\3\3\0\3\2\3\1\2\3", 28}),
      std::string(kTetrahedronGltf)};
}

const bool kMeshTargetIsAdded =
    AddTarget({"mesh",
               RunMesh,
               MeshSeeds,
               4096,
               {"\\\n", "1e300", "1e-300", "nan", "//", "2147483647", "glTF"}});

}  // namespace
}  // namespace kinelab::fuzz
