#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

namespace kinelab {

// Counts durations from a microsecond to some minutes, to within half a percent, in constant
// memory.
class Durations {
 public:
  void Add(double duration_s) {
    const double step = std::log(std::max(duration_s / kShortestS, 1.0)) * kStepsPerE;
    ++counts_[std::min<size_t>(std::lround(step), counts_.size() - 1)];
    ++total_;
  }

  Durations& operator+=(const Durations& other) {
    for (size_t step = 0; step < counts_.size(); ++step) counts_[step] += other.counts_[step];
    total_ += other.total_;
    return *this;
  }

  int64_t total() const { return total_; }

  // It is 0 if there are none.
  double QuantileMs(double share) const {
    int64_t seen = 0;
    for (size_t step = 0; total_ > 0 && step < counts_.size(); ++step) {
      seen += counts_[step];
      if (seen >= share * total_) return 1000 * kShortestS * std::exp(step / kStepsPerE);
    }
    return 0;
  }

 private:
  static constexpr double kShortestS = 1e-6;
  static constexpr double kStepsPerE = 100;

  std::array<int64_t, 2000> counts_ = {};
  int64_t total_ = 0;
};

}  // namespace kinelab
