#include "client_openxr/draw/plots.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "client_openxr/draw/chart_axes.h"
#include "client_openxr/draw/line_pen.h"

namespace kinelab::xr {
namespace {

constexpr Color kChartInk = 0xeef2f7;
constexpr Color kFaintChartInk = 0x9aa7b8;

// A point that is not finite lifts the pen.
void PaintLine(const RowRange& rows, const std::function<Vec2(size_t row)>& point_of, float grain_m,
               LinePen pen) {
  if (rows.first == rows.end) return;
  Vec2 last = point_of(rows.first);
  for (size_t row = rows.first + 1; row < rows.end; ++row) {
    const Vec2 next = point_of(row);
    if (row + 1 < rows.end && (next - last).norm() < grain_m) continue;
    pen.Line(last, next);
    last = next;
  }
}

// A stretch of each line, and its title.
void PaintKey(const v1::Node& node, float width_m, float y, float height_m, const Easel& easel,
              Canvas& canvas) {
  // In heights of the text. The stretch is 17 of its widths long, which shows every pattern.
  constexpr float kStretch = 1.7f;
  constexpr float kStroke = 0.1f;
  constexpr float kGap = 0.7f;
  const auto step_of = [&](const v1::PlotLine& line) {
    return kStretch + 0.3f + canvas.Width(easel.TextOf(line.title())) + kGap;
  };
  float length = -kGap;
  for (const v1::PlotLine& line : node.plot().lines()) length += step_of(line);
  height_m = std::min(height_m, width_m / length);
  float x = -length * height_m / 2;
  for (const v1::PlotLine& line : node.plot().lines()) {
    LinePen(canvas, line, kStroke * height_m, node.color())
        .Line({x, y}, {x + kStretch * height_m, y});
    canvas.Text(easel.TextOf(line.title()), {x + (kStretch + 0.3f) * height_m, y}, height_m,
                kChartInk, 0);
    x += step_of(line) * height_m;
  }
}

}  // namespace

float GrainM(float distance_m) { return 0.004f * std::max(distance_m, 1.0f); }

void PaintChart(const BenchMirror& bench, float run_s, const v1::Node& node, const Transform& pose,
                const Easel& easel) {
  const v1::Plot& plot = node.plot();
  const float span_s = plot.span_s();
  const Vec2 size(node.size().x(), node.size().y());
  const float unit = std::min(size.y() / 12, size.x() / 16);
  if (!(span_s > 0) || !std::isfinite(span_s) || unit <= 0) return;
  Canvas canvas(easel, pose);
  const Vec2 low = Vec2(2.2f, 2.3f) * unit - size / 2;
  const Vec2 high = size / 2 - Vec2(0.6f, 2) * unit;
  const float newest_s = bench.row_count() == 0 ? 0 : bench.Sample(bench.row_count() - 1, 0);
  const float start_s = std::max(std::min(newest_s - span_s, run_s), 0.0f);
  const RowRange rows = RowsBetween(bench, start_s, start_s + span_s);
  const Scale scale = ScaleOfLines(bench, plot, rows);
  const int exponent = ExponentOf(scale);
  const auto x_at = [&](double time_s) {
    return Lerp(low.x(), high.x(), std::clamp((time_s - start_s) / span_s, 0.0, 1.0));
  };
  const auto y_at = [&](double value) {
    return Lerp(low.y(), high.y(), (value / scale.step - scale.low) / (scale.high - scale.low));
  };
  const float hair_m = 0.04f * unit * std::max(canvas.distance_m() / 2, 1.0f);

  canvas.Rectangle(Vec2::Zero(), size, {node.color(), 1, 0.4f * unit});
  const std::string title = ChartTitle(easel.TextOf(node.text()), plot.unit(), exponent);
  const float title_m =
      std::min(1.25f * unit, (size.x() - unit) / std::max(canvas.Width(title), 1.f));
  canvas.Text(title, {0, size.y() / 2 - 0.9f * unit}, title_m, kChartInk);
  PaintKey(node, size.x() - unit, 0.7f * unit - size.y() / 2, unit, easel, canvas);
  for (int tick = scale.low; tick <= scale.high; ++tick) {
    const float y = y_at(tick * scale.step);
    canvas.Line({low.x(), y}, {high.x(), y}, hair_m, {kFaintChartInk, tick == 0 ? 0.8f : 0.2f});
    canvas.Text(TickLabel(tick * scale.step / std::pow(10.0, exponent)),
                {low.x() - 0.25f * unit, y}, 0.85f * unit, kFaintChartInk, 1);
  }
  for (const auto& [time_s, label] : TimeTicks(start_s, span_s, bench.info().true_seconds())) {
    // A label at the end of the axis stays on the panel.
    const float x =
        std::min(x_at(time_s), size.x() / 2 - (0.2f + 0.4f * canvas.Width(label)) * unit);
    canvas.Text(label, {x, low.y() - 0.6f * unit}, 0.8f * unit, kFaintChartInk);
  }
  for (const v1::PlotLine& line : plot.lines()) {
    if (line.column() >= bench.column_count()) continue;
    const auto point_of = [&](size_t row) {
      return Vec2(x_at(bench.Sample(row, 0)), y_at(bench.Sample(row, line.column())));
    };
    PaintLine(rows, point_of, GrainM(canvas.distance_m()),
              LinePen(canvas, line, 0.06f * unit + hair_m, node.color()));
  }
  if (const float cursor = x_at(run_s); std::isfinite(cursor)) {
    canvas.Line({cursor, low.y()}, {cursor, high.y()}, 1.5f * hair_m, {kChartInk, 0.7f});
  }
}

}  // namespace kinelab::xr
