#include <gtest/gtest.h>

#include <Eigen/Geometry>
#include <random>
#include <vector>

#include "server/sound_tools/fem/element.h"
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

}  // namespace
}  // namespace kinelab::sound
