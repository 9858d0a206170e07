#include "server/notebook/axis_scale.h"

#include <algorithm>
#include <cmath>

#include "server/notebook/number_text.h"

namespace kinelab::notebook {

std::string AxisScale::MarkText(int mark) const {
  const double step = (high - low) / (marks - 1);
  const double value = std::round(low / step + mark) * step;
  const double steps = std::max(std::abs(low), std::abs(high)) / step;
  return FormatShort(value, 2 + std::ceil(std::log10(steps)));
}

AxisScale ScaleFor(double least, double most) {
  // A quantity that is conserved must look flat, and not show the rounding in its last digits.
  constexpr double kFlatShare = 1e-4;
  const double size = std::max(std::abs(least), std::abs(most));
  if (size < 1e-300) return {-1, 1, 3};
  if (most - least < kFlatShare * size) {
    (least > 0 ? least : most) = 0;
    least *= 1.2;
    most *= 1.2;
  }
  if (least > 0 && least < most / 2) least = 0;
  if (most < 0 && most > least / 2) most = 0;
  const double decade = std::pow(10.0, std::floor(std::log10((most - least) / kMostAxisMarks)));
  AxisScale scale;
  for (const double factor : {1, 2, 5, 10, 20, 50}) {
    const double step = factor * decade;
    const double first = std::floor(least / step + 1e-9);
    const double last = std::ceil(most / step - 1e-9);
    scale = {first * step, last * step, static_cast<int>(last - first) + 1};
    if (scale.marks <= kMostAxisMarks) break;
  }
  return scale;
}

}  // namespace kinelab::notebook
