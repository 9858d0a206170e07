// The client library against a real server.

#include "common/client/client.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <atomic>
#include <mutex>

#include "common/client/instructor_client.h"
#include "kinelab/v1/instructor.pb.h"
#include "server/host/room_directory.h"
#include "tests/server/app/server_fixture.h"

namespace kinelab {
namespace {

using ClientTest = ServerFixture;

TEST_F(ClientTest, TwoPeopleSeeThemselvesAndEachOther) {
  Client left(OptionsFor("Left"));
  Client right(OptionsFor("Right"));
  ASSERT_TRUE(Stand(left, Vec3(-2, 0, 0)));
  ASSERT_TRUE(Stand(right, Vec3(2, 0, 0)));
  ASSERT_TRUE(Eventually([&] { return !left.Others().empty() && !right.Others().empty(); }));
  const StampedAvatar seen = left.Others().at(0);
  EXPECT_EQ(seen.stamp.person_id, right.welcome().person_id());
  EXPECT_NEAR(seen.avatar.pose[kRightHand].position.x(), 2.2f, 0.005f);

  TrackingFrame newest = StandingFrame(0, Vec3(-2, 0, 0));
  newest.hands[kLeft].device.pose.position.y() += 0.2f;
  EXPECT_NEAR(left.OwnAvatar(newest).value().pose[kLeftHand].position.y(), 1.3f, 1e-3f);

  right.Leave();
  EXPECT_EQ(right.state(), ClientState::kEnded);
  EXPECT_TRUE(Eventually([&] { return left.Roster().size() == 1 && left.Others().empty(); }));
  EXPECT_EQ(Metric("kinelab_frames_total"), 2);
  EXPECT_EQ(Metric("kinelab_solve_seconds_count"), 2);
  EXPECT_EQ(Metric("kinelab_in_server_seconds_count"), 2);
}

TEST_F(ClientTest, LearnsTheServersClockAndReportsItsRoundTrip) {
  Client client(OptionsFor("A"));
  EXPECT_TRUE(Eventually([&] {
    return client.round_trip_s() > 0 &&
           std::abs(client.ServerTime() - server->rooms().Now()) < 0.01;
  }));
  EXPECT_TRUE(Eventually([&] { return Metric("kinelab_round_trip_seconds_count") > 0; }));
}

TEST_F(ClientTest, AWrongCodeIsFinalAndSaysSo) {
  ClientOptions options = OptionsFor("A");
  options.join.set_code("WRONG");
  Client client(options);
  EXPECT_EQ(client.WaitUntilJoined(kPatienceS),
            absl::PermissionDeniedError("wrong join code for room \"lab\""));
  EXPECT_EQ(client.state(), ClientState::kEnded);
  EXPECT_EQ(client.SendFrame(StandingFrame(0)), 0);
}

TEST_F(ClientTest, ADroppedHeadsetIsAwayAndComesBackAsItself) {
  ClientOptions options = OptionsFor("A");
  options.join.set_resume_key(std::string(16, 'k'));
  options.join.set_role(v1::ROLE_DESKTOP);
  EXPECT_TRUE(Client(options).WaitUntilJoined(kPatienceS).ok());
  EXPECT_TRUE(Eventually([&] { return Metric("kinelab_headsets{state=\"away\"}") == 1; }));
  Client back(options);
  ASSERT_TRUE(back.WaitUntilJoined(kPatienceS).ok());
  EXPECT_TRUE(back.welcome().resumed());

  Client twin(options);
  ASSERT_TRUE(Eventually([&] { return back.state() == ClientState::kEnded; }));
  EXPECT_EQ(back.problem().code(), absl::StatusCode::kAborted);
  ASSERT_TRUE(twin.WaitUntilJoined(kPatienceS).ok());
  EXPECT_EQ(twin.Roster().size(), 1);
  EXPECT_TRUE(Eventually([&] { return Metric("kinelab_headsets{state=\"present\"}") == 1; }));
}

TEST_F(ClientTest, ComesBackToARestartedServerWithItsIdAndSize) {
  Client first(OptionsFor("First"));
  ASSERT_TRUE(Stand(first));
  Client client(OptionsFor("Second"));
  ASSERT_TRUE(Stand(client));
  first.Leave();
  v1::Command command;
  command.mutable_set_size()->set_eye_height_m(1.5f);
  client.SendCommand(command);
  ASSERT_TRUE(Stand(client));

  const ServerOptions same = server->options();
  server.reset();
  ASSERT_TRUE(Eventually([&] { return client.state() == ClientState::kConnecting; }));
  EXPECT_THAT(MessageOf(client.problem()), testing::HasSubstr("127.0.0.1"));
  server = Server::Start(same).value();
  ASSERT_TRUE(Stand(client));
  const std::vector<v1::Person> roster = client.Roster();
  ASSERT_EQ(roster.size(), 1);
  EXPECT_EQ(roster[0].id(), 2);
  EXPECT_EQ(roster[0].name(), "Second");
  EXPECT_EQ(roster[0].size().eye_height_m(), 1.5f);
}

TEST_F(ClientTest, AnObserverSeesEveryoneAndTheirFiguresBeyondOneWindow) {
  ClientOptions options = OptionsFor("");
  options.join.set_role(v1::ROLE_OBSERVER);
  options.join.set_instructor_token(kTestToken);
  std::atomic<uint32_t> sequence = 0;
  std::atomic<bool> has_figures = false;
  options.on_response = [&](const v1::SessionResponse& response, size_t) {
    sequence = response.sequence();
    const v1::RoomStatus& status = response.status();
    if (status.people_size() == 1 && status.people(0).frame_rate_hz() > 0 &&
        status.solve().p50_s() > 0) {
      has_figures = true;
    }
  };
  Client observer(options);
  Client student(OptionsFor("A"));
  ASSERT_TRUE(Eventually([&] { return Stand(student) && has_figures && sequence > kWindow + 1; }));
  EXPECT_EQ(observer.Others().size(), 1);
  EXPECT_EQ(student.Roster().size(), 1);
}

TEST_F(ClientTest, AnInstructorOpensListsAndClosesRooms) {
  const std::string service = "/kinelab.v1.InstructorService/";
  const InstructorClient instructor(server->LocalGrpcAddress(), kTestToken);
  v1::CreateRoomRequest create;
  create.set_name("物理 9b");
  v1::CreateRoomResponse created;
  ASSERT_TRUE(instructor.Call(service + "CreateRoom", create, created).ok());
  ClientOptions options = OptionsFor("A");
  options.join.set_room(create.name());
  options.join.set_code(created.room().code());
  EXPECT_TRUE(absl::IsAlreadyExists(instructor.Call(service + "CreateRoom", create, created)));
  Client student(options);
  ASSERT_TRUE(Stand(student));

  v1::ListRoomsResponse list;
  ASSERT_TRUE(instructor.Call(service + "ListRooms", v1::ListRoomsRequest(), list).ok());
  ASSERT_EQ(list.rooms_size(), 2);
  EXPECT_EQ(list.rooms(1).people(), 1);
  v1::GetRoomRequest get;
  get.set_room(create.name());
  v1::GetRoomResponse got;
  ASSERT_TRUE(instructor.Call(service + "GetRoom", get, got).ok());
  EXPECT_EQ(got.roster(0).name(), "A");

  v1::CloseRoomRequest close;
  close.set_room(create.name());
  v1::CloseRoomResponse closed;
  ASSERT_TRUE(instructor.Call(service + "CloseRoom", close, closed).ok());
  ASSERT_TRUE(Eventually([&] { return student.state() == ClientState::kEnded; }));
  EXPECT_THAT(MessageOf(student.problem()), testing::HasSubstr("the instructor closed"));
  EXPECT_TRUE(absl::IsNotFound(instructor.Call(service + "GetRoom", get, got)));
  EXPECT_EQ(Metric("kinelab_headsets{state=\"present\"}"), 0);
}

TEST_F(ClientTest, EveryInstructorCallIsRefusedWithoutTheToken) {
  const std::vector<std::string> calls = server->calls().Methods();
  ASSERT_GE(calls.size(), 4);
  v1::ListRoomsResponse nothing;
  for (const std::string& call : calls) {
    for (const char* token : {"", "CODE"}) {
      const InstructorClient student(server->LocalGrpcAddress(), token);
      EXPECT_TRUE(absl::IsUnauthenticated(student.Call(call, nothing, nothing))) << call;
    }
  }
}

}  // namespace
}  // namespace kinelab
