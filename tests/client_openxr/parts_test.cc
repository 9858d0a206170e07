// The parts that need no runtime and no server.

#include <gmock/gmock.h>
#include <google/protobuf/text_format.h>
#include <gtest/gtest.h>

#include "client_openxr/draw/canvas.h"
#include "client_openxr/draw/meshes.h"
#include "client_openxr/options.h"
#include "client_openxr/student/student.h"
#include "common/status.h"
#include "tests/support/temp_folder.h"

namespace kinelab::xr {
namespace {

TEST(OpenXrOptions, AFileAsWindowsSavesItReadsLikeFlags) {
  const TempFolder folder;
  const Options options =
      ReadOptionsFile(folder.Write("kinelab.txt",
                                   "\xef\xbb\xbf# Room 4\r\nServer = 10.0.0.5:50051 \r\n\r\n"
                                   "code=AB12\r\nname = 李 = Li\r\neye-height = 1,5\r\nseated"))
          .value();
  EXPECT_EQ(options.server, "10.0.0.5:50051");
  EXPECT_EQ(options.code, "AB12");
  EXPECT_EQ(options.name, "李 = Li");
  EXPECT_EQ(options.size->eye_height_m, 1.5f);
  EXPECT_TRUE(options.seated);
}

TEST(OpenXrOptions, AMistakeInTheFileIsShownInTheHeadset) {
  const TempFolder folder;
  Student student({}, ReadOptionsFile(folder.Write("kinelab.txt", "colour = red\n")).status());
  student.Advance({.worn = true});
  EXPECT_THAT(student.banner().value().text,
              testing::AllOf(testing::HasSubstr("kinelab.txt"), testing::HasSubstr("colour")));
}

TEST(OpenXrFloorPlan, ABenchOrDisplayIsInTheWayOnlyWhereItsBoxesAreAndUntilItIsRemoved) {
  SceneMirror scene;
  const auto plan_after = [&](const std::string& text) {
    v1::SceneUpdate update;
    EXPECT_TRUE(google::protobuf::TextFormat::ParseFromString(text, &update));
    scene.Apply(update);
    return FloorPlan(scene);
  };
  const FloorPlan shown = plan_after(R"(benches { bench_id: 1
        nodes { id: 1 kind: NODE_KIND_BOX position { x: 1 y: 0.9 } size { x: 1.2 y: 0.1 z: 0.2 }
                rotation { y: 1 w: 1 } }
        nodes { id: 2 kind: NODE_KIND_BOX position { x: -1 y: 2.6 } size { x: 1 y: 0.1 z: 1 } }
        nodes { id: 3 kind: NODE_KIND_BOX position { x: -1 } size { x: 1 y: 0.1 z: 1 } } }
      benches { bench_id: 1001 info { position { z: 2 } }
        nodes { id: 1 kind: NODE_KIND_BOX position { x: 1 y: 1 } size { x: 0.4 z: 0.2 } } })");
  EXPECT_FALSE(shown.CanStand({1, 0, 0.5f}));
  EXPECT_TRUE(shown.CanStand({0.5f, 0, 0}));
  EXPECT_TRUE(shown.CanStand({-1, 0, 0})) << "over a mat, and under a beam";
  EXPECT_FALSE(shown.CanStand({1.1f, 0, 2}));
  EXPECT_TRUE(shown.CanStand({0, 0, 2}));
  EXPECT_TRUE(plan_after("removed_bench_ids: 1001").CanStand({1.1f, 0, 2}));
}

TEST(OpenXrMeshes, EveryTriangleFacesOutwards) {
  const Meshes meshes = MakeMeshes();
  ASSERT_FALSE(meshes.indices.empty());
  for (size_t first = 0; first < meshes.indices.size(); first += 3) {
    std::array<Vec3, 3> corners;
    Vec3 outward = Vec3::Zero();
    for (int corner = 0; corner < 3; ++corner) {
      const Vertex& vertex = meshes.vertices.at(meshes.indices[first + corner]);
      corners[corner] = Vec3(vertex.position.data());
      outward += Vec3(vertex.normal.data());
    }
    ASSERT_GT((corners[1] - corners[0]).cross(corners[2] - corners[0]).dot(outward), -1e-6f)
        << first;
  }
}

class OpenXrText : public testing::Test {
 protected:
  GlyphAtlas glyphs = GlyphAtlas::FromSystemFonts().value();
  DrawList list;
  Canvas canvas{{list, glyphs, Vec3::UnitZ()}, {}};
};

TEST_F(OpenXrText, WrapsAtSpacesOrElseBetweenWholeCharacters) {
  EXPECT_THAT(canvas.Wrap("pull the block\nnow", canvas.Width("pull the bl")),
              testing::ElementsAre("pull the", "block", "now"));
  EXPECT_THAT(canvas.Wrap("动量守恒", 1.1f * canvas.Width("动量")),
              testing::ElementsAre("动量", "守恒"));
  EXPECT_THAT(canvas.Wrap("a\xf0\x9f", 0), testing::ElementsAre("a", "\xf0\x9f"));
}

TEST_F(OpenXrText, FitsItsBox) {
  canvas.FitText("Momentum\np = m v", {0.3f, 0.2f}, 0xffffff);
  ASSERT_EQ(list.batches[kFlats].size(), 12);
  for (const Item& glyph : list.batches[kFlats]) {
    EXPECT_LT(std::abs(glyph.position[0]), 0.15f);
    EXPECT_LT(std::abs(glyph.position[1]), 0.1f);
  }
}

}  // namespace
}  // namespace kinelab::xr
