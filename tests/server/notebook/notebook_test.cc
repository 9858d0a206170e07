#include "server/notebook/notebook.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "common/status.h"
#include "server/notebook/board.h"

namespace kinelab::notebook {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

// What a pendulum's bench reads, with or without its light gate.
std::vector<Reading> PendulumReadings(double length_m, bool with_gate = true) {
  std::vector<Reading> readings = {
      {.quantity = {"mass", {"Mass"}, "kg"}, .value = 0.2, .role = Role::kSetting},
      {.quantity = {"length", {"Length", "摆长"}, "m"}, .value = length_m, .role = Role::kSetting},
      {.quantity = {"energy", {"Energy"}, "J"}, .value = 0.1 * length_m}};
  if (with_gate) {
    readings.push_back({.quantity = {"period", {"Period", "周期"}, "s"},
                        .value = 2 * std::numbers::pi * std::sqrt(length_m / 9.81),
                        .role = Role::kMainReading});
    readings.push_back({.quantity = {"speed", {"Speed"}, "m/s"}, .role = Role::kOtherReading});
  }
  return readings;
}

class NotebookTest : public testing::Test {
 protected:
  void RecordLengths() {
    for (const double length_m : {0.4, 0.6, 0.8, 1.0, 1.2}) {
      ASSERT_TRUE(notebook_.Record(PendulumReadings(length_m)).ok());
    }
  }
  // The run is a fall: v = 9.81 t, for a second longer each time that it is sampled.
  absl::Status Choose(const GraphChoice& choice) {
    return notebook_.ChooseGraph(choice, [&](const std::string&, const std::string&) {
      std::vector<Point> points;
      for (int step = 0; step <= 10 * (samplings_ + 1); ++step) {
        points.push_back({0.1 * step, 0.981 * step});
      }
      ++samplings_;
      return points;
    });
  }
  void Press(std::string_view button) {
    ASSERT_TRUE(Choose(ChoiceAfterPress(notebook_, button).value()).ok());
  }
  std::vector<std::string> ColumnIds(bool chosen_only) const {
    std::vector<std::string> ids;
    for (const Column& column : notebook_.table().columns()) {
      if (column.chosen || !chosen_only) ids.push_back(column.quantity.id);
    }
    return ids;
  }
  Reading Result(const std::string& id) const {
    for (const Reading& result : notebook_.graph().results) {
      if (result.quantity.id == id) return result;
    }
    return {};
  }
  scene::Node BoardNode(std::string_view name) const {
    const std::vector<scene::Node> nodes = DrawBoard(notebook_, pose_, /*locked=*/false);
    return nodes.at(std::ranges::find(nodes, name, &scene::Node::name) - nodes.begin());
  }

