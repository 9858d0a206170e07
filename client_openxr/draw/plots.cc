#include "client_openxr/draw/plots.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

namespace kinelab::xr {
namespace {

constexpr Color kChartInk = 0xeef2f7;
constexpr Color kFaintChartInk = 0x9aa7b8;
constexpr float kGrainRad = 0.004f;  // Points of a line that are closer together are left out.

struct RowRange {
  size_t first = 0;
  size_t end = 0;
};

RowRange RowsBetween(const BenchMirror& bench, float from_s, float to_s) {
  RowRange rows{0, bench.row_count()};
  while (rows.first < rows.end && bench.Sample(rows.first, 0) < from_s) ++rows.first;
  while (rows.first < rows.end && bench.Sample(rows.end - 1, 0) > to_s + 1e-4f) --rows.end;
  return rows;
}

void PaintPath(const RowRange& rows, const std::function<Vec2(size_t row)>& point_of, float width_m,
               Color color, Canvas& canvas) {
  if (rows.first == rows.end) return;
  const float grain_m = kGrainRad * std::max(canvas.distance_m(), 1.0f);
  Vec2 last = point_of(rows.first);
  for (size_t row = rows.first + 1; row < rows.end; ++row) {
    const Vec2 next = point_of(row);
    if (row + 1 < rows.end && (next - last).norm() < grain_m) continue;
    canvas.Line(last, next, width_m, {color});
    last = next;
  }
}

void PaintLegend(const v1::Plot& plot, float width_m, float y, float height_m, const Easel& easel,
                 Canvas& canvas) {
  constexpr float kKey = 1.2f;  // Line heights for a line's dot and the gaps around it.
  float length = -0.5f;
  for (const v1::PlotLine& line : plot.lines()) {
    length += canvas.Width(easel.TextOf(line.title())) + kKey;
  }
  height_m = std::min(height_m, width_m / length);
  float x = -length * height_m / 2;
  for (const v1::PlotLine& line : plot.lines()) {
    const std::string_view title = easel.TextOf(line.title());
    canvas.Disc({x + 0.25f * height_m, y}, 0.5f * height_m, line.color());
    canvas.Text(title, {x + 0.7f * height_m, y}, height_m, kChartInk, 0);
    x += (canvas.Width(title) + kKey) * height_m;
  }
}

Scale ScaleOfLines(const BenchMirror& bench, const v1::Plot& plot, const RowRange& rows) {
  float least = 0;
  float most = 0;
  for (const v1::PlotLine& line : plot.lines()) {
    for (size_t row = rows.first; row < rows.end && line.column() < bench.column_count(); ++row) {
      least = std::min(least, bench.Sample(row, line.column()));
      most = std::max(most, bench.Sample(row, line.column()));
    }
  }
  return RoundScale(least, most);
}

}  // namespace

Scale RoundScale(float least, float most) {
  least = std::min(least, 0.0f);
  most = std::max(most, 0.0f);
  // Rounding noise about zero is not worth magnifying.
  if (!std::isnormal(most - least) || most - least < 1e-4f) return {-1, 1, 1};
  const float rough = (most - least) / 3.5f;
  const float power = std::pow(10.0f, std::floor(std::log10(rough)));
  float step = 10 * power;
  for (const float factor : {5.0f, 2.0f, 1.0f}) {
    if (factor * power >= rough) step = factor * power;
  }
  constexpr float kSlack = 1e-3f;
  return {static_cast<int>(std::floor(least / step + kSlack)),
          static_cast<int>(std::ceil(most / step - kSlack)), step};
}

void PaintChart(const BenchMirror& bench, float run_s, const v1::Node& node, const Transform& pose,
                const Easel& easel) {
  const v1::Plot& plot = node.plot();
  const float span_s = plot.span_s();
  if (!(span_s > 0)) return;
  Canvas canvas(easel, pose);
  const Vec2 size(node.size().x(), node.size().y());
  const float unit = std::min(size.y() / 12, size.x() / 16);
  const Vec2 low = Vec2(2.2f, 2.3f) * unit - size / 2;
  const Vec2 high = size / 2 - Vec2(0.6f, 2) * unit;
  canvas.Rectangle(Vec2::Zero(), size, {node.color(), 1, 0.4f * unit});
  std::string title(easel.TextOf(node.text()));
  if (!plot.unit().empty()) title += " (" + plot.unit() + ")";
  canvas.Text(title, {0, size.y() / 2 - 0.9f * unit}, 1.25f * unit, kChartInk);
  PaintLegend(plot, size.x() - unit, 0.7f * unit - size.y() / 2, unit, easel, canvas);

  const float newest_s = bench.row_count() == 0 ? 0 : bench.Sample(bench.row_count() - 1, 0);
  const float start_s = std::max(std::min(newest_s - span_s, run_s), 0.0f);
  const RowRange rows = RowsBetween(bench, start_s, start_s + span_s);
  const Scale scale = ScaleOfLines(bench, plot, rows);
  const auto x_at = [&](float time_s) {
    return Lerp(low.x(), high.x(), (time_s - start_s) / span_s);
  };
  const auto y_at = [&](float value) {
    return Lerp(low.y(), high.y(), (value / scale.step - scale.low) / (scale.high - scale.low));
  };
  const float hair_m = 0.04f * unit * std::max(canvas.distance_m() / 2, 1.0f);

  for (int tick = scale.low; tick <= scale.high; ++tick) {
    const float y = y_at(tick * scale.step);
    canvas.Line({low.x(), y}, {high.x(), y}, hair_m, {kFaintChartInk, tick == 0 ? 0.8f : 0.2f});
    canvas.Text(fmt::format("{:g}", tick * scale.step), {low.x() - 0.25f * unit, y}, 0.85f * unit,
                kFaintChartInk, 1);
  }
  const float step_s = RoundScale(0, 0.7f * span_s).step;
  for (int tick = std::ceil(start_s / step_s); tick * step_s <= start_s + span_s; ++tick) {
    canvas.Text(fmt::format("{:g} s", tick * step_s), {x_at(tick * step_s), low.y() - 0.6f * unit},
                0.8f * unit, kFaintChartInk);
  }
  for (const v1::PlotLine& line : plot.lines()) {
    if (line.column() >= bench.column_count()) continue;
    const auto point_of = [&](size_t row) {
      return Vec2(x_at(bench.Sample(row, 0)), y_at(bench.Sample(row, line.column())));
    };
    PaintPath(rows, point_of, 0.06f * unit + hair_m, line.color(), canvas);
  }
  const float cursor = std::min(x_at(run_s), high.x());
  canvas.Line({cursor, low.y()}, {cursor, high.y()}, 1.5f * hair_m, {kChartInk, 0.7f});
}

void PaintTrail(const BenchMirror& bench, float run_s, const v1::Node& node, const Transform& pose,
                const Easel& easel) {
  const v1::Plot& plot = node.plot();
  if (std::max(plot.x_column(), plot.z_column()) >= bench.column_count()) return;
  Canvas canvas(easel, FacingUp({pose.position, bench.pose().rotation}));
  const auto point_of = [&](size_t row) {
    return Vec2(bench.Sample(row, plot.x_column()), -bench.Sample(row, plot.z_column()));
  };
  PaintPath(RowsBetween(bench, run_s - plot.span_s(), run_s), point_of, node.size().x(),
            node.color(), canvas);
}

}  // namespace kinelab::xr
