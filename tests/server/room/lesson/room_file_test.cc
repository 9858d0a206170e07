#include "server/room/room_file.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/support/temp_folder.h"

namespace kinelab {
namespace {

absl::StatusOr<RoomFile> ReadRoomText(std::string_view text) {
  const TempFolder folder;
  return ReadRoomFile(folder.Write("room.toml", text));
}

TEST(RoomFileTest, TheExampleSetsUpItsBenches) {
  const absl::StatusOr<RoomFile> room = ReadRoomFile(KINELAB_SOURCE_DIR "/docs/examples/room.toml");
  ASSERT_TRUE(room.ok()) << room.status();
  EXPECT_EQ(room->name, "physics");
  EXPECT_EQ(room->code, "MOMENTUM");
  ASSERT_EQ(room->benches.size(), 5);
  EXPECT_EQ(room->benches[3].group, 4);
  EXPECT_EQ(room->benches[3].settings[1], 2.5);
  const lab::BenchSetup& last = room->benches[4];
  EXPECT_EQ(last.experiment->id(), "collisions");
  EXPECT_TRUE(last.locked && last.group == 0 && last.title == "Demonstration");
  EXPECT_EQ(last.material, lab::Material::kGlass);
  EXPECT_EQ(last.position, Vec3(0, 0, -7.5f));
}

TEST(RoomFileTest, AFileFromNotepadReadsLikeACleanOne) {
  std::string utf16 = "\xff\xfe";
  for (const char letter : std::string("name = 'a'\r\ncode = 1234\r\n")) (utf16 += letter) += '\0';
  for (const std::string& text :
       {utf16, std::string("\xef\xbb\xbfname = 'a'\r# caf\xe9\rcode = '1234'")}) {
    const absl::StatusOr<RoomFile> room = ReadRoomText(text);
    ASSERT_TRUE(room.ok()) << room.status();
    EXPECT_EQ(room->code, "1234");
    EXPECT_EQ(room->benches.size(), lab::kDefaultBenchCount);
  }
}

TEST(RoomFileTest, AMistakeIsNamedWithItsLine) {
  for (const auto& [ending, answer] : std::vector<std::pair<std::string, std::string>>{
           {"[[bench]]\n[bench.parameters]\nmass_a = 0",
            "line 4: mass_a is 0, but must be from 0.1 to 10 kg"},
           {"[[bench]]\nparameters.mass_a = nan", "line 3: mass_a is nan"},
           {"[[bench]]\nparameters.mass_a = '2'", "line 3: mass_a must be a number"},
           {"[[bench]]\nparameters.mass_a = true", "line 3: mass_a must be a number"},
           {"[[bench]]\nparameters.mass_a = 1,5", "line 3: "},
           {"[[bench]]\n\nparameters.mass_1 = 1",
            "line 4: \"mass_1\" means nothing here; there are mass_a"},
           {"[[bench]]\nexperiment = 'sprung'", "line 3: there is no experiment \"sprung\""},
           {"[[bench]]\nmaterial = 'cheese'", "line 3: there is no material"},
           {"[[bench]]\nlocked = 'yes'", "line 3: locked must be true or false"},
           {"[[bench]]\ncount = 20\n[[bench]]\ncount = 13",
            "line 5: a room has at most 32 benches"},
           {"[[bench]]\ncount = 2\nx = 0\nz = 0", "line 4: bench 2 stands within 2.5 m of bench 1"},
           {"[bench]", "line 2: start each bench with [[bench]]"},
           {"version = 2\nnovelty = 1", "line 2: this Kinelab reads room files up to version 1"},
           {"code = 'a b'", "line 2: "},
           {"[[bench]]\ntitle = '\xca\xb5\xd1\xe9'", "line 3: this is not Unicode"},
           {std::string(70'000, '#'), "larger than 65536 bytes"}}) {
    EXPECT_THAT(ReadRoomText("name = 'a'\n" + ending).status().ToString(),
                testing::HasSubstr(answer));
  }
  EXPECT_THAT(ReadRoomText("").status().ToString(),
              testing::HasSubstr("line 1: the room needs a name"));
}

}  // namespace
}  // namespace kinelab
