// The toolbox and the notebook's board as a whole: recording, noise, hiding and cost.

#include <gmock/gmock.h>

#include <numbers>

#include "server/notebook/board.h"
#include "tests/server/lab/instrument_rig.h"

namespace kinelab::lab {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::Not;

constexpr std::array kToolIds = {"tape",        "protractor", "stopwatch", "gates",
                                 "force_meter", "balance",    "probe"};

void TakeAllOut(InstrumentRig& rig) {
  for (const char* tool : kToolIds) {
    ASSERT_EQ(rig.bench().Press(std::string("button_tool_") + tool), absl::OkStatus());
  }
}

// All that a client can read on the bench, on show or not.
std::string AllTexts(InstrumentRig& rig) {
  std::string texts;
  for (const Node& node : rig.bench().display()->nodes())
    texts += node.text.en + node.text.zh + "\n";
  return texts;
}

TEST(ToolboxTest, HandsFindGFromANoisyPendulumWithTheBoardAlone) {
  InstrumentRig rig("pendulum");
  rig.bench().SetNoise(true);
  rig.Press("tool_gates");
  for (int row = 0; row < 5; ++row) {
    rig.Press("release");
    rig.Wait(2.6);
    rig.Press("record");
    rig.Press("length_down");
  }
  rig.Press("notebook_y_power");
  rig.Press("notebook_fit");
  const notebook::Reading slope = rig.notebook().graph().results.at(0);
  EXPECT_EQ(slope.quantity.unit, "s²/m");
  EXPECT_GT(slope.uncertainty, 0.001);
  EXPECT_NEAR(4 * std::pow(std::numbers::pi, 2) / slope.value.value(), 9.81, 0.01 * 9.81);
  EXPECT_EQ(rig.node("notebook_points").strokes.at(0).size(), 5);
  rig.Press("notebook_delete");
  EXPECT_EQ(rig.notebook().table().rows().size(), 4);
}

TEST(ToolboxTest, AFingerPressesTheButtonsOnBothWings) {
  InstrumentRig rig("pendulum");
  for (const char* name : {"button_tool_tape", "button_record"}) {
    const Vec3 out = rig.node(name).rotation * Vec3::UnitZ();
    rig.arms[0] = {{rig.PlaceOf(name) + 0.1f * out}, Gesture::kPoint, true};
    rig.Slide(0, -0.1f * out, 0.3);
    rig.Slide(0, 0.1f * out, 0.3);
  }
  const notebook::Table& table = rig.notebook().table();
  EXPECT_NEAR(table.rows().at(0).values.at(table.Find("tape")), 1, 1e-9);
}

TEST(ToolboxTest, AStretchOfTheRunsGraphGivesTheAccelerationAndTheDrop) {
  InstrumentRig rig("free_fall");
  rig.Press("release");
  rig.Wait(3);
  ASSERT_EQ(rig.bench().toolbox().ChooseGraph(rig.bench(),
                                              {notebook::GraphSource::kRun, {"t"}, {"ball_vy"}}),
            absl::OkStatus());
  rig.Wait(0.3);
  EXPECT_LT(rig.notebook().graph().points.back().x, 1.5) << "the rest at the end is left out";
  const Vec3 left = rig.PlaceOf(notebook::kStretchFromHandle);
  rig.Carry("notebook_stretch_to", Lerp(left, rig.PlaceOf(notebook::kStretchToHandle), 0.3f));
  const double end_s = rig.notebook().graph().choice.stretch.value().to;
  EXPECT_NEAR(rig.Result("slope"), -9.81, 1e-6);
  EXPECT_NEAR(rig.Result("area"), -9.81 * end_s * end_s / 2, 1e-6);
  EXPECT_THAT(rig.node("notebook_results").text.en, HasSubstr("Slope = −9.810 m/s²"));
}

TEST(ToolboxTest, NoiseIsSteadyAndWithinItsUncertainty) {
  InstrumentRig rig("pendulum", {{"angle", 40}});
  TakeAllOut(rig);
  rig.StandAt(3.3);
  const std::vector<notebook::Reading> exact = rig.bench().shelf().readings();
  rig.bench().SetNoise(true);
  rig.Wait(0.3);
  const std::vector<notebook::Reading> noisy = rig.bench().shelf().readings();
  ASSERT_EQ(noisy.size(), exact.size());
  int changed = 0;
  for (size_t index = 0; index < exact.size(); ++index) {
    EXPECT_EQ(exact[index].uncertainty, 0);
    if (!exact[index].value) continue;
    EXPECT_NEAR(noisy[index].value.value(), *exact[index].value, 4 * noisy[index].uncertainty)
        << exact[index].quantity.id;
    changed += noisy[index].value != exact[index].value;
  }
  EXPECT_GT(changed, 12);
  rig.StandAt(1);
  rig.StandAt(3.3);
  EXPECT_TRUE(rig.bench().shelf().readings() == noisy);
}

TEST(ToolboxTest, NoiseMakesNoLengthAngleOrSpeedNegative) {
  for (uint32_t id = 1; id <= 16; ++id) {
    Bench bench(id, SetupOf("pendulum", {{"angle", 0}}));
    bench.SetNoise(true);
    for (const char* name : {"tool_probe", "tool_protractor", "tool_tape", "use_tape_next"}) {
      ASSERT_EQ(bench.Press(std::string("button_") + name), absl::OkStatus());
    }
    for (const char* wanted : {"probe_speed", "probe_acceleration", "protractor", "tape"}) {
      const auto is_wanted = [&](const notebook::Reading& each) {
        return each.quantity.id == wanted;
      };
      const auto found = std::ranges::find_if(bench.shelf().readings(), is_wanted);
      ASSERT_NE(found, bench.shelf().readings().end());
      EXPECT_GE(found->value.value(), 0) << wanted;
      EXPECT_LT(found->value.value(), 5 * found->uncertainty) << wanted;
    }
  }
}

TEST(ToolboxTest, WhatIsHiddenReachesNoReadingRowGraphOrLabel) {
  InstrumentRig rig("free_fall", {{"gravity", 7.777}, {"mass", 1}});
  rig.Press("tool_probe");
  rig.StandAt(0.3);
  ASSERT_EQ(rig.bench().toolbox().ChooseGraph(rig.bench(),
                                              {notebook::GraphSource::kRun, {"t"}, {"ball_vy"}}),
            absl::OkStatus());
  rig.Wait(0.3);
  ASSERT_THAT(AllTexts(rig), HasSubstr("7.777"));
  ASSERT_THAT(AllTexts(rig), HasSubstr("7.78"));
  ASSERT_THAT(AllTexts(rig), HasSubstr("2.33"));

  rig.bench().SetHidden({"gravity", "velocity", "acceleration", "forces"});
  rig.Wait(3 * Rig::kFrameS);
  for (const char* digits : {"7.77", "7.78", "2.33"})
    EXPECT_THAT(AllTexts(rig), Not(HasSubstr(digits)));
  rig.Press("record");
  for (const double value : rig.notebook().table().rows().at(0).values) {
    EXPECT_GT(std::abs(std::abs(value) - 7.777), 0.001);
    EXPECT_GT(std::abs(std::abs(value) - 7.777 * 0.3), 0.001);
  }
  EXPECT_NEAR(rig.Read("probe_y"), 1.5 - 7.777 * 0.3 * 0.3 / 2, 1e-9) << "this is how they find it";
  EXPECT_TRUE(rig.node("probe_weight").hidden);
  EXPECT_EQ(rig.notebook().graph().choice.source, notebook::GraphSource::kTable);
  for (const char* id : {"ball_vy", "ball_ay", "falling_speed"}) {
    EXPECT_FALSE(rig.bench()
                     .toolbox()
                     .ChooseGraph(rig.bench(), {notebook::GraphSource::kRun, {"t"}, {id}})
                     .ok());
  }
}

TEST(ToolboxTest, InstrumentsMeasureAHiddenSettingButDoNotRepeatAHiddenQuantity) {
  InstrumentRig rig("pendulum", {{"mass", 0.35}});
  rig.bench().SetHidden({"mass", "cord_tension", "bob_speed"});
  TakeAllOut(rig);
  rig.Press("use_force_meter_next");
  rig.StandAt(3);
  EXPECT_EQ(rig.Find("mass"), nullptr);
  EXPECT_EQ(rig.Read("balance"), 0.35);
  EXPECT_GT(rig.Read("gate_1_blocked"), 0);
  for (const char* id :
       {"force_meter", "probe_tension_force", "pull", "gate_1_speed", "probe_speed", "probe_vx"}) {
    EXPECT_TRUE(std::isnan(rig.Read(id))) << id;
  }
}

TEST(ToolboxTest, EachExperimentKeepsItsOwnTable) {
  InstrumentRig rig("pendulum");
  rig.Press("tool_tape");
  rig.Press("record");
  rig.Press("reset");
  rig.bench().Choose(*FindExperiment("newton"));
  rig.Wait(0.1);
  EXPECT_TRUE(rig.node("tape").hidden);
  EXPECT_TRUE(rig.notebook().table().rows().empty());
  rig.bench().Choose(*FindExperiment("pendulum"));
  rig.Wait(0.1);
  EXPECT_THAT(rig.notebook().table().rows().at(0).values, Contains(testing::DoubleNear(1, 1e-9)));
  EXPECT_THAT(rig.node("notebook_cells_2").text.en, HasSubstr("1.000"));
}

TEST(ToolboxTest, EveryButtonWorksAtEveryBenchWithoutANewLayoutAndThenAllIsQuiet) {
  for (const auto& experiment : BuiltInExperiments()) {
    SCOPED_TRACE(experiment->id());
    InstrumentRig rig(experiment->id());
    const scene::Display& display = *rig.bench().display();
    const uint64_t layout = display.layout_revision();
    TakeAllOut(rig);
    rig.bench().LetAllGo();
    const std::vector<Node> nodes(display.nodes().begin(), display.nodes().end());
    for (int round = 0; round < 3; ++round) {
      for (const Node& node : nodes) {
        if (node.name.starts_with("button_use_") || node.name == "button_record" ||
            (node.name.starts_with("button_notebook_") && !node.hidden)) {
          EXPECT_EQ(rig.bench().Press(node.name), absl::OkStatus());
          rig.Wait(3 * Rig::kFrameS);
        }
      }
    }
    for (const auto& [id, motion] : display.motions().back().nodes) {
      EXPECT_TRUE(motion.offset.allFinite() && motion.vector.allFinite()) << display.node(id).name;
    }
    EXPECT_EQ(display.layout_revision(), layout);
    rig.bench().SetPaused(true);
    rig.Wait(1);
    const auto revisions = [&] {
      return std::tuple(display.node_revision(), display.motion_revision(),
                        rig.bench().run().work(), rig.bench().shelf().revision(),
                        rig.bench().shelf().readings_revision());
    };
    const auto before = revisions();
    rig.Wait(1);
    EXPECT_EQ(revisions(), before);
  }
}

}  // namespace
}  // namespace kinelab::lab
