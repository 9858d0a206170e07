// What a student is told of the time in which they had no stream.

#include <gmock/gmock.h>

#include "server/room/room_study.h"
#include "server/study/catalogue.h"
#include "tests/server/room/lesson/lesson_rig.h"

namespace kinelab {
namespace {

using testing::ElementsAre;

class Absence : public testing::Test {
 protected:
  Absence() {
    join.set_resume_key("sixteen bytes or more");
    join.set_role(v1::ROLE_DESKTOP);
    Return(/*keeps_scene=*/false);
    Read();
  }

  // A page that is loaded afresh has its key, and does not know where its last stream stood.
  void Return(bool keeps_scene) {
    join.set_last_sequence(keeps_scene ? client->read_count() : 0);
    client = rig.Connect(join).value();
  }

  // Returns the notices that come within a tenth of a second. The client acknowledges them.
  std::vector<v1::Notice> Read() {
    std::vector<v1::Notice> notices;
    for (int tick = 0; tick < 6; ++tick) {
      rig.TickAfter(kTickS);
      client->AskForNews();
      const v1::SessionResponse response = client->ReadAll();
      for (const v1::Event& event : response.events()) {
        if (event.has_notice()) notices.push_back(event.notice());
      }
    }
    return notices;
  }

  std::vector<std::string> ReadMessages() {
    std::vector<std::string> messages;
    for (const v1::Notice& notice : Read()) messages.push_back(notice.message());
    return messages;
  }

  void SendMessage(const std::string& text) {
    ASSERT_TRUE(rig.Instruct("send_message { text: '" + text + "' }").ok());
  }

  void StartStudy() {
    study::StudySetup setup{.id = "test", .plan_id = "tutorial"};
    ASSERT_TRUE(study::Catalogue::BuiltIn().Prepare("tutorial", &setup.sources).ok());
    rig.room.SetActivity(std::make_unique<RoomStudy>(rig.room, study::Study::Open(setup).value()));
    ASSERT_TRUE(RoomStudy::Of(rig.room)->Enrol({}).ok());
    ASSERT_EQ(Read().at(0).placement().bench_id(), study::kStationDisplayId);
  }

  void EndStudy() {
    RoomStudy::Of(rig.room)->Dismiss();
    rig.room.SetActivity(nullptr);
  }

  LessonRig rig{3};
  v1::Join join;
  SimulatedClient* client = nullptr;
};

TEST_F(Absence, MessagesArriveOnceAndInOrderHoweverTheStudentComesBack) {
  for (const bool keeps_scene : {true, false}) {
    SendMessage("read");
    EXPECT_THAT(ReadMessages(), ElementsAre("read"));
    SendMessage("lost on the way");
    client->AskForNews();
    client->Disconnect();
    SendMessage("sent to nobody");
    rig.TickAfter(60);
    Return(keeps_scene);
    EXPECT_THAT(ReadMessages(), ElementsAre("lost on the way", "sent to nobody")) << keeps_scene;
    client->Disconnect();
    Return(keeps_scene);
    EXPECT_THAT(ReadMessages(), ElementsAre());
  }
}

TEST_F(Absence, OfTooManyMessagesTheNewestArrive) {
  client->Disconnect();
  for (int number = 1; number <= 100; ++number) SendMessage(std::to_string(number));
  Return(/*keeps_scene=*/true);
  const std::vector<std::string> messages = ReadMessages();
  ASSERT_EQ(messages.size(), Handover::kMostKeptNotices);
  EXPECT_EQ(messages.back(), "100");
}

TEST_F(Absence, APlacementAndARequestToRecalibrateWaitToo) {
  client->Disconnect();
  const LessonRig::Guest& present = rig.Join(v1::ROLE_DESKTOP);
  ASSERT_TRUE(rig.Instruct("bench_id: 2 bring_to_bench {}").ok());
  ASSERT_TRUE(rig.Instruct("ask_for_recalibration {}").ok());
  rig.Wait(kTickS);
  Return(/*keeps_scene=*/true);
  const std::vector<v1::Notice> notices = Read();
  ASSERT_EQ(notices.size(), 2);
  const Transform& bench = rig.room.benches()[1].pose();
  EXPECT_EQ(FromMessage(present.notices.at(0).placement().position()),
            bench * lab::StandingPlace(0));
  EXPECT_EQ(FromMessage(notices[0].placement().position()), bench * lab::StandingPlace(1));
  EXPECT_TRUE(notices[1].has_recalibration());
}

TEST_F(Absence, SomeoneWhoMissesTheEndOfAStudyIsStillPlacedInTheLab) {
  for (const bool server_knows : {true, false}) {
    StartStudy();
    if (server_knows) client->Disconnect();
    EndStudy();
    if (!server_knows) client->AskForNews();
    Return(/*keeps_scene=*/true);
    const std::vector<v1::Notice> notices = Read();
    ASSERT_EQ(notices.size(), 1) << server_knows;
    EXPECT_EQ(notices[0].placement().bench_id(), 1);
  }
}

TEST_F(Absence, AfterAStudyAStudentIsWhereTheInstructorLastPutThem) {
  ASSERT_TRUE(rig.Instruct("bench_id: 3 bring_to_bench {}").ok());
  const std::string before = Read().at(0).SerializeAsString();
  StartStudy();
  EndStudy();
  EXPECT_EQ(Read().at(0).SerializeAsString(), before);

  StartStudy();
  ASSERT_TRUE(rig.Instruct("bench_id: 2 bring_to_bench {}").ok());
  EXPECT_THAT(Read(), ElementsAre()) << "they stay at their station for now";
  EndStudy();
  EXPECT_EQ(Read().at(0).placement().bench_id(), 2);

  StartStudy();
  ASSERT_TRUE(rig.Instruct("assign_group { group: 3 }").ok());
  EndStudy();
  EXPECT_EQ(Read().at(0).placement().bench_id(), 3) << "a new group goes before an old place";
}

}  // namespace
}  // namespace kinelab
