#include "client_openxr/draw/line_pen.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace kinelab::xr {
namespace {

// A line that scribbles over its whole chart goes on unbroken after this many dashes and gaps.
constexpr int kMostPieces = 2000;
constexpr float kBandWidths = 3;
constexpr float kBandDimming = 0.55f;  // How much of the panel's colour a band has.

std::span<const float> PatternOf(v1::LineStyle style) {
  static constexpr std::array<float, 2> kDashed = {5, 3};
  static constexpr std::array<float, 2> kDotted = {1, 2};
  static constexpr std::array<float, 4> kDashDot = {6, 2, 1, 2};
  switch (style) {
    case v1::LINE_STYLE_DASHED:
      return kDashed;
    case v1::LINE_STYLE_DOTTED:
      return kDotted;
    case v1::LINE_STYLE_DASH_DOT:
      return kDashDot;
    default:
      return {};
  }
}

}  // namespace

LinePen::LinePen(Canvas& canvas, const v1::PlotLine& line, float width_m, Color panel_color)
    : canvas_(canvas), pattern_(PatternOf(line.style())), width_m_(width_m), color_(line.color()) {
  if (line.style() != v1::LINE_STYLE_BAND) return;
  width_m_ *= kBandWidths;
  color_ = Mix(color_, panel_color, kBandDimming);
}

void LinePen::Line(const Vec2& from, const Vec2& to) {
  const float length_m = (to - from).norm();
  if (!std::isnormal(length_m)) return;
  const Vec2 way = (to - from) / length_m;
  float at_m = 0;
  while (!pattern_.empty() && piece_ < kMostPieces && at_m < length_m) {
    const float left_m = pattern_[piece_ % pattern_.size()] * width_m_ - used_m_;
    const float end_m = std::min(at_m + left_m, length_m);
    if (piece_ % 2 == 0) canvas_.Dash(from + at_m * way, from + end_m * way, width_m_, color_);
    if (at_m + left_m <= length_m) {
      ++piece_;
      used_m_ = 0;
    } else {
      used_m_ += end_m - at_m;
    }
    at_m = end_m;
  }
  if (at_m < length_m) canvas_.Line(from + at_m * way, to, width_m_, {color_});
}

}  // namespace kinelab::xr
