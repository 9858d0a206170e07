#include "server/host/sample_clock.h"

#include <algorithm>
#include <cmath>

namespace kinelab {
namespace {

constexpr double kMaxClockDrift = 0.01;  // How much faster the result may run, to catch up.
constexpr double kMaxLagS = 0.5;         // Beyond it, the client's clock must have paused.
constexpr double kRefuseForS = 1;

}  // namespace

bool SampleClock::Follows(double sample_s) const {
  return std::isfinite(sample_s) && (!last_sample_s_ || sample_s > *last_sample_s_);
}

double SampleClock::Accept(double sample_s, double arrival_s) {
  double result_s = arrival_s;
  if (last_sample_s_) {
    const double step_s = (sample_s - *last_sample_s_) * (1 + kMaxClockDrift);
    result_s = std::min(last_result_s_ + step_s, arrival_s);
    if (arrival_s - result_s > kMaxLagS) result_s = arrival_s;
  }
  last_sample_s_ = sample_s;
  last_result_s_ = result_s;
  refusing_since_s_.reset();
  return result_s;
}

bool SampleClock::Refuse(double arrival_s) {
  if (!refusing_since_s_) refusing_since_s_ = arrival_s;
  return arrival_s - *refusing_since_s_ >= kRefuseForS;
}

}  // namespace kinelab
