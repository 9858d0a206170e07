#include "common/filters/wavelet.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <cstdio>
#include <random>
#include <string>
#include <vector>

namespace kinelab {
namespace {

using ::testing::FloatNear;
using ::testing::Pointwise;

// A swell, a step that survives the threshold, and noise.
std::vector<float> NoisySignal(int samples) {
  std::mt19937 random(samples);
  std::normal_distribution<float> noise(0, 0.3f);
  std::vector<float> signal(samples);
  for (int i = 0; i < samples; ++i) {
    signal[i] = 2 * std::sin(0.04f * i) + (3 * i > samples ? 6 : 0) + noise(random);
  }
  return signal;
}

std::vector<float> AskPyWavelets(const char* job, const std::vector<float>& signal) {
  const std::string command =
      fmt::format("/usr/bin/python3 '{}/tests/common/filters/pywavelets_reference.py' {} {}",
                  KINELAB_SOURCE_DIR, job, fmt::join(signal, " "));
  // NOLINTNEXTLINE(bugprone-command-processor): the command is this test's own.
  std::FILE* output = popen(command.c_str(), "r");
  std::vector<float> values;
  // NOLINTNEXTLINE(bugprone-unchecked-string-to-number-conversion): the values are compared.
  for (float value = 0; std::fscanf(output, "%f", &value) == 1;) values.push_back(value);
  EXPECT_EQ(pclose(output), 0) << "this test needs python3-pywt";
  return values;
}

TEST(Wavelet, SplitsAsPyWaveletsDoes) {
  for (const int samples : {3, 50}) {
    const std::vector<float> signal = NoisySignal(samples);
    const size_t length = WaveletLength(samples);
    std::vector<float> both(2 * length);
    WaveletSplit(signal, std::span(both).first(length), std::span(both).last(length));
    EXPECT_THAT(both, Pointwise(FloatNear(1e-5f), AskPyWavelets("split", signal)));
  }
}

TEST(Wavelet, DenoisesAsPyWaveletsDoes) {
  for (const int samples : {14, 256, 1001}) {
    std::vector<float> signal = NoisySignal(samples);
    const std::vector<float> expected = AskPyWavelets("denoise", signal);
    WaveletDenoise(signal);
    EXPECT_THAT(signal, Pointwise(FloatNear(2e-5f), expected)) << samples;
  }
}

TEST(Wavelet, MergeUndoesSplitAtEveryLength) {
  for (int samples = 1; samples < 40; ++samples) {
    const std::vector<float> signal = NoisySignal(samples);
    std::vector<float> low(WaveletLength(samples));
    std::vector<float> high(low.size());
    std::vector<float> merged(samples);
    WaveletSplit(signal, low, high);
    WaveletMerge(low, high, merged);
    EXPECT_THAT(merged, Pointwise(FloatNear(1e-5f), signal)) << samples;
  }
}

TEST(Wavelet, LeavesAConstantOfAnyLengthAlone) {
  for (int samples = 0; samples < 40; ++samples) {
    std::vector<float> signal(samples, 3);
    WaveletDenoise(signal);
    EXPECT_THAT(signal, ::testing::Each(FloatNear(3, 1e-5f)));
  }
}

}  // namespace
}  // namespace kinelab