  Notebook notebook_;
  int samplings_ = 0;
  const Transform pose_{{1.8f, 1.4f, 1.1f}, Yaw(-1.1f)};
  const std::vector<Quantity> run_quantities_ = {{"time", {"Time"}, "s"}, {"v", {"v"}, "m/s"}};
};

TEST_F(NotebookTest, ColumnsComeAndGoWithInstrumentsButKeepWhatWasRecorded) {
  notebook_.Offer(PendulumReadings(1));
  EXPECT_THAT(ColumnIds(false), ElementsAre("mass", "length", "energy", "period", "speed"));
  ASSERT_TRUE(notebook_.Record(PendulumReadings(1)).ok());
  ASSERT_TRUE(notebook_.Record(PendulumReadings(2, /*with_gate=*/false)).ok());
  EXPECT_THAT(ColumnIds(false), ElementsAre("mass", "length", "energy", "period"));
  EXPECT_TRUE(std::isnan(notebook_.table().rows()[1].values[3]));
  ASSERT_TRUE(notebook_.DeleteRow(1).ok());
  EXPECT_THAT(ColumnIds(false), ElementsAre("mass", "length", "energy"));
  EXPECT_THAT(notebook_.table().rows()[0].values, ElementsAre(0.2, 2, 0.2));
}

TEST_F(NotebookTest, ShowsAndPlotsWhatWasVariedAndWhatWasMeasuredUntilTheStudentsChoose) {
  RecordLengths();
  EXPECT_THAT(ColumnIds(true), ElementsAre("length", "period"));
  EXPECT_EQ(notebook_.graph().x_axis.id, "length");
  EXPECT_EQ(notebook_.graph().y_axis.id, "period");
  ASSERT_TRUE(notebook_.ChooseColumns({{"energy"}}).ok());
  RecordLengths();
  EXPECT_THAT(ColumnIds(true), ElementsAre("energy"));
}

TEST_F(NotebookTest, ValuesInAnotherUnitGetAnotherColumn) {
  ASSERT_TRUE(notebook_.Record({{{{"l", {"L"}, "m"}, 1.0}}}).ok());
  ASSERT_TRUE(notebook_.Record({{{{"l", {"L"}, "cm"}, 100.0}}}).ok());
  EXPECT_THAT(ColumnIds(false), ElementsAre("l_before_row_2", "l"));
}

TEST_F(NotebookTest, RefusesPastItsLimitsAndNeverUsesARowsIdAgain) {
  for (size_t row = 0; row < kMostRows; ++row) {
    ASSERT_TRUE(notebook_.Record(PendulumReadings(1)).ok());
  }
  EXPECT_THAT(MessageOf(notebook_.Record(PendulumReadings(1))), HasSubstr("full at 60 rows"));
  EXPECT_EQ(BoardNode("notebook_caption").text.en, "The table is full");
  notebook_.ClearTable();
  std::vector<Reading> many;
  for (size_t index = 0; index <= kMostColumns; ++index)
    many.push_back({{std::to_string(index)}, 1});
  EXPECT_THAT(MessageOf(notebook_.Record(many)), HasSubstr("full at 96 columns"));
  ASSERT_TRUE(notebook_.Record(PendulumReadings(1)).ok());
  EXPECT_EQ(notebook_.table().rows().at(0).id, kMostRows + 1);
}

TEST_F(NotebookTest, BadInputIsNamedAndChangesNothing) {
  RecordLengths();
  const uint64_t revision = notebook_.revision();
  EXPECT_THAT(MessageOf(notebook_.DeleteRow(9)), HasSubstr("no row 9"));
  EXPECT_THAT(MessageOf(notebook_.ChooseColumns({{"mass", "x"}})), HasSubstr("no column \"x\""));
  EXPECT_THAT(MessageOf(Choose({.x = {"width"}})), HasSubstr("no column \"width\""));
  EXPECT_THAT(MessageOf(Choose({.y = {"period", NAN}})), HasSubstr("from -4 to 4"));
  EXPECT_THAT(MessageOf(Choose({.stretch = Stretch{2, 1}})), HasSubstr("stretch"));
  EXPECT_THAT(MessageOf(Choose({.stretch = Stretch{0, INFINITY}})), HasSubstr("stretch"));
  EXPECT_THAT(MessageOf(Choose({GraphSource::kRun})), HasSubstr("no quantities"));
  EXPECT_EQ(notebook_.revision(), revision);
  TableContents torn = notebook_.table().contents();
  torn.rows[1].values.pop_back();
  EXPECT_THAT(MessageOf(Table::Restore(torn).status()), HasSubstr("row 2 has 4 values"));
}

TEST_F(NotebookTest, TwoPressesOnTheBoardGiveGFromAPendulum) {
  RecordLengths();
  Press("button_notebook_y_power");
  Press("button_notebook_fit");
  EXPECT_NEAR(4 * std::pow(std::numbers::pi, 2) / Result("a").value.value(), 9.81, 1e-12);
  EXPECT_THAT(BoardNode("notebook_results").text.en, HasSubstr("a = 4.024 s²/m"));
  EXPECT_EQ(BoardNode("notebook_y_title").text, (Text{"y: Period² (s²)", "y: 周期² (s²)"}));
  // The dots lie on the board, and on the line.
  const std::vector<Vec3> dots = BoardNode("notebook_points").strokes.at(0);
  const std::vector<Vec3> line = BoardNode("notebook_curve").strokes.at(0);
  ASSERT_EQ(dots.size(), 5);
  EXPECT_LT((dots[2] - (line.front() + line.back()) / 2).norm(), 1e-6);
  EXPECT_NEAR((pose_.rotation.conjugate() * dots[4]).z(), 0, 1e-6);
}

TEST_F(NotebookTest, SaysWhyThereIsNoGraphOrNoFit) {
  EXPECT_THAT(notebook_.graph().problem.en, HasSubstr("Press Record"));
  ASSERT_TRUE(notebook_.Record(PendulumReadings(1)).ok());
  ASSERT_TRUE(Choose({.fit = FitKind::kLine}).ok());
  EXPECT_THAT(notebook_.graph().problem.en, HasSubstr("at least 3 points"));
  RecordLengths();
  ASSERT_TRUE(Choose({.x = {"mass"}, .fit = FitKind::kLine}).ok());
  EXPECT_THAT(notebook_.graph().problem.en, HasSubstr("Vary x"));
  ASSERT_TRUE(Choose({.y = {"speed"}}).ok());
  EXPECT_THAT(notebook_.graph().problem.en, HasSubstr("No row has both"));
  EXPECT_NE(notebook_.graph().problem.zh, "");
}

TEST_F(NotebookTest, AStretchOfTheRunGivesItsSlopeAndAreaFromThePointsOnShow) {
  notebook_.SetRunQuantities(run_quantities_);
  Press("button_notebook_run");
  const Vec3 left = BoardNode(kStretchFromHandle).position;
  const Vec3 right = BoardNode(kStretchToHandle).position;
  ASSERT_TRUE(
      Choose(ChoiceAfterDrag(notebook_, pose_, kStretchFromHandle, Lerp(left, right, 0.25f))).ok());
  EXPECT_EQ(samplings_, 1);
  EXPECT_LT((BoardNode(kStretchFromHandle).position - Lerp(left, right, 0.25f)).norm(), 1e-5);
  EXPECT_NEAR(Result("slope").value.value(), 9.81, 1e-12);
  EXPECT_EQ(Result("slope").quantity.unit, "m/s²");
  EXPECT_NEAR(Result("area").value.value(), 9.81 / 2 * (1 - 0.25 * 0.25), 1e-12);
  EXPECT_EQ(Result("area").quantity.unit, "m");
  EXPECT_FALSE(ChoiceAfterDrag(notebook_, pose_, kStretchFromHandle, left).stretch);
  Press("button_notebook_run");
  EXPECT_EQ(notebook_.graph().points.size(), 21);
}

TEST_F(NotebookTest, AGraphOfWhatIsNoLongerOfferedIsForgotten) {
  notebook_.SetRunQuantities(run_quantities_);
  Press("button_notebook_run");
  notebook_.SetRunQuantities({run_quantities_.front()});
  EXPECT_EQ(notebook_.graph().choice.source, GraphSource::kTable);
  EXPECT_TRUE(notebook_.graph().points.empty());
}

TEST_F(NotebookTest, TheBoardKeepsItsNodesWhateverIsPressed) {
  const std::vector<scene::Node> empty = DrawBoard(notebook_, pose_, /*locked=*/false);
  notebook_.SetRunQuantities(run_quantities_);
  int presses = 0;
  for (int round = 0; round < 7; ++round) {
    for (const scene::Node& button : empty) {
      if (!ChoiceAfterPress(notebook_, button.name)) continue;
      Press(button.name);
      ++presses;
      const std::vector<scene::Node> nodes = DrawBoard(notebook_, pose_, /*locked=*/false);
      ASSERT_TRUE(std::ranges::equal(nodes, empty, {}, &scene::Node::name, &scene::Node::name));
      for (const scene::Node& node : nodes) ASSERT_TRUE(node.position.allFinite()) << node.name;
    }
    Press("button_notebook_table");
    RecordLengths();
  }
  EXPECT_EQ(presses, 7 * 9);
}

}  // namespace
}  // namespace kinelab::notebook
