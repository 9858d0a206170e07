#include "server/notebook/graph.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "common/status.h"
#include "server/notebook/units.h"

namespace kinelab::notebook {
namespace {

// Larger numbers would not fit the floats in which a curve is sent and drawn.
constexpr double kLargestPlotted = 1e36;

struct Coefficient {
  const char* id;
  const char* symbol;
  std::string unit;
};

// A kind of curve, for the units of one graph.
struct CurveKind {
  std::optional<Fit> (*fit)(std::span<const Point>);
  const char* equation;
  std::vector<Coefficient> coefficients;
  int drawn_points;
};

CurveKind CurveKindOf(FitKind kind, const std::string& x_unit, const std::string& y_unit) {
  const std::string slope_unit = UnitTimesPower(y_unit, x_unit, -1);
  if (kind == FitKind::kLine) {
    return {FitLine, "y = a x + b", {{"a", "a", slope_unit}, {"b", "b", y_unit}}, 2};
  }
  if (kind == FitKind::kParabola) {
    return {FitParabola,
            "y = a x² + b x + c",
            {{"a", "a", UnitTimesPower(y_unit, x_unit, -2)},
             {"b", "b", slope_unit},
             {"c", "c", y_unit}},
            40};
  }
  return {FitSine,
          "y = A sin(2π x / T + φ) + c",
          {{"amplitude", "A", y_unit},
           {"period", "T", x_unit},
           {"phase", "φ", "rad"},
           {"c", "c", y_unit}},
          240};
}

void AddFit(std::span<const Point> points, Graph& graph) {
  const CurveKind kind = CurveKindOf(graph.choice.fit, graph.x_axis.unit, graph.y_axis.unit);
  graph.equation = kind.equation;
  // A curve goes through as many points as it has coefficients, whatever the truth is.
  const size_t least = kind.coefficients.size() + 1;
  if (points.size() < least) {
    graph.problem = {fmt::format("This fit needs at least {} points.", least),
                     fmt::format("此拟合至少需要 {} 个点。", least)};
    return;
  }
  const std::optional<Fit> fit = kind.fit(points);
  if (!fit) {
    graph.problem = {"These points are too much alike to fit. Vary x more.",
                     "这些点过于相近，无法拟合。请让 x 多变化一些。"};
    return;
  }
  for (size_t index = 0; index < kind.coefficients.size(); ++index) {
    const Coefficient& each = kind.coefficients[index];
    const Estimate& estimate = fit->coefficients[index];
    graph.results.push_back(
        {{each.id, {each.symbol}, each.unit}, estimate.value, estimate.uncertainty});
  }
  const auto [first, last] = std::ranges::minmax(points, {}, &Point::x);
  for (int index = 0; index < kind.drawn_points; ++index) {
    const double x = std::lerp(first.x, last.x, index / (kind.drawn_points - 1.0));
    graph.curve.push_back({x, std::clamp(fit->curve(x), -kLargestPlotted, kLargestPlotted)});
  }
}

void AddSlopeAndArea(std::span<const Point> inside, const Stretch& stretch, Graph& graph) {
  const std::string& x_unit = graph.x_axis.unit;
  const std::string& y_unit = graph.y_axis.unit;
  if (const std::optional<Fit> line = FitLine(inside)) {
    const Estimate& slope = line->coefficients.front();
    graph.results.push_back({{"slope", {"Slope", "斜率"}, UnitTimesPower(y_unit, x_unit, -1)},
                             slope.value,
                             slope.uncertainty});
  }
  if (const std::optional<Estimate> area = AreaUnder(graph.points, stretch.from, stretch.to)) {
    graph.results.push_back({{"area", {"Area", "面积"}, UnitTimesPower(y_unit, x_unit, 1)},
                             area->value,
                             area->uncertainty});
  }
}

Text WhyNoPoints(GraphSource source, std::span<const Point> values) {
  if (values.empty() && source == GraphSource::kRun) {
    return {"Let the experiment run, then choose Run again.", "先运行实验，再重新选择“过程”。"};
  }
  if (values.empty()) return {"Press Record to add a point.", "按“记录”添加一个点。"};
  if (std::ranges::all_of(values, [](const Point& each) { return std::isnan(each.x + each.y); })) {
    return {"No row has both of these values.", "没有一行同时有这两个量的值。"};
  }
  return {"These values cannot be raised to that power.", "这些数值不能取该次幂。"};
}

}  // namespace

absl::Status CheckGraphChoice(const GraphChoice& choice) {
  if (choice.source != GraphSource::kTable && choice.source != GraphSource::kRun) {
    return BadInput("a graph's source must be the table or the run");
  }
  if (choice.fit > FitKind::kSine) return BadInput("a fit must be a line, a parabola or a sine");
  for (const double power : {choice.x.power, choice.y.power}) {
    if (!(std::abs(power) <= kHighestPower) || power == 0) {
      return BadInput("the power is {0}, but must be from -{1} to {1}", power, kHighestPower);
    }
  }
  if (const auto& stretch = choice.stretch;
      stretch && !(std::isfinite(stretch->to - stretch->from) && stretch->from <= stretch->to)) {
    return BadInput("the stretch is from {} to {}, but must go from a number to one no lower",
                    stretch->from, stretch->to);
  }
  return absl::OkStatus();
}

Graph MakeGraph(const GraphChoice& choice, const Quantity& x, const Quantity& y,
                std::span<const Point> values) {
  Graph graph{choice, RaiseQuantity(x, choice.x.power), RaiseQuantity(y, choice.y.power)};
  const Stretch stretch = choice.stretch.value_or(Stretch{-kLargestPlotted, kLargestPlotted});
  std::vector<Point> inside;
  for (const Point& value : values) {
    const Point point{std::pow(value.x, choice.x.power), std::pow(value.y, choice.y.power)};
    if (!(std::abs(point.x) < kLargestPlotted && std::abs(point.y) < kLargestPlotted)) continue;
    graph.points.push_back(point);
    if (point.x >= stretch.from && point.x <= stretch.to) inside.push_back(point);
  }
  if (graph.points.empty()) {
    graph.problem = WhyNoPoints(choice.source, values);
    return graph;
  }
  if (choice.fit != FitKind::kNone) AddFit(inside, graph);
  AddSlopeAndArea(inside, stretch, graph);
  if (inside.empty()) graph.problem = {"The stretch has no points in it.", "所选区间内没有点。"};
  return graph;
}

}  // namespace kinelab::notebook
