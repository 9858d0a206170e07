// What a bench's nodes become in the draw list.

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <google/protobuf/text_format.h>
#include <gtest/gtest.h>

#include "client_openxr/draw/bench_painter.h"
#include "client_openxr/draw/chart_axes.h"
#include "client_openxr/draw/line_pen.h"
#include "client_openxr/student/floor_plan.h"

namespace kinelab::xr {
namespace {

class OpenXrDrawing : public testing::Test {
 protected:
  // Applies a BenchUpdate in the text format, and draws the bench.
  void Show(const std::string& text) {
    v1::BenchUpdate update;
    ASSERT_TRUE(google::protobuf::TextFormat::ParseFromString("bench_id: 1 " + text, &update));
    bench.Apply(update);
    list.Clear();
    PaintBench(bench, 0, {}, {}, easel);
  }

  void ExpectItem(Batch batch, size_t index, const Vec3& position, const Vec3& size) {
    const Item& item = list.batches[batch].at(index);
    EXPECT_LT((Vec3(item.position.data()) - position).norm(), 2e-3f);
    EXPECT_LT((Vec3(item.size.data()) - size).norm(), 2e-3f);
  }

  Vec3 AxisOf(Batch batch, size_t index, const Vec3& axis) {
    return Quat(list.batches[batch].at(index).rotation.data()) * axis;
  }

  // The lengths of what a pen draws along 20 of its widths, given in two stretches.
  std::vector<int> DashesOf(v1::LineStyle style) {
    v1::PlotLine line;
    line.set_style(style);
    line.set_color(0xffffff);
    list.Clear();
    Canvas canvas(easel, {});
    LinePen pen(canvas, line, 1, 0);
    pen.Line({0, 0}, {2, 0});
    pen.Line({2, 0}, {2, 18});
    std::vector<int> lengths;
    for (const Item& item : list.batches[kFlats]) lengths.push_back(std::lround(item.size[0]));
    return lengths;
  }

  GlyphAtlas glyphs = GlyphAtlas::FromSystemFonts().value();
  DrawList list;
  Easel easel{list, glyphs, {0, 1, 1}, Language::kEnglish};
  BenchMirror bench;
};

TEST_F(OpenXrDrawing, ATurnedRodTakesItsShadowAndItsReachAlong) {
  Show(R"(nodes { id: 1 kind: NODE_KIND_BOX position { x: 2.4 y: 1 z: 2.4 }
                  size { x: 1 y: 0.1 z: 0.1 } handle { kind: HANDLE_KIND_GRAB } }
          motion { nodes { node_id: 1 turn_y_mrad: 1571 } })");
  EXPECT_NEAR(AxisOf(kBoxes, 0, Vec3::UnitX()).z(), -1, 1e-3f);
  ASSERT_EQ(list.batches[kFlats].size(), 1) << "without a table there is no table's shadow";
  ExpectItem(kFlats, 0, {2.4f, 0, 2.4f}, {1.03f, 0.13f, 1});
  EXPECT_NEAR(AxisOf(kFlats, 0, Vec3::UnitX()).z(), -1, 1e-3f);
  EXPECT_NE(NodeInReach(bench, {2.4f, 1, 2.8f}, 0), nullptr);
  EXPECT_EQ(NodeInReach(bench, {2.8f, 1, 2.4f}, 0), nullptr);
}

TEST_F(OpenXrDrawing, ATableShadesTheFloorAndABallShadesTheTable) {
  Show(R"(nodes { id: 1 kind: NODE_KIND_BOX position { y: 0.85 } size { x: 2 y: 0.1 z: 1 } }
          nodes { id: 2 kind: NODE_KIND_SPHERE position { x: 0.5 y: 2 }
                  size { x: 0.1 y: 0.1 z: 0.1 } handle { kind: HANDLE_KIND_GRAB } })");
  ExpectItem(kFlats, 0, {0, 0, 0}, {2.7f, 1.7f, 1});
  ExpectItem(kFlats, 1, {0.5f, 0.9f, 0}, {0.13f, 0.13f, 1});
}

TEST_F(OpenXrDrawing, ABarIsSquareToItsBenchAndARingIsOpen) {
  Show(R"(info { yaw_rad: 0.5 }
          nodes { id: 1 kind: NODE_KIND_ARROW style: NODE_STYLE_BAR size { x: 0.05 } }
          nodes { id: 2 kind: NODE_KIND_CYLINDER style: NODE_STYLE_RING size { x: 1 y: 0.1 z: 1 } }
          motion { nodes { node_id: 1 vector_y: 2000 } })");
  ExpectItem(kBoxes, 0, {0, 0.2f, 0}, {0.05f, 0.4f, 0.05f});
  EXPECT_LT((AxisOf(kBoxes, 0, Vec3::UnitX()) - Yaw(0.5f) * Vec3::UnitX()).norm(), 1e-4f);
  ExpectItem(kRings, 0, {0, 0, 0}, {1, 0.1f, 1});
  EXPECT_TRUE(list.batches[kRods].empty());
}

TEST_F(OpenXrDrawing, ARopeOf300NodesIsWhole) {
  std::string nodes;
  std::string moves;
  for (int bead = 1; bead <= 150; ++bead) {
    nodes += fmt::format(R"(nodes {{ id: {0} kind: NODE_KIND_SPHERE size {{ x: 0.01 }} }}
        nodes {{ id: {1} kind: NODE_KIND_SPRING style: NODE_STYLE_STRAIGHT size {{ x: 0.004 }}
                 from_node_id: {0} to_node_id: {2} }})",
                         bead, 150 + bead, bead % 150 + 1);
    moves += fmt::format("nodes {{ node_id: {} x: {} }}", 151 - bead, 100 * (151 - bead));
  }
  Show(nodes + "motion {" + moves + "}");
  EXPECT_EQ(list.batches[kBalls].size(), 150);
  EXPECT_EQ(list.batches[kWires].size(), 150);
  ExpectItem(kWires, 99, {2.01f, 0, 0}, {0.004f, 0.02f, 0.004f});
  EXPECT_TRUE(list.batches[kCoils].empty());
}

