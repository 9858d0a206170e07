#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <set>
#include <sstream>

#include "server/lab/run_csv.h"
#include "tests/server/lab/fixtures.h"

namespace kinelab::lab {
namespace {

using ::testing::HasSubstr;

TEST(BenchTest, AValueOutOfRangeIsRefusedWithItsRangeAndTheRunGoesOnUnchanged) {
  Rig rig(SetupOf("spring", {{"speed_b", 1}})), untouched(SetupOf("spring", {{"speed_b", 1}}));
  for (const double mass_kg : {0.0, -1.0, 0.099, 10.01, std::nan(""), kNever}) {
    const absl::Status status =
        rig.bench().SetParameters({{{"stiffness", 5}, {"mass_a", mass_kg}}});
    EXPECT_EQ(status.code(), absl::StatusCode::kInvalidArgument);
    EXPECT_THAT(status.ToString(), HasSubstr("must be from 0.1 to 10 kg"));
    rig.Wait(0.5);
    untouched.Wait(0.5);
  }
  EXPECT_THAT(rig.bench().SetParameters({{{"mass", 1}}}).ToString(), HasSubstr("mass_a, mass_b"));
  EXPECT_EQ(rig.state().bodies[1].position, untouched.state().bodies[1].position);
  EXPECT_EQ(rig.bench().info_revision(), untouched.bench().info_revision());
  Bench balls(1, SetupOf("collisions"));
  EXPECT_THAT(balls.SetParameters({{{"balls", 2.5}}}).ToString(),
              HasSubstr("whole number from 2 to 4"));
}

TEST(BenchTest, AChangeInMidRunIsBooked) {
  Rig rig(SetupOf("spring", {{"speed_b", 0.5}}));
  rig.Wait(0.3);
  const State before = rig.state();
  ASSERT_TRUE(rig.bench().SetParameters({{{"mass_b", 5}, {"stiffness", 40}}}).ok());
  EXPECT_EQ(rig.state().time_s, before.time_s);
  EXPECT_NEAR(rig.state().ledger.impulse_n_s[kSetting].x(), 3 * before.bodies[1].velocity.x(),
              1e-12);
  rig.Wait(5);
  EXPECT_NEAR(EnergyBalance(rig.bench().run()), 0.25, 1e-12);
  EXPECT_NEAR(MomentumBalance(rig.bench().run()).x(), 1, 1e-12);
  EXPECT_EQ(rig.node("value_mass_b").text.en, "Mass B\n5 kg");
}

TEST(BenchTest, MovingTimeBackAndResumingGivesTheSameRunWithItsPullsAndChanges) {
  for (const auto& [experiment, body, mass] :
       {std::tuple("spring", "block_b", "mass_b"), std::tuple("collisions", "ball_2", "mass_2")}) {
    Rig rig(SetupOf(experiment));
    rig.CloseOn(0, body);
    rig.Slide(0, {0.3f, 0, 0}, 0.5);
    rig.Open(0);
    rig.Wait(1);
    ASSERT_TRUE(rig.bench().SetParameters({{{mass, 4}}}).ok());
    rig.Wait(6);
    const Timeline first = rig.bench().run();
    const int contacts = rig.Count(EventKind::kContact);
    ASSERT_GT(contacts, 0);

    rig.bench().MoveTime(0);
    rig.Wait(1);
    EXPECT_EQ(rig.state().time_s, 0);
    EXPECT_NE(FromAbove(rig.state()).body[1].mass_kg, 4);
    rig.bench().SetPaused(false);
    while (rig.state().time_s < first.latest_s() - 0.01) {
      const State then = first.At(rig.state().time_s);
      ASSERT_EQ(rig.state().bodies[0].position, then.bodies[0].position);
      ASSERT_EQ(rig.state().bodies[1].velocity, then.bodies[1].velocity);
      rig.Frame();
    }
    EXPECT_EQ(rig.Count(EventKind::kContact), 2 * contacts);
  }
}

TEST(BenchTest, AChangeInThePastStartsAnotherFutureWithoutTheOldHands) {
  Rig rig(SetupOf("spring"));
  rig.CloseOn(0, "block_b");
  rig.Slide(0, {0.3f, 0, 0}, 1);
  rig.Open(0);
  rig.Wait(1);
  rig.bench().MoveTime(0.5);
  ASSERT_TRUE(rig.state().bodies[1].held);
  ASSERT_TRUE(rig.bench().SetParameters({{{"mass_a", 3}}}).ok());
  EXPECT_EQ(rig.bench().run().latest_s(), 0.5);
  EXPECT_FALSE(rig.state().bodies[1].held);
}

TEST(BenchTest, SlowMotionAndSingleStepsMoveTheClockAsTheySay) {
  Rig rig(SetupOf("collisions"));
  rig.CloseOn(0, "button_slow");
  double from_s = rig.state().time_s;
  rig.Wait(1);
  EXPECT_NEAR(rig.state().time_s - from_s, 0.2, 1e-9);
  rig.CloseOn(0, "button_pause");
  from_s = rig.state().time_s;
  rig.CloseOn(0, "button_step_forward");
  rig.Wait(1);
  EXPECT_NEAR(rig.state().time_s - from_s, 0.02, 1e-12);
  rig.CloseOn(0, "button_reset");
  EXPECT_EQ(rig.state().time_s, 0);
  EXPECT_EQ(rig.bench().runs().size(), 2);
}

TEST(BenchTest, HistoryIsBounded) {
  Bench bench(
      1, SetupOf("collisions", {{"balls", 4}, {"mass_1", 10}, {"mass_2", 0.1}, {"speed_1", 3}}));
  double now_s = 0;
  for (; bench.run().earliest_s() == 0; now_s += 5) bench.Step(now_s);
  EXPECT_LE(bench.run().piece_count(), kKeptPieces);
  bench.MoveTime(-1e300);
  EXPECT_EQ(bench.run().now().time_s, bench.run().earliest_s());
  const double latest_s = bench.run().latest_s();
  bench.MoveTime(1e300);
  EXPECT_EQ(bench.run().now().time_s, latest_s + kFarthestAheadS);
  for (size_t run = 0; run < kKeptRuns + 10; ++run) {
    bench.Reset();
    bench.MoveTime(0.1);
  }
  EXPECT_EQ(bench.runs().size(), kKeptRuns + 1);
}

TEST(BenchTest, EveryExperimentsNodesAreWellFormed) {
  for (const auto& experiment : BuiltInExperiments()) {
    const Bench bench(1, SetupOf(experiment->id()));
    std::set<std::string> names;
    for (const Node& node : bench.display()->nodes()) {
      EXPECT_TRUE(names.insert(node.name).second) << node.name;
      EXPECT_LT(node.parent_id, node.id);
    }
    for (const Parameter& parameter : experiment->parameters()) {
      EXPECT_TRUE(CheckValue(parameter, parameter.initial).ok()) << parameter.id;
      for (const double notch : parameter.notches) EXPECT_TRUE(CheckValue(parameter, notch).ok());
      EXPECT_FALSE(parameter.title.zh.empty());
    }
  }
}

TEST(BenchTest, ChartsShowBothSidesOfAContactAndFollowTimeBack) {
  Rig rig(SetupOf("collisions"));
  const auto times = [&] {
    const scene::SampleTable& feed = rig.bench().display()->samples();
    std::vector<float> column;
    for (uint64_t row = feed.first_row(); row < feed.end_row(); ++row) {
      column.push_back(feed.Rows(row, row + 1)[0]);
    }
    return column;
  };
  rig.Wait(2);
  EXPECT_THAT(times(), testing::Contains(testing::FloatEq(1.16f)).Times(2));
  rig.Wait(28);
  EXPECT_GT(times().front(), 18);
  rig.bench().MoveTime(10);
  rig.Wait(0.1);
  const std::vector<float> rewound = times();
  EXPECT_TRUE(std::is_sorted(rewound.begin(), rewound.end()));
  EXPECT_LT(rewound.front(), 7);
  EXPECT_GT(rewound.back(), 10);
}

TEST(ExportTest, ThePartsJoinIntoOneTableWhoseRowsAllBalance) {
  Timeline run = RunOf("collisions", {{"elasticity", 90}, {"friction", 1}, {"speed_1", 2}});
  const size_t contacts = run.MoveTo(25).size();
  std::string text;
  uint64_t row = 0;
  do {
    const CsvPart part = ExportPart(run, row).value();
    text += part.text;
    row = part.next_row;
  } while (row != 0);

  std::replace(text.begin(), text.end(), ',', ' ');
  std::istringstream lines(text);
  std::string header;
  std::getline(lines, header);
  std::istringstream header_cells(header);
  const std::vector<std::string> names(std::istream_iterator<std::string>(header_cells), {});
  size_t rows = 0;
  std::map<std::string, double> cell;
  for (double last_s = 0; lines >> std::ws && !lines.eof(); ++rows, last_s = cell["time_s"]) {
    for (const std::string& name : names) ASSERT_TRUE(lines >> cell[name]);
    ASSERT_GE(cell["time_s"], last_s);
    ASSERT_NEAR(cell["momentum_x"] - cell["wall_impulse_x"] - cell["friction_impulse_x"], 1, 1e-12);
    ASSERT_NEAR(cell["energy"] + cell["heat"] - cell["wall_work"] - cell["friction_work"], 1,
                1e-12);
  }
  EXPECT_EQ(rows, 1251 + 2 * contacts);
  EXPECT_EQ(cell["time_s"], 25);
  EXPECT_EQ(cell["elasticity"], 90);
  EXPECT_EQ(ExportPart(run, UINT64_MAX).value().text, "");
}

}  // namespace
}  // namespace kinelab::lab
