#include "server/metrics/latency_window.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace kinelab {
namespace {

constexpr double kShortestLatencyS = 1e-6;
constexpr double kTurnAfterS = 5;

}  // namespace

void LatencyWindow::Add(double duration_s) {
  const float doublings = std::log2(std::max<float>(duration_s / kShortestLatencyS, 1));
  ++newer_[static_cast<int>(std::min<float>(doublings * kBucketsPerDoubling, kBucketCount - 1))];
}

v1::Latency LatencyWindow::Summarise(double now_s) {
  v1::Latency latency;
  latency.set_samples(std::reduce(newer_.begin(), newer_.end()) +
                      std::reduce(older_.begin(), older_.end()));
  if (latency.samples() > 0) {
    latency.set_p50_s(Quantile(0.5, latency.samples()));
    latency.set_p99_s(Quantile(0.99, latency.samples()));
  }
  if (now_s - turned_s_ >= kTurnAfterS) {
    older_ = std::exchange(newer_, {});
    turned_s_ = now_s;
  }
  return latency;
}

float LatencyWindow::Quantile(double share, uint32_t samples) const {
  int bucket = 0;
  for (uint32_t seen = 0; bucket < kBucketCount - 1; ++bucket) {
    seen += newer_[bucket] + older_[bucket];
    if (seen >= share * samples) break;
  }
  return kShortestLatencyS * std::exp2((bucket + 0.5) / kBucketsPerDoubling);
}

}  // namespace kinelab
