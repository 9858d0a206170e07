#include "server/sound_tools/fem/tet_mesh.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>
#include <utility>

#include "common/status.h"
#include "server/sound_tools/fem/cut_tet.h"
#include "server/sound_tools/fem/disjoint_sets.h"
#include "server/sound_tools/fem/lattice_scan.h"

namespace kinelab::sound {
namespace {

constexpr double kMostCells = 8e6;

class TetMesher {
 public:
  TetMesher(const Surface& surface, const Lattice& lattice, const std::vector<SurfacePoint>& marks)
      : surface_(surface), marks_(marks), mark_distances_(marks.size(), kUnplaced) {
    mesh_.lattice = lattice;
    mesh_.marks.resize(marks.size());
    for (size_t mark = 0; mark < marks.size(); ++mark) {
      marks_by_triangle_.emplace_back(marks[mark].triangle, mark);
    }
    std::sort(marks_by_triangle_.begin(), marks_by_triangle_.end());
  }

  void Add(const Cell& cell, int tet_number, const Tet& tet, const CutTet& cut);
  size_t element_count() const { return mesh_.elements.size(); }
  TetMesh Finish() &&;

 private:
  static constexpr double kUnplaced = std::numeric_limits<double>::infinity();

  // Two elements hang together if both reach a face along the same triangle, or both have all of
  // it.
  struct Joint {
    int64_t face_key;
    int triangle;  // -1 for the whole face.
    int face;
    int element;
  };

  void AddJoint(const Tet& tet, int face, int triangle, int element);
  void AddSkin(const CutTet& cut, int first_element);
  void PlaceMarks(const Tet& tet, int triangle, int element);

