#include "server/notebook/noise.h"

#include <gtest/gtest.h>

#include <cmath>

namespace kinelab::notebook {
namespace {

constexpr Precision kRuler{.resolution = 0.001, .deviation = 0.002, .share = 0.001};

TEST(NoiseTest, IsSteadyWhileNothingChanges) {
  EXPECT_EQ(AddNoise(1.5, kRuler, 1, "tape").value, AddNoise(1.5 + 1e-12, kRuler, 1, "tape").value);
  EXPECT_EQ(AddNoise(1e-15, kRuler, 1, "tape").value, AddNoise(-1e-15, kRuler, 1, "tape").value);
}

TEST(NoiseTest, ScattersAsItsUncertaintySaysOnTheStepsOfTheDisplay) {
  constexpr int kCount = 10000;
  double sum = 0;
  double squares = 0;
  double products = 0;
  for (int seed = 0; seed < kCount; ++seed) {
    const NoisyValue one = AddNoise(1.5003, kRuler, seed, "one");
    const NoisyValue other = AddNoise(1.5003, kRuler, seed, "other");
    ASSERT_NEAR(std::remainder(one.value, 0.001), 0, 1e-12);
    const double off = (one.value - 1.5003) / one.uncertainty;
    sum += off;
    squares += off * off;
    products += off * (other.value - 1.5003) / other.uncertainty;
  }
  EXPECT_NEAR(sum / kCount, 0, 0.04);
  EXPECT_NEAR(squares / kCount, 1, 0.06);
  EXPECT_NEAR(products / kCount, 0, 0.04);
}

}  // namespace
}  // namespace kinelab::notebook
