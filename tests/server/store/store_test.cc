#include "server/store/store.h"

#include <random>

#include "server/lab/run_csv.h"
#include "server/store/database.h"
#include "server/store/schema.h"
#include "tests/server/room/lesson/lesson_rig.h"
#include "tests/server/store/files.h"
#include "tests/support/standing.h"
#include "tests/support/temp_folder.h"

namespace kinelab {
namespace {

using testing::ElementsAre;

class StoreTest : public testing::Test {
 protected:
  void Reopen() {
    store.reset();
    store = Store::Open(folder.path()).value();
  }

  std::unique_ptr<Database> CloseAndOpenRaw() {
    store.reset();
    return Database::Open(folder / "kinelab.db").value();
  }

  void ExpectRefusedAndUntouched(const std::string& words) {
    const std::string before = folder.Read("kinelab.db");
    EXPECT_THAT(Store::Open(folder.path()).status(), FailsWith(words));
    EXPECT_TRUE(folder.Read("kinelab.db") == before);
  }

  TempFolder folder;
  std::unique_ptr<Store> store = Store::Open(folder.path()).value();
};

TEST_F(StoreTest, KeepsItsTokenWhereOnlyItsOwnerReads) {
  const std::string token = store->InstructorToken().value();
  for (const char* name : {"kinelab.db", "kinelab.db-wal"}) {
    EXPECT_EQ(static_cast<int>(std::filesystem::status(folder / name).permissions()), 0600);
  }
  Reopen();
  EXPECT_EQ(store->InstructorToken().value(), token);
}

TEST_F(StoreTest, RefusesASecondServer) {
  EXPECT_THAT(Store::Open(folder.path()).status(), FailsWith("another server is using"));
}

TEST_F(StoreTest, RefusesANewerSchema) {
  ASSERT_OK(CloseAndOpenRaw()->RunScript("PRAGMA user_version = 99"));
  ExpectRefusedAndUntouched("is from a later release: its schema is version 99");
}

TEST_F(StoreTest, RefusesAnotherProgramsDatabase) {
  ASSERT_OK(CloseAndOpenRaw()->RunScript("PRAGMA application_id = 7"));
  ExpectRefusedAndUntouched("is not Kinelab's database");
}

TEST_F(StoreTest, RefusesDamagedFiles) {
  store.reset();
  const std::string whole = folder.Read("kinelab.db");
  for (const std::string& bytes : {std::string(5000, 'x'), whole.substr(0, whole.size() / 2),
                                   std::string(whole).replace(8192, 4096, 4096, '\xff')}) {
    folder.Write("kinelab.db", bytes);
    ExpectRefusedAndUntouched("kinelab.db is damaged");
  }
}

TEST_F(StoreTest, MigratesAllTheWayOrNotAtAll) {
  ASSERT_OK(store->Append({{"kind", "key", "kept"}}));
  const auto database = CloseAndOpenRaw();
  std::vector<const char*> scripts(SchemaMigrations().begin(), SchemaMigrations().end());
  const int64_t today = std::ssize(scripts);
  scripts.push_back("ALTER TABLE records ADD COLUMN length INTEGER");
  scripts.push_back("UPDATE records SET no_such_column = 1");
  EXPECT_THAT(Migrate(*database, scripts), FailsWith("no_such_column"));
  EXPECT_EQ(database->Integer("PRAGMA user_version").value(), today);

  scripts.back() = "UPDATE records SET length = length(bytes)";
  ASSERT_OK(Migrate(*database, scripts));
  ASSERT_OK(Migrate(*database, scripts));
  EXPECT_EQ(database->Integer("PRAGMA user_version").value(), today + 2);
  EXPECT_EQ(database->Integer("SELECT length FROM records").value(), 4);
}

// A room whose first bench is of glass with a wooden table, and whose second has no materials.
StoredRoom RoomWithMaterials() {
  const auto collisions = lab::FindExperiment("collisions").value();
  StoredRoom room{"lab", "CODE"};
  room.benches.resize(2, {{collisions, lab::InitialSettings(collisions->parameters())}});
  room.benches[0].setup.material = lab::Material::kGlass;
  room.benches[0].node_materials = {{"table", lab::Material::kWood}};
  return room;
}

TEST_F(StoreTest, KeepsMaterialsApartFromParametersUntilTheirRoomCloses) {
  StoredRoom room = RoomWithMaterials();
  ASSERT_OK(store->Save({.rooms = {room}}));
  Reopen();
  EXPECT_TRUE(store->LoadRooms()->at(0) == room);
  room.benches[0].node_materials = {{"ball_1", lab::Material::kStone}};
  ASSERT_OK(store->Save({.rooms = {room}}));
  EXPECT_TRUE(store->LoadRooms()->at(0) == room);
  EXPECT_EQ(CloseAndOpenRaw()->Integer("SELECT count(*) FROM bench_parameters").value(),
            2 * room.benches[0].setup.experiment->parameters().size());

  Reopen();
  ASSERT_OK(store->Save({.closed_rooms = {"lab"}}));
  EXPECT_EQ(CloseAndOpenRaw()->Integer("SELECT count(*) FROM node_materials").value(), 0);
}

TEST_F(StoreTest, RefusesAMaterialThatDoesNotExist) {
  for (const char* damage :
       {"UPDATE benches SET material = 257", "UPDATE node_materials SET material = -1"}) {
    ASSERT_OK(store->Save({.rooms = {RoomWithMaterials()}}));
    ASSERT_OK(CloseAndOpenRaw()->RunScript(damage));
    Reopen();
    EXPECT_THAT(store->LoadRooms().status(), FailsWith("bench 1: there is no material"));
  }
}

TEST_F(StoreTest, ListsRecordsInOrderAndAppendsAllOrNone) {
  const std::string binary("\0\xff", 2);
  ASSERT_OK(store->Append({{"study", "b", binary}, {"study", "a'; --", ""}, {"study", "b", "2"}}));
  EXPECT_THAT(store->Append({{"study", "b", "3"}, {"study", "b", std::string(17 << 20, 'x')}}),
              FailsWith("at most"));
  Reopen();
  EXPECT_THAT(store->Keys("study").value(), ElementsAre("b", "a'; --"));
  EXPECT_THAT(store->List("study", "b").value(), ElementsAre(binary, "2"));
  EXPECT_THAT(store->List("other", "b").value(), ElementsAre());
}

TEST_F(StoreTest, LeavesNoTraceOfErasedRecords) {
  std::vector<Record> records;
  for (int index = 0; index < 300; ++index) {
    records.push_back({"study", "one", "a private answer", " Mei ", "lab"});
    records.push_back({"study", "one", "an answer that stays", "Mei", "other"});
    records.push_back({"study", "two", "a whole study"});
  }
  ASSERT_OK(store->Append(records));
  ASSERT_TRUE(AnyFileHolds(folder.path(), "a private answer"));
  EXPECT_EQ(store->DeleteRecordsAbout("", "").value(), 0);
  EXPECT_EQ(store->DeleteRecordsAbout("MEI", "lab").value(), 300);
  ASSERT_OK(store->Erase("study", "two"));
  EXPECT_FALSE(AnyFileHolds(folder.path(), "a private answer"));
  EXPECT_FALSE(AnyFileHolds(folder.path(), "a whole study"));
  EXPECT_EQ(store->List("study", "one")->size(), 300);
}

std::string WholeCsv(const lab::Timeline& run) {
  std::string csv;
  uint64_t row = 0;
  do {
    const lab::CsvPart part = lab::ExportPart(run, row).value();
    csv += part.text;
    row = part.next_row;
  } while (row != 0);
  return csv;
}

TEST_F(StoreTest, ARunSavedBitByBitExportsAsItDoesFromMemory) {
  const auto collisions = lab::FindExperiment("collisions").value();
  std::array benches = {
      lab::Bench(1, {collisions, lab::InitialSettings(collisions->parameters())})};
  lab::Bench& bench = benches[0];
  std::mt19937 dice(8);
  RunMarks marks;
  double now_s = 0;
  for (int step = 0; step < 60; ++step) {
    bench.SetPaused(false);
    bench.Step(now_s += 0.4);
    if (dice() % 4 == 0) bench.MoveTime(bench.run().now().time_s - 0.1 * (dice() % 9));
    const std::array<lab::Change, 1> heavier = {{{"mass_1", 1.0 + dice() % 3}}};
    if (dice() % 2 == 0) ASSERT_OK(bench.SetParameters(heavier));
    if (step == 40) bench.Reset();
    if (dice() % 2 == 0 && step != 59) continue;
    StoreChanges changes;
    marks = CaptureRuns("lab", benches, marks, changes.runs);
    ASSERT_OK(store->Save(changes));
  }
  Reopen();
  ASSERT_EQ(store->ListRuns("lab")->size(), 2);
  ASSERT_GT(bench.runs().front().timeline.branch(), 0);
  for (const lab::NumberedRun& run : bench.runs()) {
    const lab::Timeline stored = store->LoadRun("lab", 1, run.number).value();
    EXPECT_EQ(stored.piece_count(), run.timeline.piece_count());
    EXPECT_TRUE(WholeCsv(stored) == WholeCsv(run.timeline)) << run.number;
  }
  ASSERT_OK(CloseAndOpenRaw()->RunScript("UPDATE run_events SET state = substr(state, 9)"));
  Reopen();
  EXPECT_THAT(store->LoadRun("lab", 1, 1).status(), FailsWith("damaged (run 1 of bench 1)"));
}

TEST_F(StoreTest, ARunOfAnyExperimentExportsAsItDoesFromMemory) {
  for (const auto& experiment : lab::BuiltInExperiments()) {
    std::array benches = {
        lab::Bench(1, {experiment, lab::InitialSettings(experiment->parameters())})};
    benches[0].LetAllGo();
    for (int step = 0; step < 45; ++step) benches[0].Step(step / 30.0);
    StoreChanges changes;
    CaptureRuns(experiment->id(), benches, {}, changes.runs);
    ASSERT_OK(store->Save(changes));
    EXPECT_TRUE(WholeCsv(store->LoadRun(experiment->id(), 1, 1).value()) ==
                WholeCsv(benches[0].run()))
        << experiment->id();
  }
}

v1::Join JoinWithKey(const std::string& name, const std::string& key) {
  v1::Join join;
  join.set_name(name);
  join.set_resume_key("sixteen bytes or more: " + key);
  return join;
}

TEST_F(StoreTest, AnEstimatedSizeIsNotStartedAfresh) {
  LessonRig before(1);
  SimulatedClient& client = **before.Connect(JoinWithKey("Mei", "a"));
  const auto stand = [](LessonRig& rig, SimulatedClient& who, float lower_m) {
    for (int frame = 0; frame < 90; ++frame) {
      rig.now_s = frame / 72.0;
      who.SendFrame(StandingFrame(rig.now_s, Vec3(0, -lower_m, 0)));
    }
    return who.member()->body.avatar.size.eye_height_m;
  };
  const float standing_m = stand(before, client, -0.15f);
  ASSERT_GT(standing_m, 1.7f);
  StoredRoom stored{"lab", "CODE"};
  CaptureRoom(before.room, 0, stored);
  ASSERT_OK(store->Save({.rooms = {stored}}));
  ASSERT_TRUE(store->LoadRooms()->at(0) == stored);

  LessonRig after(1);
  RestoreRoom(stored, 0, 0, after.room);
  SimulatedClient& crouching = **after.Connect(JoinWithKey("Mei", "a"));
  EXPECT_NEAR(stand(after, crouching, 0.4f), standing_m, 0.01f);
}

TEST(KeptRoomTest, TellsAPersonOfTheirRowOnceItIsSavedOrAfterASecond) {
  LessonRig rig(1);
  int changes = 0;
  rig.hosted.SetRosterObserver([&] { ++changes; });
  SimulatedClient& client = **rig.Connect(JoinWithKey("Mei", "a"));
  const auto news = [&] {
    client.AskForNews();
    return client.ReadAll();
  };
  EXPECT_GT(changes, 0);
  rig.hosted.NoteRosterSaved(rig.room.roster_revision() - 1);
  EXPECT_TRUE(news().events().empty());
  EXPECT_EQ(client.read_count(), 0) << "nothing comes before the welcome";
  rig.hosted.NoteRosterSaved(rig.room.roster_revision());
  EXPECT_TRUE(news().events().at(0).has_welcome());

  v1::Command command;
  command.mutable_set_size()->set_eye_height_m(1.5f);
  client.SendCommand(command);
  rig.Wait(0.9);
  EXPECT_TRUE(news().events().empty());
  rig.Wait(0.2);
  EXPECT_FALSE(news().events().empty());
  rig.hosted.SetRosterObserver(nullptr);
}

TEST(KeptRoomTest, GivesNoIdTwiceDuringARecording) {
  LessonRig rig(1);
  rig.room.ShowRecording(true);
  v1::Join join;
  join.set_previous_person_id(2);
  (*rig.Connect(join))->Disconnect();
  EXPECT_EQ((*rig.Connect(join))->member()->id(), 1);
  EXPECT_EQ((*rig.Connect({}))->member()->id(), 3);
  rig.room.ShowRecording(false);
  EXPECT_EQ((*rig.Connect(join))->member()->id(), 2);
}

TEST(KeptRoomTest, ANameOfSpacesIsNoName) {
  LessonRig rig(1);
  EXPECT_EQ((*rig.Connect(JoinWithKey(" \u3000", "a")))->member()->row.name(), "Student 1");
}

TEST(KeptRoomTest, KeepsOutARemovedKeyAndNameForAWhile) {
  LessonRig rig(1);
  ASSERT_TRUE(rig.Connect(JoinWithKey("Mei", "a")).ok());
  ASSERT_TRUE(rig.Connect(JoinWithKey("Mei", "namesake")).ok());
  ASSERT_OK(rig.Instruct("remove_person { person_id: 1 }"));
  EXPECT_THAT(rig.Connect(JoinWithKey("Other", "a")).status(), FailsWith("removed you"));
  EXPECT_THAT(rig.Connect(JoinWithKey(" mei", "b")).status(), FailsWith("removed you"));
  EXPECT_TRUE(rig.Connect(JoinWithKey("Mei", "namesake")).ok());
  rig.TickAfter(kBanS + 1);
  EXPECT_TRUE(rig.Connect(JoinWithKey("Mei", "a")).ok());
}

}  // namespace
}  // namespace kinelab
