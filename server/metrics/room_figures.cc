#include "server/metrics/room_figures.h"

#include <algorithm>
#include <functional>
#include <limits>
#include <tuple>
#include <utility>

namespace kinelab {
namespace {

constexpr double kSilentAfterS = 2;  // Even a sleeping headset probes the clock every second.
// The same as for the console's roster.
constexpr double kSlowRoundTripS = 0.1;
constexpr double kLowFrameRateHz = 20;

bool IsWorn(const StreamSample& sample) { return sample.headset && sample.frame_rate_hz > 0; }

// Of two middle values the median is the better, so that one bad headset of two does not set it.
template <typename Better>
std::pair<double, double> MedianAndWorst(std::vector<double> values, Better better) {
  constexpr double kNone = std::numeric_limits<double>::quiet_NaN();
  if (values.empty()) return {kNone, kNone};
  std::sort(values.begin(), values.end(), better);
  return {values[(values.size() - 1) / 2], values.back()};
}

}  // namespace

DurationCounts& DurationCounts::operator+=(const DurationCounts& other) {
  for (int bucket = 0; bucket <= kBounds; ++bucket) counts_[bucket] += other.counts_[bucket];
  sum_s_ += other.sum_s_;
  return *this;
}

RoomCounts& RoomCounts::operator+=(const RoomCounts& other) {
  frames += other.frames;
  repaired_frames += other.repaired_frames;
  dropped_for_time += other.dropped_for_time;
  dropped_for_slow_reader += other.dropped_for_slow_reader;
  dropped_for_overload += other.dropped_for_overload;
  joins += other.joins;
  rejoins += other.rejoins;
  sent_bytes += other.sent_bytes;
  received_bytes += other.received_bytes;
  worn_s += other.worn_s;
  head_lost_s += other.head_lost_s;
  hands_lost_s += other.hands_lost_s;
  solve += other.solve;
  in_server += other.in_server;
  tick += other.tick;
  round_trip += other.round_trip;
  return *this;
}

StreamSurvey Survey(const std::vector<StreamSample>& samples) {
  StreamSurvey survey{.students = static_cast<int>(samples.size())};
  std::vector<double> round_trips_s;
  std::vector<double> frame_rates_hz;
  for (const StreamSample& sample : samples) {
    if (sample.round_trip_s > 0) round_trips_s.push_back(sample.round_trip_s);
    if (IsWorn(sample)) frame_rates_hz.push_back(sample.frame_rate_hz);
    if (sample.disconnected) {
      ++survey.disconnected;
    } else if (sample.silent_s > kSilentAfterS) {
      ++survey.silent;
    } else if (sample.round_trip_s > kSlowRoundTripS) {
      ++survey.slow_network;
    } else if (IsWorn(sample) && !sample.head_tracked) {
      ++survey.not_tracked;
    } else if (IsWorn(sample) && sample.frame_rate_hz < kLowFrameRateHz) {
      ++survey.low_frame_rate;
    }
  }
  std::tie(survey.median_round_trip_s, survey.worst_round_trip_s) =
      MedianAndWorst(std::move(round_trips_s), std::less());
  std::tie(survey.median_frame_rate_hz, survey.worst_frame_rate_hz) =
      MedianAndWorst(std::move(frame_rates_hz), std::greater());
  return survey;
}

void CountTracking(const std::vector<StreamSample>& samples, double span_s, RoomCounts& counts) {
  for (const StreamSample& sample : samples) {
    if (!IsWorn(sample)) continue;
    counts.worn_s += span_s;
    if (!sample.head_tracked) counts.head_lost_s += span_s;
    if (!sample.a_hand_tracked) counts.hands_lost_s += span_s;
  }
}

}  // namespace kinelab
