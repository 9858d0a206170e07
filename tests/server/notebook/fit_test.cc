#include "server/notebook/fit.h"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <random>

namespace kinelab::notebook {
namespace {

constexpr double kTwoPi = 2 * std::numbers::pi;

std::vector<Point> Tabulate(int count, double from, double to,
                            const std::function<double(double)>& curve) {
  std::vector<Point> points;
  for (int index = 0; index < count; ++index) {
    const double x = std::lerp(from, to, index / (count - 1.0));
    points.push_back({x, curve(x)});
  }
  return points;
}

TEST(FitTest, LineHasTheTextbookCoefficientsAndUncertainties) {
  // By hand: Sxx = 10, Sxy = 6, and the squared residuals add up to 2.4.
  const Fit fit = FitLine({{{1, 2}, {2, 4}, {3, 5}, {4, 4}, {5, 5}}}).value();
  EXPECT_NEAR(fit.coefficients[0].value, 0.6, 1e-14);
  EXPECT_NEAR(fit.coefficients[1].value, 2.2, 1e-14);
  EXPECT_NEAR(fit.coefficients[0].uncertainty, std::sqrt(0.8 / 10), 1e-14);
  EXPECT_NEAR(fit.coefficients[1].uncertainty, std::sqrt(0.8 * (0.2 + 9.0 / 10)), 1e-14);
  EXPECT_NEAR(fit.curve(10), 8.2, 1e-13);
}

TEST(FitTest, EveryCurveIsFoundAtAnyScale) {
  for (const double x_unit : {1e-9, 1.0, 1e7}) {
    for (const double y_unit : {1e-19, 1.0, 1e14}) {
      SCOPED_TRACE(testing::Message() << x_unit << " " << y_unit);
      const Fit parabola =
          FitParabola(Tabulate(9, 20 * x_unit, 21 * x_unit, [&](double x) {
            return (-4.905 * std::pow(x / x_unit, 2) + 3 * x / x_unit + 7) * y_unit;
          })).value();
      EXPECT_NEAR(parabola.coefficients[0].value * x_unit * x_unit / y_unit, -4.905, 1e-9);
      EXPECT_NEAR(parabola.coefficients[1].value * x_unit / y_unit, 3, 1e-7);
      EXPECT_NEAR(parabola.coefficients[2].value / y_unit, 7, 1e-6);

      const Fit sine = FitSine(Tabulate(80, 3 * x_unit, 11 * x_unit, [&](double x) {
                         return (0.2 * std::sin(kTwoPi * x / (1.3 * x_unit) - 2) + 50) * y_unit;
                       })).value();
      EXPECT_NEAR(sine.coefficients[0].value / y_unit, 0.2, 1e-7);
      EXPECT_NEAR(sine.coefficients[1].value / x_unit, 1.3, 1e-6);
      EXPECT_NEAR(sine.coefficients[2].value, -2, 1e-4);
      EXPECT_NEAR(sine.coefficients[3].value / y_unit, 50, 1e-7);
    }
  }
}

TEST(FitTest, SineFindsItsPeriodFromHalfACycleToThreePointsACycle) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> uniform(0, 1);
  for (double cycles = 0.5; cycles < 40; cycles *= 1.17) {
    const double phase = kTwoPi * uniform(random);
    const auto curve = [&](double x) { return std::sin(kTwoPi * cycles * x + phase); };
    std::vector<Point> uneven;
    for (int index = 0; index < 120; ++index) {
      const double x = uniform(random);
      uneven.push_back({x, curve(x)});
    }
    EXPECT_NEAR(FitSine(Tabulate(120, 0, 1, curve)).value().coefficients[1].value * cycles, 1,
                1e-5);
    EXPECT_NEAR(FitSine(uneven).value().coefficients[1].value * cycles, 1, 1e-5);
  }
}

TEST(FitTest, PointsThatDecideNothingGiveNoFit) {
  EXPECT_FALSE(FitLine({}));
  EXPECT_FALSE(FitLine({{{1, 2}, {1, 3}, {1, 4}}}));
  EXPECT_FALSE(FitLine({{{0, 2}, {0, 3}}}));
  EXPECT_FALSE(FitParabola({{{1, 2}, {1, 3}, {2, 4}, {2, 5}}}));
  EXPECT_FALSE(FitSine(Tabulate(20, 0, 1, [](double) { return 3; })));
  EXPECT_FALSE(FitSine({{{1, 2}, {1, 3}, {2, 4}, {2, 5}, {2, 6}}}));
  EXPECT_FALSE(AreaUnder({{{1, 2}, {2, 3}}}, 5, 6));
}

TEST(FitTest, AreaIsCutAtTheStretchAndKeepsItsSign) {
  const std::vector<Point> points = {{4, -2}, {0, 1}, {2, 0}, {0, 3}};  // y = 2 - x, in no order.
  EXPECT_NEAR(AreaUnder(points, -9, 9).value().value, 0, 1e-15);
  EXPECT_NEAR(AreaUnder(points, 0.5, 1.5).value().value, 1, 1e-15);
  EXPECT_NEAR(AreaUnder(points, 1, 9).value().value, -1.5, 1e-15);
}

// Checks that each estimate lies within one and two of its uncertainties of the truth as often as
// it should. The margins are about four standard deviations of those counts.
void ExpectCoverage(int count, const std::function<double(double)>& curve,
                    const std::function<std::vector<Estimate>(std::span<const Point>)>& estimate,
                    const std::vector<double>& truths, double within_one, double within_two) {
  constexpr int kTrials = 2000;
  std::mt19937 random(7);
  std::normal_distribution<double> noise(0, 0.05);
  std::vector<double> ones(truths.size());
  std::vector<double> twos(truths.size());
  for (int trial = 0; trial < kTrials; ++trial) {
    const std::vector<Estimate> found =
        estimate(Tabulate(count, 1, 5, [&](double x) { return curve(x) + noise(random); }));
    for (size_t index = 0; index < truths.size(); ++index) {
      const double off = std::abs(found[index].value - truths[index]) / found[index].uncertainty;
      ones[index] += off < 1;
      twos[index] += off < 2;
    }
  }
  for (size_t index = 0; index < truths.size(); ++index) {
    EXPECT_NEAR(ones[index] / kTrials, within_one, 0.04) << index;
    EXPECT_NEAR(twos[index] / kTrials, within_two, 0.025) << index;
  }
}

// The rates are Student's, for the points that each fit has left over.
TEST(FitTest, UncertaintiesCoverTheTruthAtTheRightRate) {
  const auto of = [](auto fit) {
    return [fit](std::span<const Point> points) { return fit(points).value().coefficients; };
  };
  const auto line = [](double x) { return 4 * x + 1; };
  ExpectCoverage(6, line, of(FitLine), {4, 1}, 0.626, 0.884);
  ExpectCoverage(
      13, [](double x) { return x * x - 2 * x + 3; }, of(FitParabola), {1, -2, 3}, 0.659, 0.927);
  ExpectCoverage(
      34, [](double x) { return 0.5 * std::sin(kTwoPi * x / 1.5 + 1) + 2; }, of(FitSine),
      {0.5, 1.5, 1, 2}, 0.675, 0.945);
  ExpectCoverage(
      100, line,
      [](std::span<const Point> points) { return std::vector{AreaUnder(points, 2, 4).value()}; },
      {26}, 0.673, 0.944);
}

}  // namespace
}  // namespace kinelab::notebook
