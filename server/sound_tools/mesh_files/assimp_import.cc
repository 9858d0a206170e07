#include "server/sound_tools/mesh_files/assimp_import.h"

#include <assimp/BaseImporter.h>
#include <assimp/MemoryIOWrapper.h>
#include <assimp/scene.h>

#include <Eigen/Geometry>
#include <assimp/IOSystem.hpp>
#include <assimp/Importer.hpp>
#include <cstdint>
#include <memory>
#include <set>
#include <span>
#include <string>
#include <utility>

#include "common/formats/text.h"
#include "common/status.h"
#include "server/sound_tools/mesh_files/polygon.h"

namespace kinelab::sound {
namespace {

constexpr int64_t kPolygonWork = 100'000'000;  // About a second: one face of 10,000 corners.
constexpr size_t kMaxComplaintBytes = 200;     // Assimp's message may quote much of the file.

// A file system with one file. Assimp's own for bytes in memory goes on to the disk for any other.
class OneFileSystem : public Assimp::IOSystem {
 public:
  OneFileSystem(std::string name, std::string_view bytes) : name_(std::move(name)), bytes_(bytes) {}

  bool Exists(const char* name) const override { return name == name_; }
  char getOsSeparator() const override { return '/'; }
  Assimp::IOStream* Open(const char* name, const char* /*mode*/) override {
    if (!Exists(name)) return nullptr;
    return new Assimp::MemoryIOStream(reinterpret_cast<const uint8_t*>(bytes_.data()),
                                      bytes_.size());
  }
  void Close(Assimp::IOStream* stream) override { delete stream; }

 private:
  std::string name_;
  std::string_view bytes_;
};

// Otherwise Assimp offers a file that its own importers decline to those of dozens of formats.
void KeepOnlyImportersOf(std::string_view extension, Assimp::Importer& importer) {
  for (size_t index = importer.GetImporterCount(); index-- > 0;) {
    std::set<std::string> extensions;
    importer.GetImporter(index)->GetExtensionList(extensions);
    if (extensions.contains(std::string(extension))) continue;
    const std::unique_ptr<Assimp::BaseImporter> unwanted(importer.GetImporter(index));
    importer.UnregisterLoader(unwanted.get());
  }
}

Eigen::Affine3d TransformOf(const aiNode& node) {
  Eigen::Affine3d transform = Eigen::Affine3d::Identity();
  for (int row = 0; row < 3; ++row) {
    for (int column = 0; column < 4; ++column) {
      transform(row, column) = node.mTransformation[row][column];
    }
  }
  return transform;
}

// Points and lines are left out. AddPolygon cuts the faces rather than Assimp's own step, because
// its work is bounded and it leaves no face out, so that a closed mesh stays closed.
absl::Status AddMeshFaces(const aiMesh& mesh, const Eigen::Affine3d& transform, int64_t& work_left,
                          std::vector<double>& coordinates) {
  Surface face_alone;
  std::vector<int> corners;
  for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces)) {
    if (face.mNumIndices < 3) continue;
    if (coordinates.size() / 9 + face.mNumIndices - 2 > kMaxTriangles) return TooManyTriangles();
    face_alone.vertices.clear();
    face_alone.triangles.clear();
    corners.clear();
    for (const unsigned index : std::span(face.mIndices, face.mNumIndices)) {
      if (index >= mesh.mNumVertices) {
        return BadInput("a face names vertex {}, but there are {}, numbered from 0",
                        static_cast<int>(index), mesh.mNumVertices);
      }
      const aiVector3D& vertex = mesh.mVertices[index];
      corners.push_back(corners.size());
      face_alone.vertices.push_back(transform * Vec3d(vertex.x, vertex.y, vertex.z));
    }
    if (!AddPolygon(corners, work_left, face_alone)) {
      return BadInput("its faces have too many corners; export them as triangles");
    }
    for (const Triangle& triangle : face_alone.triangles) {
      for (const int corner : triangle) {
        const Vec3d& vertex = face_alone.vertices[corner];
        coordinates.insert(coordinates.end(), vertex.begin(), vertex.end());
      }
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::vector<double>> ImportWithAssimp(const TidyMesh& mesh) {
  const std::string name = fmt::format("mesh.{}", mesh.extension);
  Assimp::Importer importer;
  importer.SetIOHandler(new OneFileSystem(name, mesh.bytes));  // The importer deletes it.
  KeepOnlyImportersOf(mesh.extension, importer);
  const aiScene* scene = importer.ReadFile(name, 0);
  if (scene == nullptr) {
    const std::string_view complaint = importer.GetErrorString();
    return BadInput("it is damaged or cut short: {}",
                    OneLine(complaint.substr(0, kMaxComplaintBytes)));
  }
  std::vector<double> coordinates;
  int64_t work_left = kPolygonWork;
  // Each node that is still to do, with the transform of its parent.
  std::vector<std::pair<const aiNode*, Eigen::Affine3d>> pending;
  if (scene->mRootNode != nullptr) {
    pending.emplace_back(scene->mRootNode, Eigen::Translation3d(mesh.origin));
  }
  while (!pending.empty()) {
    const aiNode& node = *pending.back().first;
    const Eigen::Affine3d transform = pending.back().second * TransformOf(node);
    pending.pop_back();
    for (const unsigned index : std::span(node.mMeshes, node.mNumMeshes)) {
      KINELAB_RETURN_IF_ERROR(
          AddMeshFaces(*scene->mMeshes[index], transform, work_left, coordinates));
    }
    for (const aiNode* child : std::span(node.mChildren, node.mNumChildren)) {
      pending.emplace_back(child, transform);
    }
  }
  return coordinates;
}

}  // namespace kinelab::sound
