#include "server/sound_tools/mesh_files/mesh_file.h"

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <string>
#include <utility>

#include "common/status.h"
#include "server/sound_tools/shapes.h"

namespace kinelab::sound {
namespace {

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
    const absl::StatusOr<Surface> surface = CloseSurface(ParseMesh(text).value());
    ASSERT_TRUE(surface.ok()) << text << surface.status();
    EXPECT_NEAR(Volume(*surface), 1.0 / 6, 1e-6) << text;
  }
}

TEST(MeshFile, CutsAConcaveFaceIntoTrianglesThatStayInIt) {
  const Surface comb = ParseMesh(
                           "v 0 0 0\nv 5 0 0\nv 5 3 0\nv 4 3 0\nv 4 1 0\nv 2.5 1 0\nv 1 1 0\n"
                           "v 1 3 0\nv 0 3 0\nf 1 2 3 4 5 6 7 8 9\n")
                           .value();
  EXPECT_NEAR(Area(comb), 9, 1e-12);
}

TEST(MeshFile, NamesWhatIsWrong) {
  using testing::HasSubstr;
  const std::string corners(kCorners);
  EXPECT_THAT(Refusal(ParseMesh(corners + "f 1 3 2\nf 1 2 4\nf 2 3 4")),
              HasSubstr("open: 3 edges"));
  EXPECT_THAT(Refusal(ParseMesh(corners + "f 1 2 3\nf 1 3 2")), HasSubstr("flat"));
  EXPECT_THAT(Refusal(ParseMesh(corners + "f 1 2 3\nf 1 3 2\nf 1 2 3")),
              HasSubstr("more than two"));
  EXPECT_THAT(Refusal(ParseMesh(corners + "f 1 2 9")), HasSubstr("vertex 9, but there are 4"));
  EXPECT_THAT(Refusal(ParseMesh(corners + "f 1 2 -5")), HasSubstr("line 5: \"-5\""));
  EXPECT_THAT(Refusal(ParseMesh(corners + "f 1 2")), HasSubstr("line 5: a face needs three"));
  EXPECT_THAT(Refusal(ParseMesh("v 0 nan 0")), HasSubstr("line 1: \"nan\" is not a finite"));
  EXPECT_THAT(Refusal(ParseMesh("solid\nfacet\nouter loop\nvertex 0 0 0\n")),
              HasSubstr("cut short"));
  EXPECT_THAT(Refusal(ParseMesh(std::string(80, '\0') + "\xFF\xFF\xFF\x7F")),
              HasSubstr("cut short"));
  Surface apart = BoxSurface({1, 1, 1});
  for (Vec3d& vertex : apart.vertices) vertex.x() += 1.2;
  EXPECT_THAT(Refusal(Hollowed(BoxSurface({2, 2, 2}), apart)), HasSubstr("overlapping"));
}

double VolumeOfFile(std::string_view bytes) {
  absl::StatusOr<Surface> surface = ParseMesh(bytes);
  if (surface.ok()) surface = CloseSurface(*surface);
  EXPECT_TRUE(surface.ok()) << surface.status();
  return surface.ok() ? Volume(*surface) : 0;
}

TEST(MeshFile, ReadsObjThatAssimpAloneWouldMisread) {
  const std::string corners(kCorners), faces = "f 1 3 2\nf 1 2 4\nf 2 3 4\nf 1 4 3\n";
  const std::string plain = corners + faces;
  for (const std::string& text : {
           "  v 0 0 0\n\tv .1e1 0 0\nv 0 1. 0 2\nv 0 0 1 1 1 1 1\n" + faces,
           faces + corners,
           "mtllib /dev/zero\nusemtl red\nvt 1\ncstype bezier\npart 7\n" + plain,
           // Surveyors' coordinates, after a vertex that no face uses.
           std::string("v 0 0 0\nv 500000.1 5400000.1 0\nv 500001.1 5400000.1 0\n"
                       "v 500000.1 5400001.1 0\nv 500000.1 5400000.1 1\n"
                       "f 2 4 3\nf 2 3 5\nf 3 4 5\nf 2 5 4\n"),
       }) {
    EXPECT_NEAR(VolumeOfFile(text), 1.0 / 6, 1e-7) << text;
  }
}

TEST(MeshFile, ReadsTextStlInCapitalsWithoutNormalsAndKeepsItsPlace) {
  const Surface box = BoxSurface({0.1, 0.2, 0.3});
  std::string text;
  for (size_t triangle = 0; triangle < box.triangles.size(); ++triangle) {
    text += "FACET NORMAL -1.#IND -1.#IND -1.#IND\nOUTER LOOP\n";
    for (int corner = 0; corner < 3; ++corner) {
      const Vec3d point = box.corner(triangle, corner) + Vec3d(1e6, 0, 0);
      text += fmt::format("VERTEX {} {} {}\n", point.x(), point.y(), point.z());
    }
    text += "ENDLOOP\nENDFACET\n";
  }
  EXPECT_NEAR(VolumeOfFile(text), 0.006, 1e-8);
  const Surface read = ParseMesh(text).value();
  for (const Vec3d& vertex : read.vertices) EXPECT_NEAR(std::abs(vertex.x() - 1e6), 0.05, 1e-7);
}

