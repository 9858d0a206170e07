#pragma once

// What the two axes of a chart show, and how they are labelled.

#include <string>
#include <string_view>
#include <vector>

#include "common/client/scene_mirror.h"

namespace kinelab::xr {

// Rows of a bench's samples, from `first` to before `end`.
struct RowRange {
  size_t first = 0;
  size_t end = 0;
};
RowRange RowsBetween(const BenchMirror& bench, float from_s, float to_s);

// An axis that holds zero, `least` and `most`: from step `low` to step `high`.
struct Scale {
  int low;
  int high;
  double step;  // 1, 2 or 5 times a power of ten.
};
Scale RoundScale(double least, double most);

// The scale for the finite values of a plot's lines. Rounding noise counts as zero, so that it is
// not magnified. Its size alone cannot tell it from an electron's energy, so it must also zigzag.
Scale ScaleOfLines(const BenchMirror& bench, const v1::Plot& plot, const RowRange& rows);

// The power of ten that goes into the title, so that the ticks stay short. It is 0 for none.
int ExponentOf(const Scale& scale);

// Such as "Energy (×10⁻¹⁷ J)".
std::string ChartTitle(std::string_view name, std::string_view unit, int exponent);

std::string TickLabel(double value);

struct TimeTick {
  double time_s;      // On the run's clock.
  std::string label;  // In true time, with its unit.
};
// `true_seconds` is as in BenchInfo.
std::vector<TimeTick> TimeTicks(double start_s, double span_s, double true_seconds);

}  // namespace kinelab::xr
