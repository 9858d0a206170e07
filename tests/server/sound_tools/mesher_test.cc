#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <Eigen/Geometry>
#include <random>
#include <string>
#include <vector>

#include "common/status.h"
#include "server/sound_tools/fem/element.h"
#include "server/sound_tools/mesh_file.h"
#include "server/sound_tools/shapes.h"

namespace kinelab::sound {
namespace {

TetMesh MeshOf(const Surface& surface, int fineness) {
  return MakeTetMesh(surface, MakeLattice(FitFrame(surface), fineness), {}, 100'000).value();
}

// The integral of |point - corner|², with the points interpolated between the nodes.
double SecondMoment(const TetMesh& mesh) {
  double sum = 0;
  for (const Element& element : mesh.elements) {
    const Square<kElementNodes> mass = ElementMass(mesh.lattice, element);
    for (int i = 0; i < kElementNodes; ++i) {
      for (int j = 0; j < kElementNodes; ++j) {
        sum += mass[i][j] * mesh.nodes[element.nodes[i]].dot(mesh.nodes[element.nodes[j]]);
      }
    }
  }
  return sum;
}

double SecondMoment(const Surface& surface, const Vec3d& corner) {
  double sum = 0;
  for (size_t triangle = 0; triangle < surface.triangles.size(); ++triangle) {
    const Vec3d a = surface.corner(triangle, 0) - corner, b = surface.corner(triangle, 1) - corner,
                c = surface.corner(triangle, 2) - corner;
    sum += a.cross(b).dot(c) / 120 *
           (a.squaredNorm() + b.squaredNorm() + c.squaredNorm() + (a + b + c).squaredNorm());
  }
  return sum;
}

TEST(Mesher, HoldsExactlyTheSolidHoweverItIsTurned) {
  const std::vector<Eigen::Vector2d> cup = {{0, 0},    {1, 0},      {1.2, 2},
                                            {1.15, 2}, {0.95, 0.1}, {0, 0.1}};
  std::mt19937 dice(3);
  std::normal_distribution<double> normal;
  for (Surface surface : {BoxSurface({3, 2, 0.01}), Revolved(cup, 9),
                          Hollowed(SphereSurface(2, 10), SphereSurface(1.9, 10))}) {
    const Eigen::Vector4d turn{normal(dice), normal(dice), normal(dice), normal(dice)};
    for (Vec3d& vertex : surface.vertices) {
      vertex = Eigen::Quaterniond(turn.normalized()) * vertex + Vec3d(5, -7, 2);
    }
    const TetMesh mesh = MeshOf(surface, 4);
    const Vec3d corner = mesh.lattice.axes.transpose() * mesh.lattice.Position({0, 0, 0});
    EXPECT_NEAR(SecondMoment(mesh) / SecondMoment(surface, corner), 1, 1e-10);
    double area_m2 = 0;
    for (const SkinPoint& point : mesh.skin) area_m2 += point.area_m2;
    EXPECT_NEAR(area_m2 / Area(surface), 1, 1e-10);
  }
}

TEST(Mesher, GivesAPlainBoxEachNodeOfTheLatticeOnce) {
  const TetMesh mesh = MeshOf(BoxSurface({1, 1, 1}), 3);
  EXPECT_EQ(mesh.elements.size(), 27 * kTetsPerCell);
  EXPECT_EQ(mesh.nodes.size(), 7 * 7 * 7);
}

std::string Refusal(const absl::StatusOr<Surface>& parsed) {
  return MessageOf((parsed.ok() ? CloseSurface(*parsed) : parsed).status());
}

constexpr std::string_view kCorners = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\n";

TEST(MeshFile, ReadsObjAsPeopleSaveIt) {
  for (const std::string& text : {
           std::string(kCorners) + "f 1 3 2\nf 1 2 4\nf 2 3 4\nf 1 4 3",
           std::string(kCorners) + "f 1 2 3\nf 1 2 4\nf -3 -2 -1 # mixed\nf 1//1 \\\n 3/2 4/1/1\n",
           std::string("\xEF\xBB\xBFv 0 0 0 1\rv\t1,0 0 0\rv 0 1e0 0 .5 .5 .5\rv 0 0 +1\rv 9 9 9\r"
                       "f 1 3 2\rf 1 2 4\rf 2 3 4\rf 1 4 3\rf 1 1 2\rl 1 5\r"),
           std::string(kCorners) + "v 0 0.000001 1\nf 1 3 2\nf 1 2 4\nf 2 3 5\nf 1 5 3",
       }) {
    const absl::StatusOr<Surface> surface = CloseSurface(ParseObj(text).value());
    ASSERT_TRUE(surface.ok()) << text << surface.status();
    EXPECT_NEAR(Volume(*surface), 1.0 / 6, 1e-6) << text;
  }
}

TEST(MeshFile, CutsAConcaveFaceIntoTrianglesThatStayInIt) {
  const Surface comb = ParseObj(
                           "v 0 0 0\nv 5 0 0\nv 5 3 0\nv 4 3 0\nv 4 1 0\nv 2.5 1 0\nv 1 1 0\n"
                           "v 1 3 0\nv 0 3 0\nf 1 2 3 4 5 6 7 8 9\n")
                           .value();
  EXPECT_NEAR(Area(comb), 9, 1e-12);
}

TEST(MeshFile, NamesWhatIsWrong) {
  using testing::HasSubstr;
  const std::string corners(kCorners);
  EXPECT_THAT(Refusal(ParseObj(corners + "f 1 3 2\nf 1 2 4\nf 2 3 4")), HasSubstr("open: 3 edges"));
  EXPECT_THAT(Refusal(ParseObj(corners + "f 1 2 3\nf 1 3 2")), HasSubstr("flat"));
  EXPECT_THAT(Refusal(ParseObj(corners + "f 1 2 3\nf 1 3 2\nf 1 2 3")), HasSubstr("more than two"));
  EXPECT_THAT(Refusal(ParseObj(corners + "f 1 2 9")), HasSubstr("vertex 9, but there are 4"));
  EXPECT_THAT(Refusal(ParseObj(corners + "f 1 2 -5")), HasSubstr("line 5: \"-5\""));
  EXPECT_THAT(Refusal(ParseObj(corners + "f 1 2")), HasSubstr("line 5: a face needs three"));
  EXPECT_THAT(Refusal(ParseObj("v 0 nan 0")), HasSubstr("line 1: \"nan\" is not a finite"));
  EXPECT_THAT(Refusal(ParseStl("solid\nfacet\nouter loop\nvertex 0 0 0\n")),
              HasSubstr("cut short"));
  EXPECT_THAT(Refusal(ParseStl(std::string(80, '\0') + "\xFF\xFF\xFF\x7F")),
              HasSubstr("cut short"));
  Surface apart = BoxSurface({1, 1, 1});
  for (Vec3d& vertex : apart.vertices) vertex.x() += 1.2;
  EXPECT_THAT(Refusal(Hollowed(BoxSurface({2, 2, 2}), apart)), HasSubstr("overlapping"));
}

}  // namespace
}  // namespace kinelab::sound