TEST_F(OpenXrDrawing, APathLiftsItsPenAndMayBeDots) {
  const std::string path = R"(nodes { id: 1 kind: NODE_KIND_PATH position { y: 1 } size { x: 0.002 }
      rotation { z: 1 } points: [0, 0, 0,  1, 0, 0,  nan, 0, 0,  0, 1, 0,  0, 1, 2] )";
  Show(path + "}");
  ASSERT_EQ(list.batches[kWires].size(), 2);
  ExpectItem(kWires, 0, {0.5f, 1, 0}, {0.002f, 1, 0.002f});
  ExpectItem(kWires, 1, {0, 2, 1}, {0.002f, 2, 0.002f});
  Show(path + "style: NODE_STYLE_DOTS }");
  EXPECT_TRUE(list.batches[kWires].empty());
  ASSERT_EQ(list.batches[kBeads].size(), 4);
  ExpectItem(kBeads, 3, {0, 2, 2}, Vec3::Constant(0.002f));
}

TEST_F(OpenXrDrawing, ATrailRisesWithItsYColumnUpToTheRunsTime) {
  Show(R"(nodes { id: 1 kind: NODE_KIND_TRAIL size { x: 0.002 }
                  plot { span_s: 5 x_column: 1 y_column: 2 } }
          samples { column_count: 3 values: [1, 0, 0,  2, 0.3, 0.4,  3, 9, 9] }
          motion { run_time_s: 2 })");
  ASSERT_EQ(list.batches[kWires].size(), 1);
  ExpectItem(kWires, 0, {0.15f, 0.2f, 0}, {0.002f, 0.5f, 0.002f});
}

TEST_F(OpenXrDrawing, BadValuesDrawNothing) {
  for (const char* node :
       {"kind: NODE_KIND_PATH size { x: 0.01 } points: [0, 0, 0, 1, 1, 1, 2]",
        "kind: NODE_KIND_PATH size { x: 0.01 } points: [0, 0, 0, 1, 1e30, 1, 0, 0, inf]",
        "kind: NODE_KIND_PATH size { x: nan } points: [0, 0, 0, 1, 1, 1]",
        "kind: NODE_KIND_TRAIL size { x: 0.01 } plot { span_s: 5 x_column: 1 y_column: 2 }",
        "kind: NODE_KIND_BOX size { x: 1e30 y: 1 z: 1 }",
        "kind: NODE_KIND_SPHERE position { y: nan } handle { kind: HANDLE_KIND_GRAB }",
        "kind: NODE_KIND_CHART size { x: 1 y: 1 } plot { span_s: inf }"}) {
    Show(fmt::format("nodes {{ id: 1 {} }}", node) +
         "samples { replace: true column_count: 2 values: [0, 0, 1, 1] } motion { run_time_s: 1 }");
    EXPECT_THAT(list.batches, testing::Each(testing::IsEmpty())) << node;
  }
}

