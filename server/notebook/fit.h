#pragma once

// Least-squares fits. Every point counts alike, and the standard uncertainties come from how far
// the points scatter about the curve, as in a spreadsheet.

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

namespace kinelab::notebook {

struct Point {
  double x = 0;
  double y = 0;

  bool operator==(const Point&) const = default;
};

struct Estimate {
  double value = 0;
  double uncertainty = 0;  // One standard deviation. It is 0 if no point is left over to tell it.
};

struct Fit {
  std::vector<Estimate> coefficients;
  std::function<double(double)> curve;
};

// Each of these gives nothing if the points do not decide its coefficients. All must be finite.

// y = a x + b, as {a, b}.
std::optional<Fit> FitLine(std::span<const Point> points);
// y = a x² + b x + c, as {a, b, c}.
std::optional<Fit> FitParabola(std::span<const Point> points);
// y = A sin(2π x / T + φ) + c, as {A, T, φ, c}, with A > 0 and φ from -π to π. It finds any period
// from two mean spacings of the points to four times their range.
std::optional<Fit> FitSine(std::span<const Point> points);

// The signed area between the x axis and straight lines through the points, in the order of x,
// where `from` <= x <= `to`. Points with the same x count as their mean. The uncertainty comes from
// how far each point lies off the line between its neighbours.
std::optional<Estimate> AreaUnder(std::span<const Point> points, double from, double to);

}  // namespace kinelab::notebook
