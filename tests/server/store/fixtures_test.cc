// What earlier releases stored. Never change or remove a fixture, or what is expected of it.

#include <sstream>

#include "server/store/database.h"
#include "server/store/recording/students.h"
#include "server/store/store.h"
#include "tests/server/store/files.h"
#include "tests/support/temp_folder.h"

namespace kinelab {
namespace {

// Two simulated students at two benches, and a third who was removed. Then the server was killed.
class Version1Test : public testing::Test {
 protected:
  Version1Test() {
    std::filesystem::copy(KINELAB_SOURCE_DIR "/tests/server/store/fixtures/v1", folder.path(),
                          std::filesystem::copy_options::recursive);
  }

  // Gives both benches of "physics" materials, in the rows that schema version 1 has for them.
  std::unique_ptr<Database> AddMaterials() {
    std::unique_ptr<Database> database = Database::Open(folder / "kinelab.db").value();
    EXPECT_EQ(database->Integer("PRAGMA user_version").value(), 1);
    EXPECT_EQ(database->RunScript("INSERT INTO bench_parameters VALUES "
                                  "('physics', 1, '@material:table', 5), "
                                  "('physics', 2, '@material', 6), "
                                  "('physics', 2, '@material:ball_1', 3), "
                                  "('physics', 2, '@material:ball_2', 1)"),
              absl::OkStatus());
    return database;
  }

  void ExpectTheAddedMaterials() {
    using enum lab::Material;
    using testing::Pair;
    const std::vector<StoredRoom> rooms = Store::Open(folder.path()).value()->LoadRooms().value();
    const std::vector<StoredBench>& benches = rooms.at(0).benches;
    EXPECT_EQ(benches.at(0).setup.material, kNone);
    EXPECT_THAT(benches.at(0).node_materials, testing::ElementsAre(Pair("table", kStone)));
    EXPECT_EQ(benches.at(1).setup.material, kGlass);
    EXPECT_THAT(benches.at(1).node_materials,
                testing::ElementsAre(Pair("ball_1", kWood), Pair("ball_2", kSteel)));
    // The bench with the same number in the other room has none.
    EXPECT_EQ(rooms.at(1).benches.at(1).setup.material, kNone);
    EXPECT_THAT(rooms.at(1).benches.at(1).node_materials, testing::IsEmpty());
  }

  TempFolder folder;
};

TEST_F(Version1Test, MaterialsMoveOutOfTheParameters) {
  constexpr const char* kCount = "SELECT count(*) FROM bench_parameters";
  const int64_t rows_before = AddMaterials()->Integer(kCount).value();
  ExpectTheAddedMaterials();
  EXPECT_EQ(Database::Open(folder / "kinelab.db").value()->Integer(kCount).value(),
            rows_before - 4);
  ExpectTheAddedMaterials();  // The second start has nothing to migrate.
}

TEST_F(Version1Test, AMigrationThatFailsAtItsLastStepChangesNothing) {
  ASSERT_OK(
      AddMaterials()->RunScript("CREATE TRIGGER fault BEFORE DELETE ON bench_parameters "
                                "BEGIN SELECT RAISE(FAIL, 'the last step failed'); END"));
  const std::string before = folder.Read("kinelab.db");
  EXPECT_THAT(Store::Open(folder.path()).status(), FailsWith("the last step failed"));
  EXPECT_TRUE(folder.Read("kinelab.db") == before);

  ASSERT_OK(Database::Open(folder / "kinelab.db").value()->RunScript("DROP TRIGGER fault"));
  ExpectTheAddedMaterials();
}

TEST_F(Version1Test, TheStoreOpensWhole) {
  const std::unique_ptr<Store> store = Store::Open(folder.path()).value();
  EXPECT_EQ(store->InstructorToken().value(), "the-instructor-token");
  EXPECT_THAT(store->List("example", "one").value(),
              testing::ElementsAre(std::string("\0\xff", 2)));
  const std::vector<StoredRoom> rooms = store->LoadRooms().value();
  ASSERT_EQ(rooms.size(), 2);
  EXPECT_EQ(rooms[1].name + rooms[1].code, "化学FOX7");
  EXPECT_FALSE(rooms[1].from_flags);
  EXPECT_EQ(rooms[1].benches.size(), 8);

  const StoredRoom& physics = rooms[0];
  EXPECT_EQ(physics.code, "OWL42");
  ASSERT_EQ(physics.benches.size(), 2);
  EXPECT_TRUE(physics.benches[0].paused);
  const std::array setups = {physics.benches[0].setup, physics.benches[1].setup};
  EXPECT_EQ(DescribeBenches(setups),
            "spring at -2.5 0 -2.5 0 group 1 locked false mass_a=2.5 title \n"
            "collisions at 2.5 0 -2.5 0 group 2 locked true title 演示\n");
  ASSERT_EQ(physics.people.size(), 2);
  const StoredPerson& second = physics.people[1];
  EXPECT_EQ(second.resume_key, "bd45cd060861181d91993985724ed228");
  EXPECT_EQ(second.row.name(), "Student 2");
  EXPECT_EQ(second.row.group(), 2);
  EXPECT_EQ(second.row.size_source(), v1::SIZE_SOURCE_GIVEN);
  EXPECT_EQ(second.row.size().eye_height_m(), 1.63396871f);
  EXPECT_EQ(second.row.size().wrist_span_m(), 1.38873076f);
  EXPECT_EQ(physics.removals.at(0).name, "Student 3");

  EXPECT_EQ(store->ListRuns("physics")->size(), 2);
  const lab::State spring = store->LoadRun("physics", 1, 1)->At(3.88);
  EXPECT_NEAR(spring.bodies[0].position.x(), -0.0509037995, 1e-9);
  EXPECT_NEAR(spring.ledger.work_j[physics::kHand], 0.3425880175, 1e-9);
  const lab::State collisions = store->LoadRun("physics", 2, 1)->At(9.72);
  EXPECT_NEAR(collisions.bodies[1].velocity.x(), 0.2947817296, 1e-9);
}

TEST_F(Version1Test, TheRecordingOpensWhole) {
  const RecordingReader reader = RecordingReader::Open(folder / "recordings/lesson.klrec").value();
  EXPECT_EQ(reader.info().room(), "physics");
  EXPECT_EQ(reader.info().started_unix_s(), 1797823758);
  EXPECT_EQ(reader.info().duration_s(), 5.625);
  EXPECT_EQ(reader.info().state(), v1::RECORDING_STATE_STOPPED);
  EXPECT_THAT(StudentsNamed(reader.info(), "Student 2"), testing::ElementsAre(2));
  EXPECT_GT(reader.Read(5.5, 0)->frames_size(), 1);

  ASSERT_OK(ExportMotion(reader, 2, *CreateBodySink(folder / "body.csv").value()));
  std::istringstream csv(folder.Read("body.csv"));
  std::vector<std::string> rows;
  for (std::string row; std::getline(csv, row);) rows.push_back(row);
  ASSERT_EQ(rows.size(), 169);
  EXPECT_THAT(rows[1], testing::StartsWith("0,2.967,0.804,-1.738,"));
  EXPECT_THAT(rows.back(), testing::StartsWith("5.614,2.501,0.905,-0.956,"));
}

}  // namespace
}  // namespace kinelab
