#pragma once

#include <array>
#include <cstdint>

#include "kinelab/v1/person.pb.h"

namespace kinelab {

// Quantiles of recent durations, from 1 microsecond to a minute, in constant memory.
class LatencyWindow {
 public:
  void Add(double duration_s);
  // Covers the last 5 to 10 s, if it is called about every second.
  v1::Latency Summarise(double now_s);

 private:
  static constexpr int kBucketsPerDoubling = 8;
  static constexpr int kBucketCount = 26 * kBucketsPerDoubling;
  using Counts = std::array<uint32_t, kBucketCount>;

  float Quantile(double share, uint32_t samples) const;

  Counts newer_ = {};
  Counts older_ = {};
  double turned_s_ = 0;
};

}  // namespace kinelab
