#pragma once

#include <span>

#include "client_openxr/draw/canvas.h"

namespace kinelab::xr {

// Draws one line of a chart in its style. The pattern runs on from one stretch to the next.
class LinePen {
 public:
  LinePen(Canvas& canvas, const v1::PlotLine& line, float width_m, Color panel_color);

  void Line(const Vec2& from, const Vec2& to);

 private:
  Canvas& canvas_;
  std::span<const float> pattern_;  // The lengths that are on and off in turn, in widths.
  float width_m_;
  Color color_;
  int piece_ = 0;
  float used_m_ = 0;  // How much of the present dash or gap is behind.
};

}  // namespace kinelab::xr
