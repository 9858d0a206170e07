#include <algorithm>
#include <random>

#include "common/formats/clip.h"
#include "server/store/recording/archive.h"
#include "server/store/recording/downloads.h"
#include "server/store/recording/lesson_tap.h"
#include "server/store/recording/students.h"
#include "tests/server/room/lesson/lesson_rig.h"
#include "tests/server/store/files.h"
#include "tests/support/temp_folder.h"

namespace kinelab {
namespace {

constexpr int64_t kStartUnixS = 1'800'000'000;

struct PoseList final : BodySink {
  absl::Status Write(double time_s, const Avatar& body) override {
    times_s.push_back(time_s);
    heads.push_back(body.pose[kHead].position);
    return absl::OkStatus();
  }
  absl::Status Commit() override { return absl::OkStatus(); }

  std::vector<double> times_s;
  std::vector<Vec3> heads;
};

// What a player shows at that time.
RoomMirror PlayedTo(const RecordingReader& reader, double from_s, double to_s) {
  RoomMirror mirror(true);
  uint32_t next = 0;
  do {
    const v1::ReadRecordingResponse part = reader.Read(from_s, next).value();
    for (const std::string& bytes : part.frames()) {
      v1::SessionResponse frame;
      EXPECT_TRUE(frame.ParseFromString(bytes));
      if (frame.server_time_s() > reader.info().server_time_s() + to_s) return mirror;
      mirror.Apply(frame, frame.server_time_s());
    }
    next = part.next();
  } while (next != 0);
  return mirror;
}

// Mei works at a bench, and Omar walks along x at 0.1 m/s.
class RecordingTest : public testing::Test {
 protected:
  void Record(double duration_s) {
    ASSERT_OK(archive.Prepare());
    Rename(rig.Join(v1::ROLE_HEADSET, 1), "Mei");
    LessonRig::Guest& omar = rig.Join(v1::ROLE_HEADSET);
    Rename(omar, "Omar");
    ASSERT_OK(rig.Instruct("split_into_groups {}"));
    ASSERT_OK(rig.Instruct(R"(choose_experiment { experiment: "collisions" })"));
    rig.Wait(0.2);
    auto [made_id, writer] = archive.Create(kStartUnixS).value();
    id = made_id;
    LessonTap tap;
    for (double time_s = 0; time_s < duration_s; time_s += kRecordedFrameS) {
      omar.standing_at = Vec3(0.1 * time_s, 0, 0);
      rig.Wait(1.5 * kTickS);
      if (std::abs(time_s - 0.5) < 0.01) Rename(rig.guests[0], "Mei Lin");
      tap.Sample(*HostedRoom::Lock(rig.hosted), rig.now_s);
    }
    tap.Flush();
    for (const Block& block : tap.TakeBlocks()) ASSERT_OK(writer.Append(block));
  }

  void Rename(LessonRig::Guest& guest, const std::string& name) {
    v1::Command command;
    command.set_set_name(name);
    guest.client->SendCommand(command);
  }

  std::string FileBytes() const { return folder.Read(id + ".klrec"); }

  absl::StatusOr<int> DeleteNamed(const std::string& name, const std::string& room = "") {
    v1::DeleteStudentRequest who;
    who.set_name(name);
    who.set_room(room);
    return archive.DeleteStudent(who, archive.Ids());
  }

