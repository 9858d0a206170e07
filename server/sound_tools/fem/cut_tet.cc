// Everything here looks out from vertex 0, the origin of local space. A ray from there changes
// between air and solid at each facet, so the solid is the whole tetrahedron or none of it, plus or
// minus the shadow of each facet. Facets that hang together form a patch, which parts the
// tetrahedron in two; a piece is then known by the patches that lie between it and the origin.

#include "server/sound_tools/fem/cut_tet.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <bit>
#include <cstdint>
#include <optional>
#include <utility>

#include "server/sound_tools/fem/clipped_triangle.h"
#include "server/sound_tools/fem/disjoint_sets.h"

namespace kinelab::sound {
namespace {

using PatchSet = uint64_t;
constexpr int kMostPatches = 64;

class TetCutter {
 public:
  TetCutter(const Tet& tet, bool starts_inside) : tet_(tet), starts_inside_(starts_inside) {}

  void Add(const Surface& surface, int triangle);
  CutTet Finish();

 private:
  // One of the triangles that fan out over a facet.
  struct Blade {
    std::array<Vec3d, 3> corners;
    int facet;
  };

  void FindPatches();
  PatchSet PatchesBefore(const Vec3d& point, int skipped_facet) const;
  std::optional<CutTet> Separated() const;
  CutTet Joined() const;
  void Integrate(CutTet& cut, int piece_with_origin) const;

