#include "server/notebook/noise.h"

#include <array>
#include <bit>
#include <cmath>
#include <numbers>
#include <random>
#include <vector>

namespace kinelab::notebook {
namespace {

// A standard normal number that depends only on `words`. The standard fixes what seed_seq gives,
// but not what normal_distribution does, so Box and Muller's formula follows it here.
double NormalFrom(const std::vector<uint32_t>& words) {
  std::array<uint32_t, 4> bits;
  std::seed_seq(words.begin(), words.end()).generate(bits.begin(), bits.end());
  const auto uniform = [](uint32_t word) { return std::ldexp(word + 0.5, -32); };
  return std::sqrt(-2 * std::log(uniform(bits[0]))) *
         std::cos(2 * std::numbers::pi * uniform(bits[1]));
}

}  // namespace

NoisyValue AddNoise(double truth, const Precision& precision, uint64_t seed,
                    std::string_view channel) {
  const double deviation = std::hypot(precision.deviation, precision.share * truth);
  // The truth is taken coarsely, so that its last bits do not make a steady reading flicker.
  const double grain = precision.deviation > 0 ? precision.deviation : precision.resolution;
  const double coarse = grain > 0 ? std::round(truth / grain) : static_cast<float>(truth);
  const auto key = std::bit_cast<uint64_t>(coarse + 0.0);  // Adding 0 makes -0 into 0.
  std::vector<uint32_t> words(channel.begin(), channel.end());
  for (const uint64_t each : {seed, key}) {
    words.push_back(each);
    words.push_back(each >> 32);
  }
  double value = truth + deviation * NormalFrom(words);
  if (precision.is_magnitude) value = std::abs(value);
  if (precision.resolution > 0) {
    value = std::round(value / precision.resolution) * precision.resolution;
  }
  // Rounding to a step adds a uniform error, whose deviation is the step over √12.
  return {value, std::hypot(deviation, precision.resolution / std::sqrt(12.0))};
}

}  // namespace kinelab::notebook
