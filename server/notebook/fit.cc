#include "server/notebook/fit.h"

#include <Eigen/Core>
#include <Eigen/QR>
#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <cmath>
#include <complex>
#include <limits>
#include <numbers>

namespace kinelab::notebook {
namespace {

using Eigen::ArrayXd;
using Eigen::MatrixXd;
using Eigen::VectorXd;

constexpr double kTurn = 2 * std::numbers::pi;

// Points moved and scaled so that x = middle + half_range·u, with u from -1 to 1. Fitting in u
// keeps the equations as well conditioned for nanoseconds as for orbits.
struct ScaledPoints {
  double middle = 0;
  double half_range = 0;
  ArrayXd u;
  VectorXd y;
};

// Gives nothing if there are fewer than `least` points, or they have but one x.
std::optional<ScaledPoints> ScalePoints(std::span<const Point> points, size_t least) {
  if (points.size() < least) return std::nullopt;
  const auto [low, high] = std::ranges::minmax(points, {}, &Point::x);
  ScaledPoints scaled{low.x / 2 + high.x / 2, high.x / 2 - low.x / 2, ArrayXd(points.size()),
                      VectorXd(points.size())};
  if (scaled.half_range <= 1e-12 * std::abs(scaled.middle)) return std::nullopt;
  for (size_t index = 0; index < points.size(); ++index) {
    scaled.u[index] = (points[index].x - scaled.middle) / scaled.half_range;
    scaled.y[index] = points[index].y;
  }
  return scaled;
}

// The weights by which `y` gives the least-squares coefficients of the columns of `design`. There
// are none if those columns depend on each other.
std::optional<MatrixXd> LeastSquaresWeights(const MatrixXd& design) {
  Eigen::ColPivHouseholderQR<MatrixXd> qr(design);
  qr.setThreshold(1e-9);
  const int count = design.cols();
  if (qr.rank() < count) return std::nullopt;
  // With design·P = Q·R, they are P·R⁻¹·Qᵀ, where only Q's first columns count.
  const MatrixXd q = qr.householderQ() * MatrixXd::Identity(design.rows(), count);
  const MatrixXd solved =
      qr.matrixR().topLeftCorner(count, count).triangularView<Eigen::Upper>().solve(q.transpose());
  return qr.colsPermutation() * solved;
}

// The standard deviation of one point, from the residuals of a fit with so many coefficients.
double ScatterOf(const VectorXd& residuals, int coefficient_count) {
  const int freedom = residuals.size() - coefficient_count;
  return freedom > 0 ? residuals.stableNorm() / std::sqrt(freedom) : 0;
}

// Each of `values` changes with the points by a row of `weights`. Gives nothing on an overflow.
std::optional<Fit> FinishFit(const VectorXd& values, const MatrixXd& weights, double scatter,
                             std::function<double(double)> curve) {
  Fit fit{.curve = std::move(curve)};
  for (int index = 0; index < values.size(); ++index) {
    const Estimate estimate{values[index], scatter * weights.row(index).stableNorm()};
    if (!std::isfinite(estimate.value + estimate.uncertainty)) return std::nullopt;
    fit.coefficients.push_back(estimate);
  }
  return fit;
}

// The coefficients are in the order of falling powers.
std::optional<Fit> FitPolynomial(std::span<const Point> points, int degree) {
  const std::optional<ScaledPoints> scaled = ScalePoints(points, degree + 1);
  if (!scaled) return std::nullopt;
  MatrixXd design = MatrixXd::Ones(points.size(), degree + 1);
  for (int column = degree - 1; column >= 0; --column) {
    design.col(column) = design.col(column + 1).array() * scaled->u;
  }
  const std::optional<MatrixXd> weights = LeastSquaresWeights(design);
  if (!weights) return std::nullopt;
  const VectorXd in_u = *weights * scaled->y;

  // Each column of `to_x` is a power of u = x / half_range - middle / half_range, multiplied out.
  const double middle = scaled->middle;
  const double half_range = scaled->half_range;
  MatrixXd to_x = MatrixXd::Identity(degree + 1, degree + 1);
  for (int column = degree - 1; column >= 0; --column) {
    to_x.col(column) = to_x.col(column + 1) * (-middle / half_range);
    to_x.col(column).head(degree) += to_x.col(column + 1).tail(degree) / half_range;
  }
  return FinishFit(to_x * in_u, to_x * *weights, ScatterOf(scaled->y - design * in_u, degree + 1),
                   [=](double x) {
                     double y = 0;
                     for (const double each : in_u) y = y * (x - middle) / half_range + each;
                     return y;
                   });
}

// The share of the variance of `y`, whose mean is 0 and whose norm is 1, that the best sinusoid
// with these phases explains. Each phase is given as its cosine and sine.
double ShareExplained(const std::vector<std::complex<double>>& phases, const VectorXd& y) {
  double cosines = 0, sines = 0, cos_cos = 0, cos_sin = 0, y_cos = 0, y_sin = 0;
  for (size_t index = 0; index < phases.size(); ++index) {
    const double cosine = phases[index].real();
    const double sine = phases[index].imag();
    cosines += cosine;
    sines += sine;
    cos_cos += cosine * cosine;
    cos_sin += cosine * sine;
    y_cos += y[index] * cosine;
    y_sin += y[index] * sine;
  }
  const double count = phases.size();
  const double sin_sin = count - cos_cos - sines * sines / count;
  cos_cos -= cosines * cosines / count;
  cos_sin -= cosines * sines / count;
  const double determinant = cos_cos * sin_sin - cos_sin * cos_sin;
  if (determinant < 1e-9 * count * count) return 0;
  return (sin_sin * y_cos * y_cos - 2 * cos_sin * y_cos * y_sin + cos_cos * y_sin * y_sin) /
         determinant;
}

std::vector<std::complex<double>> PhasesAt(double rate, const ArrayXd& u) {
  std::vector<std::complex<double>> phases;
  for (const double each : u) phases.push_back(std::polar(1.0, rate * each));
  return phases;
}

// The radians per unit of u of the sinusoid that fits best. Such a fit has a false optimum for
// about every whole number of cycles, so all rates are tried, finely enough to meet each, and the
// best few are then refined.
double FindSineRate(const ArrayXd& u, const VectorXd& y) {
  constexpr int kTrialsPerCycle = 8;
  constexpr size_t kRefinedPeaks = 3;
  constexpr double kRateStep = std::numbers::pi / kTrialsPerCycle;  // The range of u is 2.
  const int trials = (u.size() - 1) * kTrialsPerCycle / 2;
  const std::vector<std::complex<double>> steps = PhasesAt(kRateStep, u);
  std::vector<std::complex<double>> phases = steps;
  std::vector<double> shares(trials + 1, 0.0);
  for (int trial = 2; trial < trials; ++trial) {
    for (size_t index = 0; index < phases.size(); ++index) phases[index] *= steps[index];
    shares[trial] = ShareExplained(phases, y);
  }
  std::vector<int> peaks;
  for (int trial = 2; trial < trials; ++trial) {
    if (shares[trial] >= std::max(shares[trial - 1], shares[trial + 1])) peaks.push_back(trial);
  }
  std::ranges::stable_sort(peaks, std::greater(), [&](int trial) { return shares[trial]; });
  peaks.resize(std::min(peaks.size(), kRefinedPeaks));

  std::pair<double, double> best(kRateStep, 1);  // A rate, and the share that it leaves.
  for (const int trial : peaks) {
    uintmax_t most_steps = 40;
    const auto refined = boost::math::tools::brent_find_minima(
        [&](double rate) { return 1 - ShareExplained(PhasesAt(rate, u), y); },
        (trial - 1) * kRateStep, (trial + 1) * kRateStep, std::numeric_limits<double>::digits / 2,
        most_steps);
    if (refined.second < best.second) best = refined;
  }
  return best.first;
}

// The points in the order of x, with those of the same x made into one.
std::vector<Point> MergeByX(std::span<const Point> points) {
  std::vector<Point> sorted(points.begin(), points.end());
  std::ranges::stable_sort(sorted, {}, &Point::x);
  std::vector<Point> merged;
  int count = 0;
  for (const Point& point : sorted) {
    if (merged.empty() || merged.back().x != point.x) {
      merged.push_back(point);
      count = 1;
    } else {
      merged.back().y += (point.y - merged.back().y) / ++count;
    }
  }
  return merged;
}

}  // namespace

std::optional<Fit> FitLine(std::span<const Point> points) { return FitPolynomial(points, 1); }
std::optional<Fit> FitParabola(std::span<const Point> points) { return FitPolynomial(points, 2); }

std::optional<Fit> FitSine(std::span<const Point> points) {
  const std::optional<ScaledPoints> scaled = ScalePoints(points, 4);
  if (!scaled) return std::nullopt;
  const ArrayXd& u = scaled->u;
  const VectorXd swing = scaled->y.array() - scaled->y.mean();
  if (!(swing.stableNorm() > 1e-12 * scaled->y.stableNorm())) return std::nullopt;
  const double rate = FindSineRate(u, swing / swing.stableNorm());

  // At that rate, the fit is linear: y = p·sin(rate·u) + q·cos(rate·u) + c.
  MatrixXd design = MatrixXd::Ones(u.size(), 3);
  design.col(0) = (rate * u).sin();
  design.col(1) = (rate * u).cos();
  const std::optional<MatrixXd> linear_weights = LeastSquaresWeights(design);
  if (!linear_weights) return std::nullopt;
  const VectorXd linear = *linear_weights * scaled->y;
  const double amplitude = std::hypot(linear[0], linear[1]);
  const double middle_phase = std::atan2(linear[1], linear[0]);
  const double offset = linear[2];

  // The uncertainties come from how y changes with A, A·rate, A·middle_phase and c.
  const ArrayXd angle = rate * u + middle_phase;
  MatrixXd slopes = MatrixXd::Ones(u.size(), 4);
  slopes.col(0) = angle.sin();
  slopes.col(1) = u * angle.cos();
  slopes.col(2) = angle.cos();
  std::optional<MatrixXd> weights = LeastSquaresWeights(slopes);
  if (!weights) return std::nullopt;
  const double middle = scaled->middle;
  const double half_range = scaled->half_range;
  const double period = kTurn * half_range / rate;
  weights->row(2) = (weights->row(2) - weights->row(1) * (middle / half_range)) / amplitude;
  weights->row(1) *= period / (rate * amplitude);
  VectorXd values(4);
  values << amplitude, period, std::remainder(middle_phase - rate * middle / half_range, kTurn),
      offset;
  return FinishFit(values, *weights, ScatterOf(scaled->y - design * linear, 4), [=](double x) {
    return amplitude * std::sin(rate * (x - middle) / half_range + middle_phase) + offset;
  });
}

std::optional<Estimate> AreaUnder(std::span<const Point> points, double from, double to) {
  const std::vector<Point> line = MergeByX(points);
  VectorXd weights = VectorXd::Zero(line.size());
  VectorXd misses = VectorXd::Zero(line.size());
  int miss_count = 0;
  for (size_t index = 1; index < line.size(); ++index) {
    const Point& left = line[index - 1];
    const Point& right = line[index];
    const double start = std::max(from, left.x);
    const double end = std::min(to, right.x);
    if (start >= end) continue;
    const double share = ((start + end) / 2 - left.x) / (right.x - left.x);
    weights[index - 1] += (end - start) * (1 - share);
    weights[index] += (end - start) * share;
    if (index + 1 == line.size() || right.x >= to) continue;
    // The neighbours' own errors are part of the miss, and are divided out.
    const Point& next = line[index + 1];
    const double near = (next.x - right.x) / (next.x - left.x);
    misses[miss_count++] =
        (near * left.y + (1 - near) * next.y - right.y) / std::hypot(1, near, 1 - near);
  }
  if (!(weights.array() > 0).any()) return std::nullopt;
  Estimate area;
  for (size_t index = 0; index < line.size(); ++index) area.value += weights[index] * line[index].y;
  area.uncertainty = ScatterOf(misses.head(miss_count), 0) * weights.stableNorm();
  if (!std::isfinite(area.value + area.uncertainty)) return std::nullopt;
  return area;
}

}  // namespace kinelab::notebook
