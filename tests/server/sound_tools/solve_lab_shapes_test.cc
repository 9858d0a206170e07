#include "server/sound_tools/solve_lab_shapes.h"

#include <gtest/gtest.h>

#include <vector>

#include "server/sound/acoustics.h"
#include "server/sound_tools/shapes.h"

namespace kinelab::sound {
namespace {

TEST(LabShapes, EveryStoredTableIsOfTodaysShapeAndSites) {
  for (int index = 0; index < std::ssize(LabShapes()); ++index) {
    const LabShape& shape = LabShapes()[index];
    SCOPED_TRACE(shape.name);
    const Vibration& stored = StoredVibration(index);
    const Surface surface = SurfaceOf(shape);
    EXPECT_NEAR(stored.volume_m3 / Volume(surface), 1, 1e-5);
    EXPECT_NEAR(stored.area_m2 / Area(surface), 1, 1e-5);
    const std::vector<Vec3d> points = OptionsFor(shape).strike_points;
    ASSERT_EQ(stored.sites.size(), points.size());
    EXPECT_EQ(stored.site_motions.size(), points.size() * stored.modes.size());
    // Turned on its side and made larger, it is found again, and so is each of its sites.
    const auto placed = [&](const Vec3d& each) {
      return Vec3d(1.5 * (shape.form == Form::kBox ? each.reverse().eval() : each));
    };
    const Vec3d size_m = placed(Vec3d::Map(shape.size_m.data()));
    EXPECT_EQ(MatchShape(shape.form, size_m).shape, index);
    EXPECT_NEAR(MatchShape(shape.form, size_m).scale, 1.5, 1e-9);
    for (int site = 0; site < std::ssize(points) && shape.name != "block"; ++site) {
      EXPECT_EQ(MatchSite(shape.form, size_m, -placed(points[site])), site);
    }
    for (const Material& material : kMaterials) {
      EXPECT_TRUE(MakeModeTable(stored, material).IsWhole());
    }
  }
}

// The material's Poisson's ratio is far from the stored one, and the size is another.
TEST(LabShapes, AStoredTableScalesToWhatAFreshSolveGives) {
  const Material& plastic = kMaterials[3];
  const Vec3d size_m(0.09, 0.07, 0.02);
  const ShapeMatch match = MatchShape(Form::kBox, size_m);
  const Vibration fresh =
      Analyse(BoxSurface(size_m), {.poisson = plastic.poisson, .most_modes = 6}).value();
  for (int mode = 0; mode < 6; ++mode) {
    EXPECT_NEAR(NaturalFrequency(StoredVibration(match.shape), mode, plastic, match.scale) /
                    NaturalFrequency(fresh, mode, plastic),
                1, 0.01);
  }
}

}  // namespace
}  // namespace kinelab::sound
