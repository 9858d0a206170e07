#include "server/room/room.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "common/status.h"
#include "tests/support/simulated_server.h"
#include "tests/support/standing.h"

namespace kinelab {
namespace {

using testing::HasSubstr;

v1::Join JoinOf(const std::string& name) {
  v1::Join join;
  join.set_name(name);
  join.set_resume_key("the resume key of " + name);
  return join;
}

class RoomTest : public testing::Test {
 protected:
  SimulatedClient& Enter(const v1::Join& join) { return *server.Connect(join).value(); }

  v1::SessionResponse Read(SimulatedClient& client) {
    client.AskForNews();
    return client.ReadAll();
  }

  // Sends a frame, and returns what its answer says was wrong with it.
  v1::FrameFault FaultOf(SimulatedClient& client, const TrackingFrame& frame) {
    client.SendFrame(frame);
    answer = client.ReadAll().body();
    EXPECT_FALSE(answer.avatar().empty());
    return answer.fault();
  }

  v1::Event LastEvent(SimulatedClient& client) {
    const v1::SessionResponse response = Read(client);
    return response.events().empty() ? v1::Event() : *response.events().rbegin();
  }

  void Pass(double time_s) { server.TickAfter(time_s); }

  SimulatedServer server{{.name = "lab", .max_people = 3, .max_observers = 1}, /*start_s=*/100};
  Room& room = server.room;
  double& now_s = server.now_s;
  v1::OwnBody answer;
};

TEST_F(RoomTest, AFrameIsAnsweredWithTheBodyThatTheOthersSee) {
  SimulatedClient& ada = Enter(JoinOf("A"));
  SimulatedClient& other = Enter(JoinOf("B"));
  const TrackingFrame frame = StandingFrame(5, Vec3(2, 0, 1));
  ada.SendFrame(frame, 77);

  const v1::SessionResponse response = Read(ada);
  EXPECT_EQ(response.events(0).welcome().roster_size(), 1);
  EXPECT_EQ(response.events(1).person().name(), "B");
  EXPECT_EQ(response.body().frame_number(), 77);
  EXPECT_EQ(response.body().fault(), v1::FRAME_FAULT_UNSPECIFIED);
  EXPECT_TRUE(response.avatars().empty());
  const StampedAvatar own = UnpackAvatar(response.body().avatar(), now_s).value();
  EXPECT_EQ(own.stamp.person_id, response.events(0).welcome().person_id());
  EXPECT_NEAR(own.stamp.time_s, now_s, 1e-3);
  EXPECT_LT((own.avatar.pose[kLeftHand].position - frame.hands[kLeft].device.pose.position).norm(),
            0.005f);

  EXPECT_THAT(Read(other).avatars(), testing::ElementsAre(response.body().avatar()));
  now_s += 0.5;
  EXPECT_EQ(Read(other).ByteSizeLong(), 0) << "the same pose is not sent twice";
}

TEST_F(RoomTest, ASleepingHeadsetShowsAsAwayUntilItsHeadIsTrackedAgain) {
  SimulatedClient& sleeper = Enter(JoinOf("A"));
  v1::Join laptop_join = JoinOf("B");
  laptop_join.set_role(v1::ROLE_DESKTOP);
  SimulatedClient& laptop = Enter(laptop_join);
  sleeper.SendFrame(StandingFrame(0));
  Pass(kAwayAfterS + 0.1);
  EXPECT_TRUE(LastEvent(laptop).person().away());
  EXPECT_FALSE(laptop.member()->row.away());
  sleeper.SendFrame({.time_s = 1});
  EXPECT_TRUE(sleeper.member()->row.away());
  sleeper.SendFrame(StandingFrame(2));
  const v1::Person back = LastEvent(laptop).person();
  EXPECT_EQ(back.name(), "A");
  EXPECT_FALSE(back.away());
}

TEST_F(RoomTest, SomeoneWhoDropsComesBackAsTheSamePersonOnAnotherClock) {
  v1::Join join = JoinOf("A");
  join.mutable_size()->set_eye_height_m(1.55f);
  SimulatedClient& first = Enter(join);
  const uint32_t id = first.member()->id();
  first.SendFrame(StandingFrame(1000));
  first.Disconnect();
  EXPECT_TRUE(room.FindMember(id)->row.away());
  Pass(60);

  SimulatedClient& second = Enter(JoinOf("A"));
  const v1::Welcome welcome = LastEvent(second).welcome();
  EXPECT_TRUE(welcome.resumed());
  EXPECT_EQ(welcome.person_id(), id);
  ASSERT_EQ(welcome.roster_size(), 1);
  EXPECT_EQ(welcome.roster(0).size().eye_height_m(), 1.55f);
  EXPECT_EQ(FaultOf(second, StandingFrame(0)), v1::FRAME_FAULT_UNSPECIFIED);
}

TEST_F(RoomTest, ANewStreamReplacesAHalfOpenOne) {
  SimulatedClient& old = Enter(JoinOf("A"));
  SimulatedClient& fresh = Enter(JoinOf("A"));
  EXPECT_EQ(old.ended().value().code(), absl::StatusCode::kAborted);
  old.Disconnect();
  Pass(kTickS);
  EXPECT_EQ(room.members().size(), 1);
  EXPECT_TRUE(fresh.member()->row.connected());
  EXPECT_FALSE(fresh.member()->row.away());
}

TEST_F(RoomTest, ARoomThatNeverKnewThePersonTakesTheirIdAndMeasuredSize) {
  v1::Join join = JoinOf("A");
  join.set_previous_person_id(17);
  join.mutable_size()->set_eye_height_m(1.58f);
  join.set_size_source(v1::SIZE_SOURCE_T_POSE);
  SimulatedClient& client = Enter(join);
  client.SendFrame(StandingFrame(0));
  EXPECT_EQ(client.member()->id(), 17);
  EXPECT_EQ(Read(client).body().size_source(), v1::SIZE_SOURCE_T_POSE);
  EXPECT_EQ(client.member()->body.avatar.size.eye_height_m, 1.58f);
  join.set_resume_key("somebody else altogether");
  EXPECT_NE(Enter(join).member()->id(), 17);
}

TEST_F(RoomTest, PeopleLeaveByCommandWithoutAKeyOrAfterLongEnough) {
  SimulatedClient& leaver = Enter(JoinOf("A"));
  SimulatedClient& keyless = Enter({});
  SimulatedClient& dropped = Enter(JoinOf("C"));
  EXPECT_EQ(keyless.member()->row.name(), "Student 2");
  v1::Command leave;
  leave.mutable_leave();
  leaver.SendCommand(leave);
  EXPECT_TRUE(leaver.ended().value().ok());
  EXPECT_EQ(LastEvent(dropped).person_left(), 1);
  keyless.Disconnect();
  dropped.Disconnect();
  Pass(kForgetAfterS - 1);
  EXPECT_EQ(room.members().size(), 1);
  Pass(2);
  EXPECT_TRUE(room.members().empty());
}

TEST_F(RoomTest, AFullRoomRefusesWithItsLimitUnlessSomeoneIsGone) {
  Enter(JoinOf("A"));
  SimulatedClient& gone = Enter(JoinOf("B"));
  Enter(JoinOf("C"));
  const absl::Status full = server.Connect(JoinOf("D")).status();
  EXPECT_EQ(full.code(), absl::StatusCode::kResourceExhausted);
  EXPECT_THAT(MessageOf(full), HasSubstr("3 people"));
  EXPECT_TRUE(server.Connect(JoinOf("A")).ok());
  gone.Disconnect();
  EXPECT_TRUE(server.Connect(JoinOf("D")).ok());
  EXPECT_EQ(room.members().size(), 3);

  v1::Join observer;
  observer.set_role(v1::ROLE_OBSERVER);
  EXPECT_TRUE(server.Connect(observer).ok());
  EXPECT_EQ(server.Connect(observer).status().code(), absl::StatusCode::kResourceExhausted);
}

TEST_F(RoomTest, ABadJoinIsRefusedWithItsCause) {
  const auto refusal = [&](const v1::Join& join) {
    return MessageOf(server.Connect(join).status());
  };
  v1::Join join;
  join.set_name(std::string(65, 'x'));
  EXPECT_THAT(refusal(join), HasSubstr("at most 64"));
  EXPECT_THAT(refusal(JoinOf("two\nlines")), HasSubstr("control characters"));
  join = JoinOf("A");
  join.mutable_size()->set_eye_height_m(NAN);
  EXPECT_THAT(refusal(join), HasSubstr("eye height"));
  join.set_resume_key("short");
  EXPECT_THAT(refusal(join), HasSubstr("resume key"));
  EXPECT_TRUE(room.members().empty());
  EXPECT_EQ(Enter(JoinOf("<b>小明</b>")).member()->row.name(), "<b>小明</b>");
}

TEST_F(RoomTest, CommandsChangeTheRosterOrAreRefused) {
  SimulatedClient& client = Enter(JoinOf("A"));
  v1::Command command;
  command.set_id(9);
  const auto obey = [&] {
    client.SendCommand(command);
    return LastEvent(client);
  };
  EXPECT_EQ(obey().refusal().code(), static_cast<int>(absl::StatusCode::kUnimplemented));
  command.mutable_set_size()->set_eye_height_m(1.4f);
  EXPECT_EQ(obey().person().size_source(), v1::SIZE_SOURCE_GIVEN);
  command.mutable_set_size()->set_eye_height_m(14);
  EXPECT_EQ(obey().refusal().command_id(), 9);
  client.SendFrame(StandingFrame(0));
  EXPECT_EQ(client.member()->body.avatar.size.eye_height_m, 1.4f);
  command.mutable_recalibrate();
  EXPECT_EQ(obey().person().size_source(), v1::SIZE_SOURCE_GUESSED);
  EXPECT_NE(client.member()->size_source(), v1::SIZE_SOURCE_GIVEN);
  command.set_set_seated(true);
  EXPECT_TRUE(obey().person().seated());
  command.set_set_name("B");
  EXPECT_EQ(obey().person().name(), "B");
}

TEST_F(RoomTest, TimeThatRunsBackIsDroppedUntilItIsClearlyANewClock) {
  SimulatedClient& client = Enter(JoinOf("A"));
  EXPECT_EQ(FaultOf(client, StandingFrame(NAN)), v1::FRAME_FAULT_TIME);
  EXPECT_TRUE(UnpackAvatar(answer.avatar(), now_s).ok());
  client.SendFrame(StandingFrame(10));
  client.SendFrame(StandingFrame(1e300));
  const std::string body = Read(client).body().avatar();
  EXPECT_EQ(FaultOf(client, StandingFrame(10.1, Vec3(3, 0, 0))), v1::FRAME_FAULT_TIME);
  EXPECT_EQ(answer.avatar(), body);
  now_s += 1.1;
  EXPECT_EQ(FaultOf(client, StandingFrame(11.2)), v1::FRAME_FAULT_UNSPECIFIED);
}

TEST_F(RoomTest, AReaderTooFarBehindIsEndedRatherThanSkipped) {
  SimulatedClient& stalled = Enter(JoinOf("A"));
  SimulatedClient& talker = Enter(JoinOf("B"));
  v1::Command rename;
  rename.set_set_name(std::string(60, 'x'));
  for (int count = 0; count < 5000 && !stalled.ended(); ++count) {
    now_s += 1.0 / kCommandsPerS;
    talker.SendCommand(rename);
    Read(talker);
  }
  EXPECT_EQ(stalled.ended().value().code(), absl::StatusCode::kDataLoss);
  Pass(kTickS);
  EXPECT_FALSE(talker.ended());
  EXPECT_FALSE(room.FindMember(1)->row.connected());
}

TEST_F(RoomTest, ALateJoinerGetsTheAvatarOfSomeoneLongAwayWithATimeItCanRead) {
  Enter(JoinOf("A")).SendFrame(StandingFrame(0));
  for (int second = 0; second < 50; ++second) Pass(1);
  const v1::SessionResponse response = Read(Enter(JoinOf("B")));
  ASSERT_EQ(response.avatars_size(), 1);
  const AvatarStamp stamp = UnpackAvatar(response.avatars(0), now_s)->stamp;
  EXPECT_LE(stamp.time_s, now_s + 1e-3);
  EXPECT_GT(stamp.time_s, now_s - 10);
  EXPECT_FALSE(stamp.head_tracked);
}

}  // namespace
}  // namespace kinelab
