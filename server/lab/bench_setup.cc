#include "server/lab/bench_setup.h"

#include <algorithm>

namespace kinelab::lab {

std::vector<BenchSetup> DefaultBenches(int count) {
  constexpr float kPitchM = 5;
  const int columns = std::clamp(count, 1, count <= 4 ? 2 : 4);
  const int rows = (count + columns - 1) / columns;
  const int rows_ahead = (rows + 1) / 2;
  const std::shared_ptr<const Experiment> spring = FindExperiment("spring").value();
  std::vector<BenchSetup> benches;
  for (int index = 0; index < count; ++index) {
    const int row = index / columns;
    benches.push_back({.experiment = spring,
                       .settings = InitialSettings(spring->parameters()),
                       .position = kPitchM * Vec3(index % columns - (columns - 1) / 2.0f, 0,
                                                  row - rows_ahead + 0.5f),
                       .group = static_cast<uint32_t>(index + 1)});
  }
  return benches;
}

Vec3 StandingPlace(int number) {
  constexpr float kPitchM = 0.6f;
  constexpr float kFirstRowM = 0.95f;
  // Each row is wider than the one before, up to the next bench, and fills from its middle.
  int row = 0;
  const auto width = [&] { return std::min(4 + 2 * row, 8); };
  for (; number >= width(); ++row) number -= width();
  const int from_middle = number / 2;
  return {(number % 2 == 0 ? 1 : -1) * (from_middle + 0.5f) * kPitchM, 0,
          kFirstRowM + row * kPitchM};
}

}  // namespace kinelab::lab