  TempFolder folder;
  RecordingArchive archive{folder.path(), 30};
  LessonRig rig{1};
  std::string id;
};

TEST_F(RecordingTest, PlaysBackWhatAnObserverSawFromAnyMoment) {
  const LessonRig::Guest& observer = rig.Join(v1::ROLE_OBSERVER);
  Record(5.6);
  const RecordingReader reader = archive.Open(id).value();
  EXPECT_NEAR(reader.info().duration_s(), 5.6, 0.05);
  for (const double from_s : {0.0, 5.2}) {
    const RoomMirror played = PlayedTo(reader, from_s, 99);
    EXPECT_TRUE(StateOf(played.scene().benches().at(1)) == StateOf(observer.bench(1)));
    EXPECT_EQ(played.scene().benches().at(1).row_count(), observer.bench(1).row_count());
    EXPECT_EQ(played.roster().at(2).name(), "Omar");
    EXPECT_EQ(played.Others(rig.now_s).size(), 2);
  }
  EXPECT_EQ(reader.Read(5.2, 0)->next(), 0);
  EXPECT_LT(reader.Read(5.2, 0)->frames_size(), 25);
}

TEST_F(RecordingTest, ExportsEachPoseAtItsTime) {
  Record(2);
  PoseList omar;
  ASSERT_OK(ExportMotion(archive.Open(id).value(), 2, omar));
  ASSERT_NEAR(omar.times_s.size(), 60, 1);
  for (size_t at = 0; at < omar.heads.size(); ++at) {
    EXPECT_NEAR(omar.heads[at].x(), 0.1 * omar.times_s[at], 0.005) << at;
  }
  Downloads downloads(archive);
  v1::ExportRecordingRequest request;
  request.set_recording_id(id);
  request.set_person_id(2);
  request.set_format(v1::MOTION_FORMAT_BVH);
  const Clip clip = ReadClip(folder.Write("a.bvh", downloads.Fetch(request, 0)->part())).value();
  EXPECT_LT((clip.poses.back()[kHead].position - omar.heads.back()).norm(), 0.01f);
  EXPECT_TRUE(std::filesystem::is_empty(folder / "unfinished"));
  request.set_person_id(9);
  EXPECT_THAT(downloads.Fetch(request, 0).status(), FailsWith("no motion of student 9"));
  request.set_recording_id("../" + folder.path().filename().string() + "/" + id);
  EXPECT_THAT(downloads.Fetch(request, 0).status(), FailsWith("there is no recording"));
}

TEST_F(RecordingTest, OpensUpToWhereverItIsCutOff) {
  Record(2);
  const std::string bytes = FileBytes();
  const RecordingReader whole = archive.Open(id).value();
  for (size_t index = 1; index < whole.blocks().size(); ++index) {
    const BlockPlace& torn = whole.blocks()[index];
    const uint32_t whole_ms = whole.blocks()[index - 1].time_ms;
    EXPECT_LE(torn.time_ms - whole_ms, 450);
    const size_t end = torn.offset + torn.packed_bytes;
    // After a power cut, the file can be longer than what was written to it.
    for (const std::string& cut : {bytes.substr(0, torn.offset - 5), bytes.substr(0, end - 1),
                                   bytes.substr(0, end - 9) + std::string(4096, '\0')}) {
      const RecordingReader reader = RecordingReader::FromBytes(cut).value();
      EXPECT_EQ(reader.info().duration_s(), whole_ms / 1000.0);
      EXPECT_EQ(reader.info().state(), v1::RECORDING_STATE_CUT_OFF);
      EXPECT_TRUE(reader.Read(99, 0).ok());
    }
  }
}

TEST_F(RecordingTest, NeverGivesAWrongPoseFromADamagedFile) {
  Record(1);
  const std::string bytes = FileBytes();
  PoseList truth;
  ASSERT_OK(ExportMotion(archive.Open(id).value(), 2, truth));
  std::mt19937 dice(8);
  int refused = 0;
  for (int round = 0; round < 200; ++round) {
    std::string damaged = bytes;
    damaged[dice() % bytes.size()] ^= 1 << dice() % 8;
    const absl::StatusOr<RecordingReader> reader = RecordingReader::FromBytes(damaged);
    PoseList read;
    refused += !reader.ok() || !ExportMotion(*reader, 2, read).ok();
    ASSERT_LE(read.heads.size(), truth.heads.size());
    EXPECT_TRUE(std::equal(read.heads.begin(), read.heads.end(), truth.heads.begin())) << round;
  }
  EXPECT_GT(refused, 50);
  EXPECT_THAT(RecordingReader::FromBytes(std::string(bytes).replace(8, 1, "\2")).status(),
              FailsWith("from a later release: its format is version 2"));
  EXPECT_THAT(RecordingReader::FromBytes("time_s,x").status(),
              FailsWith("not a Kinelab recording"));
}

TEST_F(RecordingTest, ADamagedHeaderHidesOnlyItsBlockAndNoDeletionDestroysTheRest) {
  Record(5.6);
  const std::string bytes = FileBytes();
  const RecordingReader whole = archive.Open(id).value();
  const BlockPlace& hit = whole.blocks()[whole.blocks().size() / 2];
  for (const int from_end : {9, 6, 4}) {  // In its kind, its time and its length.
    std::string damaged = bytes;
    damaged[hit.offset - from_end] ^= 0x10;
    folder.Write(id + ".klrec", damaged);
    const RecordingReader reader = archive.Open(id).value();
    EXPECT_EQ(reader.info().duration_s(), whole.info().duration_s()) << from_end;
    EXPECT_EQ(reader.Read(5.2, 0)->frames_size(), whole.Read(5.2, 0)->frames_size());
    PoseList poses;
    EXPECT_THAT(ExportMotion(reader, 2, poses), FailsWith("damaged at"));
    EXPECT_THAT(DeleteNamed("Nobody").status(), FailsWith("damaged at"));
    EXPECT_TRUE(FileBytes() == damaged);
  }
}

TEST_F(RecordingTest, AStartDropsARecordingThatHadOnlyItsHeader) {
  Record(0.1);
  folder.Write("begun.klrec", FileBytes().substr(0, kRecordingHeaderBytes));
  ASSERT_OK(archive.Prepare());
  EXPECT_THAT(archive.Ids(), testing::ElementsAre(id));
}

TEST_F(RecordingTest, AnExportLeavesTheDisksReserveAlone) {
  Record(0.1);
  v1::ExportRecordingRequest request;
  request.set_recording_id(id);
  request.set_person_id(2);
  EXPECT_THAT(Downloads(archive, uint64_t{1} << 60).Fetch(request, 0).status(),
              FailsWith("too full"));
}

TEST_F(RecordingTest, ErasesOneStudentByAnyOfTheirNamesAndLeavesTheRest) {
  Record(5.2);
  PoseList before;
  ASSERT_OK(ExportMotion(archive.Open(id).value(), 2, before));
  EXPECT_THAT(archive.Describe(id).students(0).names(), testing::ElementsAre("Mei", "Mei Lin"));
  EXPECT_EQ(DeleteNamed("Mei", "another room").value(), 0);
  EXPECT_EQ(DeleteNamed("mei lin ").value(), 1);

  const RecordingReader reader = archive.Open(id).value();
  ASSERT_EQ(archive.Describe(id).students_size(), 1);
  for (const BlockPlace& place : reader.blocks()) {
    EXPECT_EQ(reader.Load(place)->message.find("Mei"), std::string::npos);
    if (place.kind != BlockKind::kKey && place.kind != BlockKind::kFrames) continue;
    const v1::ReadRecordingResponse frames = reader.LoadFrames(place).value();
    for (const std::string& bytes : frames.frames()) {
      v1::SessionResponse frame;
      ASSERT_TRUE(frame.ParseFromString(bytes));
      for (const std::string& packed : frame.avatars()) {
        EXPECT_EQ(UnpackAvatar(packed, 0)->stamp.person_id, 2);
      }
    }
  }
  PoseList after;
  ASSERT_OK(ExportMotion(reader, 2, after));
  EXPECT_TRUE(after.heads == before.heads);

  folder.Write("broken.klrec", "KINELREC");
  EXPECT_THAT(DeleteNamed("Omar").status(), FailsWith("may still be in recording broken"));
  EXPECT_EQ(archive.Describe(id).students_size(), 0);
}

TEST_F(RecordingTest, ExpiresAfterItsDaysEvenIfALaterReleaseWroteIt) {
  Record(0.1);
  folder.Write("later.klrec", FileBytes().replace(8, 1, "\2"));
  const int64_t expiry_unix_s = kStartUnixS + 30 * 24 * 3600;
  EXPECT_EQ(archive.Describe(id).expires_unix_s(), expiry_unix_s);
  EXPECT_EQ(archive.Describe("later").state(), v1::RECORDING_STATE_UNREADABLE);
  EXPECT_EQ(archive.DeleteExpired(expiry_unix_s - 1).value(), 0);
  EXPECT_EQ(archive.DeleteExpired(expiry_unix_s).value(), 2);
  EXPECT_TRUE(archive.List().empty());
}

TEST(RecordingSignTest, EveryoneWhoIsThereOrComesIsTold) {
  LessonRig rig(2);
  const LessonRig::Guest& early = rig.Join(v1::ROLE_HEADSET);
  rig.Wait(0.1);
  EXPECT_TRUE(early.bench(2).Find("recording")->hidden());
  rig.room.ShowRecording(true);
  const LessonRig::Guest& late = rig.Join(v1::ROLE_DESKTOP);
  ASSERT_OK(rig.Instruct(R"(choose_experiment { experiment: "collisions" })"));
  rig.Wait(0.1);
  for (const LessonRig::Guest* guest : {&early, &late}) {
    ASSERT_EQ(guest->notices.size(), 1);
    EXPECT_THAT(guest->notices[0].message(), testing::HasSubstr("being recorded"));
    EXPECT_FALSE(guest->bench(2).Find("recording")->hidden());
  }
  rig.room.ShowRecording(false);
  rig.Wait(0.1);
  EXPECT_TRUE(late.bench(1).Find("recording")->hidden());
}

}  // namespace
}  // namespace kinelab
