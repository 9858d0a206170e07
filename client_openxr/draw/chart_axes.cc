#include "client_openxr/draw/chart_axes.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace kinelab::xr {
namespace {

// Values that all lie closer together than this may be only the rounding noise of a zero.
constexpr double kNoiseRange = 1e-4;
// Noise turns back at more than this share of its rows, and a quantity that is sampled does not.
constexpr double kNoiseTurnsShare = 0.2;

struct TimeUnit {
  std::string_view name;
  double length_s;
  double least_span_s;  // A shorter axis is shown in the next unit.
};
constexpr std::array<TimeUnit, 6> kTimeUnits = {{{"h", 3600, 3 * 3600},
                                                 {"min", 60, 180},
                                                 {"s", 1, 1},
                                                 {"ms", 1e-3, 1e-3},
                                                 {"µs", 1e-6, 1e-6},
                                                 {"ns", 1e-9, 0}}};

}  // namespace

RowRange RowsBetween(const BenchMirror& bench, float from_s, float to_s) {
  RowRange rows{0, bench.row_count()};
  while (rows.first < rows.end && bench.Sample(rows.first, 0) < from_s) ++rows.first;
  while (rows.first < rows.end && bench.Sample(rows.end - 1, 0) > to_s + 1e-4f) --rows.end;
  return rows;
}

Scale RoundScale(double least, double most) {
  least = std::min(least, 0.0);
  most = std::max(most, 0.0);
  if (!std::isfinite(most - least) || most - least <= 1e-36) return {-1, 1, 1};
  const double rough = (most - least) / 3.5;
  const double power = std::pow(10.0, std::floor(std::log10(rough)));
  double step = 10 * power;
  for (const double factor : {5.0, 2.0, 1.0}) {
    if (factor * power >= rough) step = factor * power;
  }
  constexpr double kSlack = 1e-3;
  return {static_cast<int>(std::floor(least / step + kSlack)),
          static_cast<int>(std::ceil(most / step - kSlack)), step};
}

Scale ScaleOfLines(const BenchMirror& bench, const v1::Plot& plot, const RowRange& rows) {
  double least = 0;
  double most = 0;
  bool smooth = false;
  for (const v1::PlotLine& line : plot.lines()) {
    if (line.column() >= bench.column_count()) continue;
    int turns = 0;
    double rise = 0;
    bool used = false;
    for (size_t row = rows.first; row < rows.end; ++row) {
      const double value = bench.Sample(row, line.column());
      if (!std::isfinite(value)) continue;
      least = std::min(least, value);
      most = std::max(most, value);
      used |= value != 0;
      const double change = row > rows.first ? value - bench.Sample(row - 1, line.column()) : 0;
      if (change * rise < 0) ++turns;
      if (change != 0) rise = change;
    }
    smooth |= used && turns <= kNoiseTurnsShare * (rows.end - rows.first);
  }
  return smooth || most - least >= kNoiseRange ? RoundScale(least, most) : RoundScale(0, 0);
}

int ExponentOf(const Scale& scale) {
  const int exponent = static_cast<int>(std::floor(std::log10(scale.step) + 1e-3));
  return std::abs(exponent) >= 3 ? exponent : 0;
}

std::string ChartTitle(std::string_view name, std::string_view unit, int exponent) {
  constexpr std::array<std::string_view, 10> kRaised = {"⁰", "¹", "²", "³", "⁴",
                                                        "⁵", "⁶", "⁷", "⁸", "⁹"};
  std::string scaled_unit;
  if (exponent != 0) {
    scaled_unit = "×10";
    for (const char sign : std::to_string(exponent)) {
      scaled_unit += sign == '-' ? "⁻" : kRaised[sign - '0'];
    }
    if (!unit.empty()) scaled_unit += ' ';
  }
  scaled_unit += unit;
  return scaled_unit.empty() ? std::string(name) : fmt::format("{} ({})", name, scaled_unit);
}

std::string TickLabel(double value) {
  // A hyphen is too small to be read across a bench.
  return fmt::format("{}{:g}", value < 0 ? "−" : "", std::abs(value));
}

std::vector<TimeTick> TimeTicks(double start_s, double span_s, double true_seconds) {
  constexpr int kMostTicks = 8;
  const double rate = true_seconds > 0 && std::isfinite(true_seconds) ? true_seconds : 1;
  const auto* const unit =
      std::find_if(kTimeUnits.begin(), kTimeUnits.end() - 1,
                   [&](const TimeUnit& each) { return span_s * rate >= each.least_span_s; });
  const double units_per_s = rate / unit->length_s;
  const double step = RoundScale(0, 0.7 * span_s * units_per_s).step;
  const double first = std::ceil(start_s * units_per_s / step);
  std::vector<TimeTick> ticks;
  for (int index = 0; index < kMostTicks; ++index) {
    const double value = (first + index) * step;
    if (!(value / units_per_s <= start_s + 1.0001 * span_s)) break;
    ticks.push_back({value / units_per_s, fmt::format("{} {}", TickLabel(value), unit->name)});
  }
  return ticks;
}

}  // namespace kinelab::xr
