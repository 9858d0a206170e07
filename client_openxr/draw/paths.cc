#include "client_openxr/draw/paths.h"

#include <algorithm>
#include <functional>

#include "client_openxr/draw/chart_axes.h"
#include "client_openxr/draw/plots.h"
#include "client_openxr/student/floor_plan.h"

namespace kinelab::xr {
namespace {

bool HasStrokeWidth(const v1::Node& node) {
  constexpr float kWidestM = 1;
  return node.size().x() > 0 && node.size().x() <= kWidestM;
}

// A bad point lifts the pen. One that is too near to the last drawn to matter is left out.
void PaintWire(const RowRange& indices, const std::function<Vec3(size_t index)>& point_of,
               const v1::Node& node, const Transform& frame, const Easel& easel) {
  const float grain_m = GrainM((frame.position - easel.eye).norm());
  const float width_m = node.size().x();
  bool down = false;
  Vec3 drawn = Vec3::Zero();
  Vec3 newest = Vec3::Zero();
  const auto draw_to_newest = [&] {
    if (drawn == newest) return;
    // A little longer than it is, to close the gaps where tubes meet.
    const Vec3 overlap = DirectionOr(newest - drawn, Vec3::Zero()) * width_m / 4;
    easel.list.AddSpan(kWires, frame * Vec3(drawn - overlap), frame * Vec3(newest + overlap),
                       width_m, width_m, node.color());
    drawn = newest;
  };
  for (size_t index = indices.first; index < indices.end; ++index) {
    const Vec3 next = point_of(index);
    if (!IsSane(next)) {
      draw_to_newest();
      down = false;
      continue;
    }
    newest = next;
    if (!down) drawn = next;
    down = true;
    if ((newest - drawn).norm() >= grain_m) draw_to_newest();
  }
  draw_to_newest();
}

}  // namespace

void PaintPath(const v1::Node& node, const Transform& frame, const Easel& easel) {
  if (!HasStrokeWidth(node) || node.points_size() % 3 != 0) return;
  const size_t count = node.points_size() / 3;
  const auto point_of = [&](size_t index) { return Vec3(node.points().data() + 3 * index); };
  if (node.style() != v1::NODE_STYLE_DOTS) {
    PaintWire({0, count}, point_of, node, frame, easel);
    return;
  }
  for (size_t index = 0; index < count; ++index) {
    if (!IsSane(point_of(index))) continue;
    easel.list.AddBall(frame * point_of(index), node.size().x(), node.color());
  }
}

void PaintTrail(const BenchMirror& bench, float run_s, const v1::Node& node, const Transform& frame,
                const Easel& easel) {
  const v1::Plot& plot = node.plot();
  if (!HasStrokeWidth(node) || !(plot.span_s() > 0)) return;
  if (std::max({plot.x_column(), plot.y_column(), plot.z_column()}) >= bench.column_count()) return;
  const auto point_of = [&](size_t row) {
    // Column 0 is the time, so it stands for an axis along which the trail does not move.
    const auto offset = [&](uint32_t column) {
      return column == 0 ? 0 : bench.Sample(row, column);
    };
    return Vec3(offset(plot.x_column()), offset(plot.y_column()), offset(plot.z_column()));
  };
  PaintWire(RowsBetween(bench, run_s - plot.span_s(), run_s), point_of, node, frame, easel);
}

}  // namespace kinelab::xr