  const Tet& tet_;
  bool starts_inside_;
  std::vector<Facet> facets_;
  std::vector<Blade> blades_;
  std::vector<std::pair<int64_t, int>> edges_;  // Edges of the mesh, each with a facet that has it.
  std::vector<int> patch_of_facet_;
  unsigned faces_reached_ = 0;
};

void TetCutter::Add(const Surface& surface, int triangle) {
  const Vec3d a = tet_.Local(surface.corner(triangle, 0));
  const Vec3d b = tet_.Local(surface.corner(triangle, 1));
  const Vec3d c = tet_.Local(surface.corner(triangle, 2));
  if (a.cwiseMax(b).cwiseMax(c).minCoeff() < 0) return;
  constexpr int kFace = ClippedTriangle::kFirstPlaneTag;
  ClippedTriangle clipped(a, b, c);
  clipped.Clip(-Vec3d::Ones(), 1, kFace);
  for (int axis = 0; axis < 3; ++axis) clipped.Clip(Vec3d::Unit(axis), 0, kFace + 1 + axis);
  const std::span<const ClippedTriangle::Corner> corners = clipped.corners();
  if (corners.empty()) return;

  const int index = facets_.size();
  Facet facet{.triangle = triangle, .middle = Vec3d::Zero()};
  for (size_t at = 0; at < corners.size(); ++at) {
    facet.middle += corners[at].at / corners.size();
    if (const int edge = corners[at].edge; edge >= kFace) {
      facet.faces |= 1u << (edge - kFace);
    } else {
      const Triangle& ends = surface.triangles[triangle];
      const auto [low, high] = std::minmax(ends[edge], ends[(edge + 1) % 3]);
      edges_.emplace_back(int64_t{low} << 32 | high, index);
    }
    if (at < 2) continue;
    const Vec3d& hub = corners[0].at;
    blades_.push_back({{hub, corners[at - 1].at, corners[at].at}, index});
    facet.share += (corners[at - 1].at - hub).cross(corners[at].at - hub).norm();
  }
  const double whole = (b - a).cross(c - a).norm();
  facet.share = whole > facet.share ? facet.share / whole : 1;
  faces_reached_ |= facet.faces;
  facets_.push_back(facet);
}

void TetCutter::FindPatches() {
  DisjointSets patches(facets_.size());
  std::sort(edges_.begin(), edges_.end());
  for (size_t at = 1; at < edges_.size(); ++at) {
    if (edges_[at].first != edges_[at - 1].first) continue;
    patches.Join(edges_[at].second, edges_[at - 1].second);
  }
  patch_of_facet_ = patches.Numbered();
}

// Those that the way from the origin to `point` crosses an odd number of times.
PatchSet TetCutter::PatchesBefore(const Vec3d& point, int skipped_facet) const {
  PatchSet crossed = 0;
  for (const Blade& blade : blades_) {
    const auto& [a, b, c] = blade.corners;
    const double volume = a.cross(b).dot(c);
    // `point` as a sum of the corners.
    const Vec3d shares =
        Vec3d(b.cross(c).dot(point), c.cross(a).dot(point), a.cross(b).dot(point)) / volume;
    if (blade.facet != skipped_facet && std::abs(volume) > 1e-15 && shares.minCoeff() > 0 &&
        shares.sum() > 1) {
      crossed ^= PatchSet{1} << patch_of_facet_[blade.facet];
    }
  }
  return crossed;
}

// Nothing if the patches contradict each other, as where a surface passes through itself.
std::optional<CutTet> TetCutter::Separated() const {
  const int patch_count = 1 + *std::max_element(patch_of_facet_.begin(), patch_of_facet_.end());
  if (patch_count == 1 || patch_count > kMostPatches) return std::nullopt;
  // Each patch is probed at the blade that faces the origin most clearly.
  std::vector<std::pair<double, const Blade*>> probes(patch_count, {0, nullptr});
  for (const Blade& blade : blades_) {
    const auto& [a, b, c] = blade.corners;
    const double leaving = tet_.handedness * a.cross(b).dot(c);
    auto& probe = probes[patch_of_facet_[blade.facet]];
    if (std::abs(leaving) >= std::abs(probe.first)) probe = {leaving, &blade};
  }
  std::vector<PatchSet> pieces;
  const auto piece_behind = [&](PatchSet patches) -> int {
    const auto found = std::find(pieces.begin(), pieces.end(), patches);
    return found == pieces.end() ? -1 : found - pieces.begin();
  };
  std::vector<int> piece_of_patch;
  for (const auto& [leaving, blade] : probes) {
    if (blade == nullptr) return std::nullopt;
    const auto& [a, b, c] = blade->corners;
    PatchSet patches = PatchesBefore(0.3137 * a + 0.3571 * b + 0.3292 * c, blade->facet);
    if (leaving < 0) patches ^= PatchSet{1} << piece_of_patch.size();
    if ((std::popcount(patches) % 2 == 0) != starts_inside_) return std::nullopt;
    if (piece_behind(patches) < 0) pieces.push_back(patches);
    piece_of_patch.push_back(piece_behind(patches));
  }
  if (starts_inside_ && piece_behind(0) < 0) return std::nullopt;

  CutTet cut{std::vector<Moments>(pieces.size()), facets_};
  for (size_t facet = 0; facet < facets_.size(); ++facet) {
    cut.facets[facet].piece = piece_of_patch[patch_of_facet_[facet]];
  }
  Integrate(cut, piece_behind(0));
  if ((faces_reached_ & 1) == 0) {
    cut.piece_with_face[0] = piece_behind(PatchesBefore({0.3137, 0.3571, 0.3292}, -1));
  }
  const bool possible = std::all_of(cut.pieces.begin(), cut.pieces.end(), [](const Moments& each) {
    return each[0] > -1e-12 && each[0] < WholeTetMoments()[0] + 1e-12;
  });
  return possible ? std::optional(std::move(cut)) : std::nullopt;
}

CutTet TetCutter::Joined() const {
  CutTet cut{std::vector<Moments>(1), facets_};
  Integrate(cut, starts_inside_ ? 0 : -1);
  if ((faces_reached_ & 1) == 0) {
    // The shadows on a face that no facet reaches add up to all of it, or to nothing.
    double covered = starts_inside_ ? 1 : 0;
    for (const Blade& blade : blades_) {
      const auto& [a, b, c] = blade.corners;
      covered -= tet_.handedness * a.cross(b).dot(c) / (a.sum() * b.sum() * c.sum());
    }
    if (covered > 0.5) cut.piece_with_face[0] = 0;
  }
  return cut;
}

void TetCutter::Integrate(CutTet& cut, int piece_with_origin) const {
  if (piece_with_origin >= 0) cut.pieces[piece_with_origin] = WholeTetMoments();
  for (int face = 1; face < 4; ++face) {
    if ((faces_reached_ >> face & 1) == 0) cut.piece_with_face[face] = piece_with_origin;
  }
  for (const Blade& blade : blades_) {
    const auto& [a, b, c] = blade.corners;
    Moments& moments = cut.pieces[cut.facets[blade.facet].piece];
    AddCone(a, b, c, tet_.handedness, moments);
    AddCone(a / a.sum(), b / b.sum(), c / c.sum(), -tet_.handedness, moments);
  }
}

CutTet TetCutter::Finish() {
  if (facets_.empty()) return starts_inside_ ? Joined() : CutTet();
  FindPatches();
  std::optional<CutTet> separated = Separated();
  return separated ? *std::move(separated) : Joined();
}

}  // namespace

CutTet Cut(const Tet& tet, bool starts_inside, const Surface& surface,
           std::span<const int> triangles) {
  TetCutter cutter(tet, starts_inside);
  for (const int triangle : triangles) cutter.Add(surface, triangle);
  return cutter.Finish();
}

}  // namespace kinelab::sound
