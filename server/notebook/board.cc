// How the board is drawn, and where its handles lie. board_buttons.cc has what its buttons do.

#include "server/notebook/board.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "server/notebook/axis_scale.h"
#include "server/notebook/number_text.h"
#include "server/notebook/wing.h"

namespace kinelab::notebook {
namespace {

using scene::kFaintInk;
using scene::kHintColor;
using scene::kInk;
using scene::Node;

// Places are in metres from the middle of the board's face.
constexpr float kBoardWidthM = 1.36f;
constexpr float kBoardHeightM = 1.06f;
constexpr float kTableMiddleM = -0.405f;
constexpr int kShownColumns = 3;
constexpr int kShownRows = 10;
constexpr float kGraphMiddleM = 0.265f;
constexpr float kPlotLeftM = 0.0f;
constexpr float kPlotRightM = 0.61f;
constexpr float kPlotBottomM = 0.08f;
constexpr float kPlotTopM = 0.44f;
constexpr float kHandleYM = 0.005f;
constexpr float kHandleOutM = 0.02f;
constexpr float kBoardButtonHeightM = 0.068f;

constexpr scene::Color kPaperColor = 0x111721;
constexpr scene::Color kGridColor = 0x303b4c;
constexpr scene::Color kPointColor = 0x6cc4ff;
constexpr scene::Color kRecordColor = 0x1f8a4c;

// Where the graph's numbers lie on the board.
struct PlotFrame {
  AxisScale x;
  AxisScale y;

