// A body is solved outside its room's lock.

#include <gtest/gtest.h>

#include <atomic>
#include <future>
#include <thread>
#include <vector>

#include "tests/support/simulated_server.h"
#include "tests/support/standing.h"

namespace kinelab {
namespace {

v1::Join JoinWithKeyOf(int person) {
  v1::Join join;
  join.set_resume_key("the resume key of " + std::to_string(person));
  return join;
}

TEST(Solving, ABodyThatIsBeingSolvedHoldsUpNeitherOthersNorTheRoom) {
  SimulatedServer server({.name = "lab"});
  SimulatedClient& slow = *server.Connect(JoinWithKeyOf(1)).value();
  SimulatedClient& quick = *server.Connect(JoinWithKeyOf(2)).value();
  const auto attendee = HostedRoom::Lock(server.hosted)->audience.attendees().at(1);
  std::unique_lock solving(attendee->solving);  // It stands for a solve that takes for ever.
  std::future<void> slow_frame =
      std::async(std::launch::async, [&] { slow.SendFrame(StandingFrame(0), 5); });

  quick.SendFrame(StandingFrame(0), 7);
  EXPECT_EQ(quick.ReadAll().body().frame_number(), 7);
  EXPECT_EQ(server.hosted.Info().people(), 2);
  solving.unlock();
  slow_frame.get();
  EXPECT_EQ(slow.ReadAll().body().frame_number(), 5);
}

TEST(Solving, ASizeThatIsSetDuringASolveIsNotUndoneByItsResult) {
  Room room({.name = "lab"});
  Member& member = *room.Join(JoinWithKeyOf(1), 0).value();
  member.GiveSize({.eye_height_m = 1.5f}, /*from_t_pose=*/false);
  BodyTracker tracker(member.id(), {});
  tracker.Apply(std::exchange(member.solver_changes, {}));
  v1::TrackingFrame frame;
  ToMessage(StandingFrame(0), frame);
  tracker.Track(frame, 0);

  room.Recalibrate(member);
  room.AcceptBody(member, tracker.body(), 0, 0);
  EXPECT_EQ(member.row.size_source(), v1::SIZE_SOURCE_GUESSED);
  EXPECT_EQ(member.size_source(), v1::SIZE_SOURCE_GUESSED);
}

// The thread sanitizer runs this too.
TEST(Solving, ManyThreadsInOneRoomGetTheBodiesThatOneWould) {
  constexpr int kPeople = 4;
  const auto last_bodies = [](std::launch launch) {
    SimulatedServer server({.name = "lab"});
    std::vector<SimulatedClient*> clients;
    clients.reserve(kPeople);
    for (int person = 0; person < kPeople; ++person) {
      clients.push_back(server.Connect(JoinWithKeyOf(person)).value());
    }
    std::vector<std::future<std::string>> runs;
    runs.reserve(kPeople);
    for (int person = 0; person < kPeople; ++person) {
      runs.push_back(std::async(launch, [&server, &client = *clients[person], person] {
        std::string body;
        for (int frame = 0; frame < 200; ++frame) {
          client.SendFrame(StandingFrame(frame / 72.0, Vec3(person + 0.01f * frame, 0, 0)));
          body = client.ReadAll().body().avatar();
          if (person == 0) server.hosted.Tick();
        }
        return body;
      }));
    }
    std::vector<std::string> bodies;
    bodies.reserve(kPeople);
    for (std::future<std::string>& run : runs) bodies.push_back(run.get());
    return bodies;
  };
  EXPECT_EQ(last_bodies(std::launch::async), last_bodies(std::launch::deferred));
}

}  // namespace
}  // namespace kinelab
