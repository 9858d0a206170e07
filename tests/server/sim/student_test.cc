#include "server/sim/student.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "server/lab/experiments/built_in_files.h"
#include "server/sim/body_jobs.h"
#include "server/sim/floor_plan.h"
#include "tests/server/room/lesson/lesson_rig.h"

namespace kinelab {
namespace {

using ::testing::Contains;
using ::testing::StartsWith;

// Two students at one bench, of whom one holds controllers and one has bare hands.
class TwoStudents {
 public:
  explicit TwoStudents(const std::string& experiment) {
    EXPECT_EQ(rig.Instruct("choose_experiment { experiment: '" + experiment + "' }"),
              absl::OkStatus());
    rig.Join(v1::ROLE_HEADSET, 1);
    rig.Join(v1::ROLE_HEADSET, 2);
    rig.Wait(0.2);
  }

  const BenchMirror& bench() const { return rig.guests.front().bench(1); }

  // The nodes that a hand has taken or pressed since the last call, in order.
  std::vector<const v1::Node*> TakeWorkedNodes() {
    std::vector<const v1::Node*> nodes;
    for (const v1::SceneEvent& event : std::exchange(rig.guests.front().events, {})) {
      if (event.kind() == v1::SCENE_EVENT_KIND_GRAB || event.kind() == v1::SCENE_EVENT_KIND_PRESS) {
        nodes.push_back(&bench().nodes().at(event.node_id()));
      }
    }
    return nodes;
  }

  LessonRig rig{1};
};

std::vector<std::string> BuiltInIds() {
  std::vector<std::string> ids;
  for (const lab::BuiltInFile& file : lab::BuiltInFiles()) ids.emplace_back(file.id);
  return ids;
}

// Whether a body or a parameter's handle is where even a short student can take it.
bool HasSomethingInReach(const BenchMirror& bench) {
  const FloorPlan floor(bench);
  return std::ranges::any_of(bench.nodes(), [&](const auto& entry) {
    const v1::Node& node = entry.second;
    if (node.hidden() || !(IsBody(node) || IsParameterHandle(node))) return false;
    const Vec3 origin = bench.Place(node, bench.motion().server_time_s()).origin;
    const auto distance_m = [&](const Vec3& place, float) { return Flat(origin - place).norm(); };
    return origin.y() < 1.7f &&
           distance_m(floor.WalkToBest({0, 0, 1.5f}, distance_m).back(), 0) < 0.92f;
  });
}

class StudentsAtExperimentTest : public testing::TestWithParam<std::string> {};

TEST_P(StudentsAtExperimentTest, KeepItGoingByHandAndWalkThroughNothing) {
  constexpr double kLookS = 0.2;
  constexpr double kLessonS = 110;  // A little more than one turn of each kind.
  TwoStudents students(GetParam());
  const lab::Bench& bench = students.rig.room.benches()[0];
  const bool is_in_reach = HasSomethingInReach(students.bench());
  std::vector<std::string> worked;
  std::string story;
  bool took_hold = false;
  double moved_s = 0, longest_dead_s = 0, moving_s = 0;
  while (students.rig.now_s < kLessonS) {
    students.rig.Wait(kLookS);
    const double now_s = students.rig.now_s;
    ASSERT_EQ(bench.Fault().en, "") << story;
    for (const v1::Node* node : students.TakeWorkedNodes()) {
      worked.push_back(node->name());
      story += fmt::format("{:.0f} s {}, ", now_s, node->name());
      took_hold |= IsBody(*node) || IsParameterHandle(*node);
    }
    const auto is_flying = [](const physics::Body& body) {
      return !body.held && body.velocity.norm() > 0.02;
    };
    if (!bench.paused() && !bench.waiting() &&
        std::ranges::any_of(bench.run().now().bodies, is_flying)) {
      moved_s = now_s;
      moving_s += kLookS;
    }
    longest_dead_s = std::max(longest_dead_s, now_s - moved_s);
    const FloorPlan floor(students.bench());
    for (const LessonRig::Guest& guest : students.rig.guests) {
      const Vec3 feet = bench.pose().Inverse() * guest.student->position();
      ASSERT_GT(floor.ClearanceM(feet), 0.05) << feet.transpose() << " after " << story;
    }
  }
  RecordProperty("story", story);
  RecordProperty("moving_s", fmt::format("{:.0f}", moving_s));
  RecordProperty("longest_dead_s", fmt::format("{:.0f}", longest_dead_s));
  RecordProperty("is_in_reach", is_in_reach);
  EXPECT_TRUE(took_hold || !is_in_reach) << story;
  EXPECT_GT(moving_s, 5) << story;
  EXPECT_LT(longest_dead_s, 30) << story;
  EXPECT_THAT(worked, Contains("button_release")) << story;
  EXPECT_THAT(worked, Contains(StartsWith("button_tool_"))) << story;
  EXPECT_THAT(worked, Contains("button_record")) << story;
}

INSTANTIATE_TEST_SUITE_P(BuiltIn, StudentsAtExperimentTest, testing::ValuesIn(BuiltInIds()),
                         [](const auto& info) { return info.param; });

TEST(StudentsTest, UseEveryKindOfControl) {
  TwoStudents students("energy_track");
  students.rig.Wait(170);
  std::set<std::string> worked;
  for (const v1::Node* node : students.TakeWorkedNodes()) worked.insert(node->name());
  for (const char* name : {"cart", "handle_", "knob_time", "button_height_", "button_latch",
                           "button_release", "button_reset", "button_tool_", "button_record"}) {
    EXPECT_THAT(worked, Contains(StartsWith(name)));
  }
}

TEST(StudentsTest, LeaveTheInstructorsPauseAloneEvenOnTheirWayToRelease) {
  TwoStudents students("free_fall");
  students.rig.Wait(9);
  ASSERT_EQ(students.rig.Instruct("pause_bench { paused: true }"), absl::OkStatus());
  students.rig.Wait(0.3);
  students.TakeWorkedNodes();
  students.rig.Wait(30);
  EXPECT_TRUE(students.bench().info().paused());
  EXPECT_THAT(students.TakeWorkedNodes(), testing::IsEmpty());
}

TEST(FloorPlanTest, AWalkToTheBackGoesRoundThePanelAndTheTable) {
  TwoStudents students("spring");
  const FloorPlan floor(students.bench());
  EXPECT_EQ(floor.ClearanceM({0.5f, 0, 0.6f}), 0);   // The panel.
  EXPECT_EQ(floor.ClearanceM({1.1f, 0, -0.3f}), 0);  // The table.
  const Vec3 front(0, 0, 1.5f), back(0, 0, -1.5f);
  EXPECT_FALSE(floor.IsClear(front, back));
  const std::vector<Vec3> steps =
      floor.WalkToBest(front, [&](const Vec3& place, float) { return (place - back).norm(); });
  ASSERT_FALSE(steps.empty());
  EXPECT_LT((steps.back() - back).norm(), 0.01);
  for (const Vec3& step : steps) {
    EXPECT_TRUE(std::abs(step.x()) > 1.35f || std::abs(step.z()) > 0.7f) << step.transpose();
  }
}

}  // namespace
}  // namespace kinelab
