#pragma once

namespace kinelab {

// How long a client waits before it takes silence for a fault. Each has a floor that suits a
// classroom's Wi-Fi, and grows with the round trip of a slower link.
struct LinkTimeouts {
  // A stream that has been silent for this long may lie in an outage. Whatever is sent on a healthy
  // one has arrived by then.
  double outage_s;
  double connect_s;  // A new channel has connected by then, unless a packet was lost.
  double silence_s;  // A stream that has been silent for this long is given up.
};

// `round_trip_s` is the link's quickest recent one, or 0 while none is known.
LinkTimeouts TimeoutsFor(double round_trip_s);

}  // namespace kinelab