constexpr std::string_view kPly =
    "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\n"
    "property float z\nelement face 4\nproperty list uchar int vertex_indices\nend_header\n"
    "0 0 0\n1 0 0\n0 1 0\n0 0 1\n3 0 2 1\n3 0 1 3\n3 0 3 2\n3 1 2 3\n";

std::string PlyWith(std::string_view old_part, std::string_view new_part) {
  return std::string(kPly).replace(kPly.find(old_part), old_part.size(), new_part);
}

TEST(MeshFile, ReadsTextPlyAsPeopleSaveIt) {
  for (const std::string& text : {
           std::string(kPly),
           PlyWith("ply\n", "\xEF\xBB\xBF\nPLY\r\ncomment made by hand\r"),
           PlyWith("property float y", "comment 2 more\nobj_info 3\nproperty\tfloat64  y"),
           PlyWith("1 0 0\n", "\n\n  1,0 .0 +0 \n\n"),
           PlyWith("3 1 2 3\n", "3.0 1.0 2.0 3.0"),
           PlyWith("vertex_indices", "vertex_index\nelement camera 9\nproperty float x"),
       }) {
    EXPECT_NEAR(VolumeOfFile(text), 1.0 / 6, 1e-7) << text;
  }
}

TEST(MeshFile, NamesWhatIsWrongWithAPly) {
  for (const auto& [text, cause] : std::initializer_list<std::pair<std::string, const char*>>{
           {std::string(kPly.substr(0, 60)), "cut short in its PLY header"},
           {PlyWith("float y", "half y"), "line 5: \"half\" is not a type"},
           {PlyWith("end_header", "end"), "no line \"end_header\""},
           {PlyWith("ascii", "utf8"), "line 2: \"utf8\" is not a format"},
           {PlyWith("property float z", "\x1B[1mproperty float z"),
            "line 6: the header has a control"},
           {PlyWith("float z", "float w"), "vertices have no z"},
           {PlyWith("vertex_indices", "corners"), "no list \"vertex_indices\""},
           {PlyWith("list uchar", "list float"), "line 8: a list's length needs a whole type"},
           {PlyWith("face 4", "face 0"), "cloud of points"},
           {PlyWith("face 4", "tristrips 4"), "triangle strips"},
           {PlyWith("face 4", "face 5"), "cut short after 4 of the 5 rows of \"face\""},
           {PlyWith("vertex 4", "vertex 4000000000"), "more than 1000000 triangles"},
           {PlyWith("1 0 0\n", "1 0\n"), "line 11: it has too few numbers"},
           {PlyWith("1 0 0\n", "1 0 0 0\n"), "line 11: it has more numbers"},
           {PlyWith("1 0 0\n", "1 nan 0\n"), "line 11: a number is not finite"},
           {PlyWith("3 1 2 3", "4000000000 1 2 3"), "line 17: it has too few numbers"},
           {PlyWith("3 1 2 3", "3 1 2.5 3"), "line 17: \"2.5\" is not a whole number"},
           {PlyWith("3 1 2 3", "3 1 2 4"), "vertex 4, but there are 4, numbered from 0"},
           {PlyWith("3 1 2 3", "3 1 2 -1"), "vertex -1, but there are 4"},
           {PlyWith("ascii", "binary_big_endian"), "binary PLY that is cut short"},
       }) {
    EXPECT_THAT(Refusal(ParseMesh(text)), testing::HasSubstr(cause)) << text;
  }
}

TEST(MeshFile, ShowsThePlaceOfAHoleWithoutRounding) {
  const std::string refusal =
      Refusal(ParseMesh("v 0.1 1 0.3\nv 0 2 0\nv 0 3 0\nv 0 2 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\n"));
  EXPECT_THAT(refusal, testing::ContainsRegex("near \\(0, [23], [01]\\)"));
}

TEST(MeshFile, NamesTheFormatsForAFileThatIsNone) {
  for (const std::string& bytes :
       {std::string(), std::string("OFF\n4 4 0\n"), std::string("{\"type\": \"mesh\"}"),
        std::string("{\\rtf1"), std::string("PK\3\4\0\0", 6), std::string(200, '\0')}) {
    EXPECT_THAT(Refusal(ParseMesh(bytes)), testing::HasSubstr("OBJ, STL, PLY, glTF or GLB"));
  }
}

}  // namespace
}  // namespace kinelab::sound
