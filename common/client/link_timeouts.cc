#include "common/client/link_timeouts.h"

#include <algorithm>

#include "common/client/spare_channels.h"

namespace kinelab {
namespace {

// The server sends something this often, but only while its window is open. A full window stays
// shut for up to one round trip, and jitter or a lost packet can add another.
constexpr double kServerHeartbeatS = 0.5;
constexpr double kRoundTripsOfSilence = 2;
// TCP takes one round trip, TLS up to two and HTTP/2's settings one. The fifth is for jitter.
constexpr double kRoundTripsToConnect = 5;
// A longer round trip has lain in an outage or a stall, and says nothing about the link.
constexpr double kLongestRoundTripS = 3;
constexpr double kShortestOutageS = 1;
constexpr double kShortestSilenceS = 5;

}  // namespace

LinkTimeouts TimeoutsFor(double round_trip_s) {
  round_trip_s = std::min(round_trip_s, kLongestRoundTripS);
  const double outage_s =
      std::max(kShortestOutageS, kServerHeartbeatS + kRoundTripsOfSilence * round_trip_s);
  const double connect_s = std::max(SpareChannels::kLifeS, kRoundTripsToConnect * round_trip_s);
  return {outage_s, connect_s, std::max(kShortestSilenceS, outage_s + connect_s)};
}

}  // namespace kinelab