  const Surface& surface_;
  const std::vector<SurfacePoint>& marks_;
  std::vector<std::pair<int, int>> marks_by_triangle_;
  std::vector<double> mark_distances_;
  std::vector<Joint> joints_;
  TetMesh mesh_;
};

void TetMesher::Add(const Cell& cell, int tet_number, const Tet& tet, const CutTet& cut) {
  const int first = mesh_.elements.size();
  for (const Moments& moments : cut.pieces) mesh_.elements.push_back({cell, tet_number, moments});
  for (int face = 0; face < 4; ++face) {
    if (cut.piece_with_face[face] >= 0) AddJoint(tet, face, -1, first + cut.piece_with_face[face]);
  }
  for (const Facet& facet : cut.facets) {
    for (int face = 0; face < 4; ++face) {
      if ((facet.faces >> face & 1) != 0) AddJoint(tet, face, facet.triangle, first + facet.piece);
    }
    PlaceMarks(tet, facet.triangle, first + facet.piece);
  }
  AddSkin(cut, first);
}

void TetMesher::AddJoint(const Tet& tet, int face, int triangle, int element) {
  const Cell sum =
      tet.vertices[0] + tet.vertices[1] + tet.vertices[2] + tet.vertices[3] - tet.vertices[face];
  const int64_t key = int64_t{sum.x()} << 40 | int64_t{sum.y()} << 20 | sum.z();
  joints_.push_back({key, triangle, face, element});
}

// A piece's largest facet stands for all of its outside.
void TetMesher::AddSkin(const CutTet& cut, int first_element) {
  for (int piece = 0; piece < std::ssize(cut.pieces); ++piece) {
    SkinPoint point{first_element + piece};
    double largest_m2 = 0;
    for (const Facet& facet : cut.facets) {
      if (facet.piece != piece || facet.triangle >= surface_.outer_triangle_count()) continue;
      const Vec3d area = AreaVector(surface_, facet.triangle) * facet.share;
      point.area_m2 += area.norm();
      if (area.norm() <= largest_m2) continue;
      largest_m2 = area.norm();
      point.local = facet.middle;
      point.normal = area.normalized();
    }
    if (largest_m2 > 0) mesh_.skin.push_back(point);
  }
}

// Of the elements that have a part of a mark's triangle, it goes to the one that it is deepest in.
void TetMesher::PlaceMarks(const Tet& tet, int triangle, int element) {
  const auto end = marks_by_triangle_.end();
  for (auto entry = std::lower_bound(marks_by_triangle_.begin(), end, std::pair(triangle, 0));
       entry != end && entry->first == triangle; ++entry) {
    const int mark = entry->second;
    const Vec3d local = tet.Local(mesh_.lattice.FromWorld(marks_[mark].position));
    const double distance = std::max(local.sum() - 1, -local.minCoeff());
    if (distance >= mark_distances_[mark]) continue;
    mark_distances_[mark] = distance;
    mesh_.marks[mark] = {element, local, AreaVector(surface_, triangle).normalized()};
  }
}

// Every element starts with nodes of its own, and shares those of each face that the solid crosses.
TetMesh TetMesher::Finish() && {
  const auto place = [](const Joint& joint) { return std::tie(joint.face_key, joint.triangle); };
  std::sort(joints_.begin(), joints_.end(),
            [&](const Joint& a, const Joint& b) { return place(a) < place(b); });
  DisjointSets nodes(mesh_.elements.size() * kElementNodes);
  for (size_t at = 1; at < joints_.size(); ++at) {
    const Joint &a = joints_[at - 1], &b = joints_[at];
    if (place(a) != place(b)) continue;
    for (int node = 0; node < kElementNodes; ++node) {
      if (kNodeEnds[node][0] == a.face || kNodeEnds[node][1] == a.face) continue;
      nodes.Join(a.element * kElementNodes + node, b.element * kElementNodes + node);
    }
  }
  const std::vector<int> numbers = nodes.Numbered();
  const Lattice& lattice = mesh_.lattice;
  auto number = numbers.begin();
  for (Element& element : mesh_.elements) {
    const Tet tet(lattice, element.cell, element.tet_number);
    for (int node = 0; node < kElementNodes; ++node) {
      element.nodes[node] = *number++;
      if (element.nodes[node] < std::ssize(mesh_.nodes)) continue;
      const auto [a, b] = kNodeEnds[node];
      const Vec3d middle =
          (lattice.Position(tet.vertices[a]) + lattice.Position(tet.vertices[b])) / 2;
      mesh_.nodes.emplace_back(lattice.axes.transpose() * (middle - lattice.Position({0, 0, 0})));
    }
  }
  return std::move(mesh_);
}

}  // namespace

absl::StatusOr<TetMesh> MakeTetMesh(const Surface& surface, const Lattice& lattice,
                                    const std::vector<SurfacePoint>& marks, size_t most_elements) {
  const Cell& counts = lattice.counts;
  if (counts.cast<double>().prod() > kMostCells) {
    return absl::ResourceExhaustedError("too many cells");
  }
  Surface placed = surface;
  for (Vec3d& vertex : placed.vertices) vertex = lattice.FromWorld(vertex);
  KINELAB_ASSIGN_OR_RETURN(const auto pairs, TrianglesByCell(placed, lattice));
  KINELAB_ASSIGN_OR_RETURN(const std::vector<bool> inside, InsideVertices(placed, lattice));

  TetMesher mesher(surface, lattice, marks);
  std::vector<int> triangles;
  auto pair = pairs.begin();
  for (int index = 0; index < counts.prod(); ++index) {
    triangles.clear();
    for (; pair != pairs.end() && pair->first == index; ++pair) triangles.push_back(pair->second);
    if (triangles.empty() && !inside[index]) continue;
    const Cell cell(index % counts.x(), index / counts.x() % counts.y(),
                    index / counts.x() / counts.y());
    for (int number = 0; number < kTetsPerCell; ++number) {
      const Tet tet(lattice, cell, number);
      const Cell& start = tet.vertices[0];
      const bool starts_inside =
          (start.array() < counts.array()).all() && inside[lattice.Index(start)];
      mesher.Add(cell, number, tet, Cut(tet, starts_inside, placed, triangles));
    }
    if (mesher.element_count() > most_elements) {
      return absl::ResourceExhaustedError("too many elements");
    }
  }
  return std::move(mesher).Finish();
}

}  // namespace kinelab::sound