  static Vec2 AtShares(double x_share, double y_share) {
    return {Lerp(kPlotLeftM, kPlotRightM, std::clamp(x_share, 0.0, 1.0)),
            Lerp(kPlotBottomM, kPlotTopM, std::clamp(y_share, 0.0, 1.0))};
  }
  std::vector<Vec2> Place(std::span<const Point> points) const {
    std::vector<Vec2> places;
    for (const Point& each : points)
      places.push_back(AtShares(x.ShareOf(each.x), y.ShareOf(each.y)));
    return places;
  }
};

PlotFrame FrameOf(const Graph& graph) {
  if (graph.points.empty()) return {};
  const auto [left, right] = std::ranges::minmax(graph.points, {}, &Point::x);
  const auto [bottom, top] = std::ranges::minmax(graph.points, {}, &Point::y);
  return {ScaleFor(left.x, right.x), ScaleFor(bottom.y, top.y)};
}

// Breaks a heading at the space nearest to its middle, so that it fits a narrow column.
std::string OnTwoLines(std::string title) {
  constexpr size_t kLongestLine = 9;
  size_t best = std::string::npos;
  const auto off_middle = [&](size_t at) { return std::abs(2.0 * at - title.size()); };
  for (size_t at = title.find(' '); at != std::string::npos; at = title.find(' ', at + 1)) {
    if (off_middle(at) < off_middle(best)) best = at;
  }
  if (best == std::string::npos || title.size() <= kLongestLine) return " \n" + title;
  title[best] = '\n';
  return title;
}

Text HeadingOf(const Quantity& quantity) {
  const Text& title = quantity.title;
  return Join({OnTwoLines(title.en), title.zh.empty() ? "" : " \n" + title.zh},
              {quantity.unit.empty() ? "\n " : "\n(" + quantity.unit + ")"});
}

// The graph's own columns come first, and then the others that are chosen.
std::vector<int> ShownColumns(const Notebook& notebook) {
  const Table& table = notebook.table();
  std::vector<int> shown;
  const auto show = [&](int column) {
    const bool is_new = column >= 0 && std::ranges::find(shown, column) == shown.end();
    if (is_new && shown.size() < kShownColumns) shown.push_back(column);
  };
  if (const GraphChoice& choice = notebook.graph().choice; choice.source == GraphSource::kTable) {
    show(table.Find(choice.x.quantity));
    show(table.Find(choice.y.quantity));
  }
  for (int column = 0; column < std::ssize(table.columns()); ++column) {
    if (table.columns()[column].chosen && (table.rows().empty() || table.HasValues(column))) {
      show(column);
    }
  }
  return shown;
}

// One line for each of the last rows. Blank lines follow, so that the digits keep their size.
Text CellLines(const Table& table, absl::FunctionRef<std::string(const Row&)> cell) {
  if (table.rows().empty()) return {};
  const size_t first = table.rows().size() - std::min<size_t>(table.rows().size(), kShownRows);
  std::string lines;
  for (size_t index = first; index < first + kShownRows; ++index) {
    if (index > first) lines += '\n';
    lines += index < table.rows().size() ? cell(table.rows()[index]) : " ";
  }
  return {lines};
}

Text TableCaption(const Table& table) {
  const size_t count = table.rows().size();
  if (count == kMostRows) return {"The table is full", "表格已满"};
  if (count == 0) return {"Measure, then press Record", "测量后按“记录”"};
  return {fmt::format("{} of {} rows", count, kMostRows),
          fmt::format("已记录 {} 行，最多 {} 行", count, kMostRows)};
}

void DrawTable(const Notebook& notebook, Wing& wing) {
  const Table& table = notebook.table();
  wing.AddLabel("notebook_title", {kTableMiddleM, 0.48f}, {0.48f, 0.06f}, {"Notebook", "记录本"});
  wing.AddPlate("notebook_page", {kTableMiddleM, 0.11f}, {0.51f, 0.64f}, kPaperColor);
  wing.AddLabel("notebook_row_ids", {-0.635f, 0.05f}, {0.05f, 0.48f},
                CellLines(table, [](const Row& row) { return std::to_string(row.id); }), kFaintInk);
  const std::vector<int> shown = ShownColumns(notebook);
  for (size_t place = 0; place < kShownColumns; ++place) {
    Text heading;
    Text cells;
    if (place < shown.size()) {
      const Column& column = table.columns()[shown[place]];
      heading = HeadingOf(column.quantity);
      cells = CellLines(table, [&](const Row& row) {
        const double value = row.values[shown[place]];
        return column.role == Role::kSetting ? FormatShort(value) : FormatNumber(value);
      });
    }
    const float x_m = -0.535f + 0.152f * place;
    wing.AddLabel(fmt::format("notebook_heading_{}", place + 1), {x_m, 0.365f}, {0.146f, 0.11f},
                  std::move(heading), kPointColor);
    wing.AddLabel(fmt::format("notebook_cells_{}", place + 1), {x_m, 0.05f}, {0.146f, 0.48f},
                  std::move(cells));
  }
  wing.AddLabel("notebook_caption", {kTableMiddleM, -0.25f}, {0.48f, 0.04f}, TableCaption(table),
                table.rows().size() == kMostRows ? kHintColor : kFaintInk);
  wing.AddButton("record", {kTableMiddleM, -0.345f}, {0.4f, 0.1f}, {"Record", "记录"},
                 kRecordColor);
  wing.AddButton("notebook_delete", {kTableMiddleM, -0.47f}, {0.28f, kBoardButtonHeightM},
                 {"Delete last row", "删除最后一行"});
}

void DrawAxes(const Graph& graph, const PlotFrame& frame, Wing& wing) {
  const bool has_points = !graph.points.empty();
  std::vector<std::vector<Vec2>> grid;
  for (int mark = 0; mark < kMostAxisMarks; ++mark) {
    const bool on_x = has_points && mark < frame.x.marks;
    const bool on_y = has_points && mark < frame.y.marks;
    const Vec2 at = PlotFrame::AtShares(mark / (frame.x.marks - 1.0), mark / (frame.y.marks - 1.0));
    if (on_x) grid.push_back({{at.x(), kPlotBottomM}, {at.x(), kPlotTopM}});
    if (on_y) grid.push_back({{kPlotLeftM, at.y()}, {kPlotRightM, at.y()}});
    wing.AddLabel(fmt::format("notebook_x_mark_{}", mark + 1), {at.x(), kPlotBottomM - 0.024f},
                  {0.1f, 0.032f}, {on_x ? frame.x.MarkText(mark) : ""}, kFaintInk);
    wing.AddLabel(fmt::format("notebook_y_mark_{}", mark + 1), {kPlotLeftM - 0.06f, at.y()},
                  {0.1f, 0.032f}, {on_y ? frame.y.MarkText(mark) : ""}, kFaintInk);
  }
  wing.AddPath("notebook_grid", grid, 0.002f, kGridColor, 0);
  const Vec2 zero = PlotFrame::AtShares(frame.x.ShareOf(0), frame.y.ShareOf(0));
  wing.AddPath("notebook_axes",
               {{{zero.x(), kPlotBottomM}, {zero.x(), kPlotTopM}},
                {{kPlotLeftM, zero.y()}, {kPlotRightM, zero.y()}}},
               0.003f, kFaintInk, 1);
}

void DrawStretch(const Graph& graph, const PlotFrame& frame, const Transform& pose, Wing& wing) {
  const Stretch stretch = graph.choice.stretch.value_or(Stretch{frame.x.low, frame.x.high});
  const Vec3 left = pose * Vec3(kPlotLeftM, kHandleYM, kHandleOutM);
  const Vec3 right = pose * Vec3(kPlotRightM, kHandleYM, kHandleOutM);
  std::vector<std::vector<Vec2>> edges;
  for (const auto& [name, x] :
       {std::pair(kStretchFromHandle, stretch.from), std::pair(kStretchToHandle, stretch.to)}) {
    const float x_m = PlotFrame::AtShares(frame.x.ShareOf(x), 0).x();
    Node& handle = wing.Add(scene::NodeKind::kSphere, std::string(name),
                            {x_m, kHandleYM, kHandleOutM}, Vec3::Constant(0.045f), kHintColor);
    handle.handle = {scene::HandleKind::kGrab, 0.05f, {left.cwiseMin(right), left.cwiseMax(right)}};
    handle.hidden = graph.points.size() < 2;
    handle.detail = true;
    if (graph.choice.stretch && !handle.hidden)
      edges.push_back({{x_m, kHandleYM}, {x_m, kPlotTopM}});
  }
  wing.AddPath("notebook_stretch", edges, 0.003f, kHintColor, 2);
}

// The equation, then the results two to a line. A fitted line's slope is already there as "a".
Text ResultLines(const Graph& graph) {
  constexpr int kLines = 4;
  const bool has_line = graph.choice.fit == FitKind::kLine && !graph.curve.empty();
  // Beside a fit to a whole table, the area would only distract.
  const bool wants_area =
      graph.curve.empty() || graph.choice.stretch || graph.choice.source == GraphSource::kRun;
  Text lines = graph.problem.en.empty() ? Text{graph.equation} : graph.problem;
  int line_count = 1;
  int on_line = 2;
  for (const Reading& result : graph.results) {
    const bool is_slope = result.quantity.id == "slope";
    if ((is_slope && has_line) || (result.quantity.id == "area" && !wants_area)) continue;
    const bool breaks = on_line == 2 || is_slope;
    on_line = breaks ? 1 : 2;
    line_count += breaks;
    lines = Join(Join(lines, {breaks ? "\n" : "     "}),
                 Join(result.quantity.title, {" = " + FormatReading(result)}));
  }
  for (; line_count < kLines; ++line_count) lines = Join(lines, {"\n "});
  return lines;
}

void DrawGraph(const Graph& graph, const Transform& pose, Wing& wing) {
  const PlotFrame frame = FrameOf(graph);
  wing.AddPlate("notebook_paper", {kGraphMiddleM, 0.245f}, {0.79f, 0.53f}, kPaperColor);
  wing.AddLabel("notebook_y_title", {kGraphMiddleM, 0.48f}, {0.74f, 0.042f},
                Join({"y: "}, TitleWithUnit(graph.y_axis)), kPointColor);
  wing.AddLabel("notebook_x_title", {(kPlotLeftM + kPlotRightM) / 2, 0.012f}, {0.5f, 0.042f},
                Join({"x: "}, TitleWithUnit(graph.x_axis)), kPointColor);
  DrawAxes(graph, frame, wing);
  DrawStretch(graph, frame, pose, wing);
  const float dot_m = graph.choice.source == GraphSource::kRun ? 0.007f : 0.016f;
  wing.AddPath("notebook_points", {frame.Place(graph.points)}, dot_m, kPointColor, 3).style =
      scene::NodeStyle::kDots;
  wing.AddPath("notebook_curve", {frame.Place(graph.curve)}, 0.004f, kInk, 4);
  wing.AddLabel("notebook_results", {kGraphMiddleM, -0.115f}, {0.79f, 0.17f}, ResultLines(graph),
                graph.problem.en.empty() ? kInk : kHintColor);
}

void DrawAxisButtons(const std::string& axis, const Quantity& shown, double power, float y_m,
                     Wing& wing) {
  const std::string name = "notebook_" + axis;
  const Vec2 small(0.08f, kBoardButtonHeightM);
  wing.AddButton(name + "_previous", {-0.08f, y_m}, small, {"<"});
  wing.AddLabel(name + "_choice", {0.17f, y_m}, {0.4f, 0.042f}, Join({axis + ": "}, shown.title));
  wing.AddButton(name + "_next", {0.42f, y_m}, small, {">"});
  wing.AddButton(name + "_power", {0.565f, y_m}, {0.17f, kBoardButtonHeightM},
                 Join({"Power ", "幂 "}, {FormatShort(power)}))
      .detail = true;
}

void DrawGraphButtons(const Graph& graph, Wing& wing) {
  const GraphChoice& choice = graph.choice;
  DrawAxisButtons("y", graph.y_axis, choice.y.power, -0.27f, wing);
  DrawAxisButtons("x", graph.x_axis, choice.x.power, -0.37f, wing);
  const Vec2 size(0.19f, kBoardButtonHeightM);
  wing.AddButton("notebook_table", {-0.025f, -0.47f}, size, {"Table", "表格"}).active =
      choice.source == GraphSource::kTable;
  wing.AddButton("notebook_run", {0.185f, -0.47f}, size, {"Run", "过程"}).active =
      choice.source == GraphSource::kRun;
  const std::array<Text, 4> fits = {{{"Fit: none", "拟合：无"},
                                     {"Fit: line", "拟合：直线"},
                                     {"Fit: parabola", "拟合：抛物线"},
                                     {"Fit: sine", "拟合：正弦"}}};
  wing.AddButton("notebook_fit", {0.5f, -0.47f}, {0.3f, kBoardButtonHeightM},
                 fits[static_cast<int>(choice.fit)])
      .detail = true;
}

}  // namespace

std::vector<Node> DrawBoard(const Notebook& notebook, const Transform& pose, bool locked) {
  Wing wing("notebook", pose, {kBoardWidthM, kBoardHeightM}, locked);
  DrawTable(notebook, wing);
  DrawGraph(notebook.graph(), pose, wing);
  DrawGraphButtons(notebook.graph(), wing);
  return std::move(wing.nodes());
}

GraphChoice ChoiceAfterDrag(const Notebook& notebook, const Transform& pose,
                            std::string_view handle, const Vec3& point) {
  // A handle moves in steps, so that a trembling hand does not make a new fit at every frame.
  constexpr double kSteps = 200;
  GraphChoice choice = notebook.graph().choice;
  const AxisScale scale = FrameOf(notebook.graph()).x;
  const double share = ((pose.Inverse() * point).x() - kPlotLeftM) / (kPlotRightM - kPlotLeftM);
  const double x = scale.ValueAt(std::round(std::clamp(share, 0.0, 1.0) * kSteps) / kSteps);
  Stretch stretch = choice.stretch.value_or(Stretch{scale.low, scale.high});
  // The handles stop short of each other, or one could hide the other.
  const double gap = 4 * (scale.high - scale.low) / kSteps;
  if (handle == kStretchFromHandle) {
    stretch.from = std::min(x, stretch.to - gap);
  } else {
    stretch.to = std::max(x, stretch.from + gap);
  }
  choice.stretch = stretch;
  if (stretch.from < scale.low + gap / 8 && stretch.to > scale.high - gap / 8)
    choice.stretch.reset();
  return choice;
}

}  // namespace kinelab::notebook
