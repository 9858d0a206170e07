#include "common/client/clock_sync.h"

#include <algorithm>
#include <cmath>

namespace kinelab {
namespace {

constexpr size_t kProbesKept = 16;
// A small correction is spread over several probes, so that nothing is seen to jump.
constexpr double kMostSlewS = 0.002;
constexpr double kJumpBeyondS = 0.02;

}  // namespace

void ClockSync::Restart(double server_s, double client_s) {
  probes_.clear();
  offset_s_ = server_s - client_s;
}

void ClockSync::AddProbe(double sent_s, double arrived_s, double answered_s, double read_s) {
  const Probe probe{std::max((read_s - sent_s) - (answered_s - arrived_s), 0.0),
                    ((arrived_s - sent_s) + (answered_s - read_s)) / 2};
  if (!std::isfinite(probe.offset_s)) return;
  probes_.push_back(probe);
  if (probes_.size() > kProbesKept) probes_.pop_front();
  const double error_s = Quickest().offset_s - offset_s_;
  const bool jump = probes_.size() == 1 || std::abs(error_s) > kJumpBeyondS;
  offset_s_ += jump ? error_s : std::clamp(error_s, -kMostSlewS, kMostSlewS);
}

const ClockSync::Probe& ClockSync::Quickest() const {
  return *std::min_element(probes_.begin(), probes_.end(), [](const Probe& a, const Probe& b) {
    return a.round_trip_s < b.round_trip_s;
  });
}

}  // namespace kinelab