TEST_F(OpenXrDrawing, AChartSkipsBadSamplesAndPutsLaterLinesOnTop) {
  Show(R"(nodes { id: 1 kind: NODE_KIND_CHART size { x: 1 y: 1 } plot { span_s: 6
            lines { column: 1 color: 1 } lines { column: 1 color: 2 } lines { column: 9 } } }
          samples { column_count: 2 values: [0, 0, 1, 1, 2, nan, 3, inf, 4, 1, 5, 2] })");
  std::vector<Color> colors;
  for (const Item& item : list.batches[kFlats]) {
    EXPECT_LT(Vec3(item.position.data()).norm(), 1);
    if (const Color color = item.color & 0xffffff; color == 1 || color == 2)
      colors.push_back(color);
  }
  EXPECT_THAT(colors, testing::ElementsAre(1, 2, 1, 1, 2, 2)) << "the key, and then the lines";
}

TEST_F(OpenXrDrawing, DashesAreMeasuredAlongTheLine) {
  EXPECT_THAT(DashesOf(v1::LINE_STYLE_DASHED), testing::ElementsAre(2, 3, 5, 4));
  EXPECT_THAT(DashesOf(v1::LINE_STYLE_DOTTED), testing::ElementsAre(1, 1, 1, 1, 1, 1, 1));
  EXPECT_THAT(DashesOf(v1::LINE_STYLE_DASH_DOT), testing::ElementsAre(2, 4, 1, 6, 1));
  ASSERT_EQ(DashesOf(v1::LINE_STYLE_BAND).size(), 2);
  EXPECT_EQ(list.batches[kFlats][0].size[1], 3);
  EXPECT_EQ(list.batches[kFlats][0].color, 0xff737373);
}

TEST_F(OpenXrDrawing, TinyValuesAreMagnifiedButRoundingNoiseIsNot) {
  const auto title_for = [&](const std::function<double(int row)>& value_of) {
    std::string values;
    for (int row = 0; row < 50; ++row) values += fmt::format("values: [0, {}] ", value_of(row));
    Show("samples { replace: true column_count: 2 " + values + "}");
    v1::Plot plot;
    plot.add_lines()->set_column(1);
    return ChartTitle("E", "J", ExponentOf(ScaleOfLines(bench, plot, {0, 50})));
  };
  EXPECT_EQ(title_for([](int row) { return 4e-17 * std::sin(row / 5.0); }), "E (×10⁻¹⁷ J)");
  EXPECT_EQ(title_for([](int) { return 7.7e9; }), "E (×10⁹ J)");
  EXPECT_EQ(title_for([](int row) { return 1e-16 * (row % 3 - 1); }), "E (J)");
}

TEST(OpenXrCharts, AScaleHoldsZeroAndTheValuesInAFewRoundSteps) {
  for (int power = -200; power < 300; ++power) {
    const double most = std::pow(1.3, power);
    const Scale scale = RoundScale(-0.4 * most, most);
    EXPECT_LE(scale.low * scale.step, -0.39 * most);
    EXPECT_GE(scale.high * scale.step, 0.99 * most);
    EXPECT_LE(scale.high - scale.low, 5);
  }
  EXPECT_EQ(RoundScale(0, INFINITY).step, 1);
}

TEST(OpenXrCharts, TimeIsLabelledInTrueTime) {
  const auto last_label = [](double true_s) { return TimeTicks(0, 6, true_s).back().label; };
  EXPECT_EQ(last_label(0), "6 s");
  EXPECT_EQ(last_label(NAN), "6 s");
  EXPECT_EQ(last_label(1e-8), "60 ns");
  EXPECT_EQ(last_label(1e-6), "6 µs");
  EXPECT_EQ(last_label(0.01), "60 ms");
  EXPECT_EQ(last_label(600), "60 min");
  EXPECT_EQ(last_label(3600), "6 h");
  EXPECT_NEAR(TimeTicks(0, 6, 600).at(1).time_s, 2, 1e-9);
  EXPECT_LE(TimeTicks(1e30, 6, 1).size(), 8);
}

}  // namespace
}  // namespace kinelab::xr
