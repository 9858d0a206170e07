#include <fmt/format.h>
#include <gtest/gtest.h>

#include "tests/server/room/lesson/lesson_rig.h"

namespace kinelab {
namespace {

void StartEveryBench(LessonRig& rig) {
  for (size_t bench = 2; bench <= rig.room.benches().size(); bench += 2) {
    ASSERT_TRUE(
        rig.Instruct(
               fmt::format("bench_id: {} choose_experiment {{ experiment: 'collisions' }}", bench))
            .ok());
  }
  ASSERT_TRUE(
      rig.Instruct("set_parameters { values [{key: 'speed_b' value: 0.6}, {key: 'balls' value: 4},"
                   "{key: 'two_dimensions' value: 1}, {key: 'speed_1' value: 1}] }")
          .ok());
}

TEST(SceneTest, AStalledReaderAndALateJoinerEndUpWithWhatASteadyReaderHas) {
  LessonRig rig(2);
  const auto& steady = rig.Join(v1::ROLE_OBSERVER);
  auto& stalled = rig.Join(v1::ROLE_OBSERVER);
  rig.Wait(0.1);
  stalled.reads = false;
  StartEveryBench(rig);
  rig.Wait(14);
  ASSERT_TRUE(rig.Instruct("set_parameters { values {key: 'mass_a' value: 3} }").ok());
  ASSERT_TRUE(rig.Instruct("pause_bench { paused: true }").ok());
  const auto& late = rig.Join(v1::ROLE_OBSERVER);
  stalled.reads = true;
  rig.Wait(0.1);

  for (const uint32_t id : {1, 2}) {
    const BenchMirror& wanted = steady.bench(id);
    for (const BenchMirror* bench : {&stalled.bench(id), &late.bench(id)}) {
      EXPECT_EQ(StateOf(*bench), StateOf(wanted));
      ASSERT_GT(bench->row_count(), 200);
      for (size_t back = 1; back <= bench->row_count(); ++back) {
        ASSERT_EQ(bench->Sample(bench->row_count() - back, 3),
                  wanted.Sample(wanted.row_count() - back, 3));
      }
    }
  }
  EXPECT_GT(steady.events.size(), 5);
  EXPECT_EQ(stalled.events.size(), steady.events.size());
  EXPECT_LT(stalled.scene_bytes, steady.scene_bytes / 2);

  const size_t bytes = steady.scene_bytes;
  rig.Wait(1);
  EXPECT_EQ(steady.scene_bytes, bytes) << "a paused lab costs nothing";
}

TEST(SceneTest, EightLiveBenchesTakeASmallShareOfAHeadsetsBudget) {
  LessonRig rig(8);
  StartEveryBench(rig);
  auto& headset = rig.Join(v1::ROLE_HEADSET);
  headset.standing_at = Vec3(-2.5f, 0, -1.6f);  // At bench 2, in the middle of the room.
  rig.Wait(0.05);
  RecordProperty("first_bytes", static_cast<int>(headset.scene_bytes));
  rig.Wait(2);
  headset.scene_bytes = 0;
  rig.Wait(10);
  const double kbit_s = headset.scene_bytes * 8 / 1000.0 / 10;
  RecordProperty("kbit_s", static_cast<int>(kbit_s));
  EXPECT_LT(kbit_s, 150);
  EXPECT_GT(headset.bench(2).row_count(), 100);
  EXPECT_EQ(headset.bench(3).row_count(), 0);

  headset.standing_at = Vec3(7.5f, 0, -1.6f);
  rig.Wait(2);
  EXPECT_EQ(headset.bench(2).row_count(), 0);
  const auto arrow_length_m = [&](uint32_t id) {
    return headset.bench(id).Place(*headset.bench(id).Find("diagram_1"), rig.now_s).vector.norm();
  };
  EXPECT_EQ(arrow_length_m(2), 0);
  EXPECT_GT(arrow_length_m(4), 0);
  const BenchMirror& near = headset.bench(4);
  EXPECT_NEAR(near.Sample(near.row_count() - 1, 0), near.motion().run_time_s(), 0.06);
}

TEST(SceneTest, MotionBetweenUpdatesFollowsTheRun) {
  LessonRig rig(1);
  const auto& viewer = rig.Join(v1::ROLE_OBSERVER);
  ASSERT_TRUE(rig.Instruct("set_parameters { values {key: 'speed_b' value: 0.5} }").ok());
  rig.Wait(1);
  const BenchMirror& bench = viewer.bench(1);
  const lab::Timeline& run = rig.room.benches()[0].run();
  for (int step = 0; step < 20; ++step) {
    const double ago_s = 0.013 * step;
    const Vec3 drawn =
        bench.Place(*bench.Find("velocity_b"), bench.motion().server_time_s() - ago_s).origin;
    EXPECT_NEAR(drawn.x(), run.At(run.now().time_s - ago_s).bodies[1].position.x(), 3e-4);
  }
}

// Through the wire's frames, the solver and its hand recognition.
TEST(StudentTest, WithControllersOrBareHandsTheyThrowPressAndTurnTime) {
  for (const uint32_t seed : {1, 2}) {
    SCOPED_TRACE(seed);
    LessonRig rig(1);
    const auto& guest = rig.Join(v1::ROLE_HEADSET, seed);
    rig.Wait(46);
    std::vector<std::string> done;
    int notches = 0;
    for (const v1::SceneEvent& event : guest.events) {
      notches += event.kind() == v1::SCENE_EVENT_KIND_NOTCH;
      if (event.kind() != v1::SCENE_EVENT_KIND_GRAB && event.kind() != v1::SCENE_EVENT_KIND_PRESS)
        continue;
      done.push_back(guest.bench(1).nodes().at(event.node_id()).name().substr(0, 12));
    }
    EXPECT_EQ(done, (std::vector<std::string>{"block_b", "knob_time", "button_resum",
                                              "button_mass_", "button_reset", "block_b"}));
    EXPECT_GE(notches, 5);
    EXPECT_GT(rig.room.benches()[0].run().now().ledger.work_j[physics::kHand], 0.05);
  }
}

TEST(StudentTest, AHeldBlockIsDrawnInTheHandAndFallsFromItWhenItsHolderDisconnects) {
  LessonRig rig(1);
  const auto& viewer = rig.Join(v1::ROLE_OBSERVER);
  auto& holder = rig.Join(v1::ROLE_HEADSET, 1);
  rig.Wait(0.1);
  const BenchMirror& bench = viewer.bench(1);
  while (!bench.Find("block_b")->has_hold() && rig.now_s < 15) rig.Wait(0.1);
  const v1::Node block = *bench.Find("block_b");
  ASSERT_TRUE(block.has_hold());
  Transform hand =
      holder.client->member()->body.avatar.pose[block.hold().right_hand() ? kRightHand : kLeftHand];
  const HandLookup lookup = [&](uint32_t, Side) { return hand; };
  const Vec3 in_hand = bench.Place(block, rig.now_s, lookup).origin;
  EXPECT_LT((in_hand - bench.Place(block, rig.now_s).origin).norm(), 0.02);
  hand.position += Vec3(0.2f, 0.3f, 0);
  EXPECT_LT((bench.Place(block, rig.now_s, lookup).origin - in_hand - Vec3(0.2f, 0, 0)).norm(),
            1e-4);

  holder.client->Disconnect();
  rig.guests.pop_back();
  rig.Wait(0.05);
  EXPECT_FALSE(bench.Find("block_b")->has_hold());
}

}  // namespace
}  // namespace kinelab
