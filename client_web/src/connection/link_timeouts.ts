/**
 * The server sends something this often, but only while its window is open. A full window stays
 * shut for up to one round trip, and jitter or a lost packet can add another.
 */
const serverHeartbeatMs = 500;
const roundTripsOfSilence = 2;
/** TCP, TLS and the upgrade take one each, a self-signed certificate two more, and jitter two. */
const roundTripsToConnect = 7;
/** A longer round trip has lain in an outage or a stall, and says nothing about the link. */
const longestRoundTripMs = 3000;

/**
 * How long a page waits before it takes silence for a fault. Each has a floor that suits a
 * classroom's Wi-Fi, and grows with the round trip of a slower link.
 */
export interface LinkTimeouts {
  /**
   * A stream that has been silent for this long may lie in an outage. Whatever is sent on a healthy
   * one has arrived by then.
   */
  outageMs: number;
  /** A new socket is open by then, unless a packet was lost. */
  connectMs: number;
  /** A socket that has been silent for this long is given up. Wi-Fi that drops out closes none. */
  silenceMs: number;
}

/** `roundTripMs` is the link's quickest recent one, or 0 while none is known. */
export function timeoutsFor(roundTripMs: number): LinkTimeouts {
  roundTripMs = Math.min(roundTripMs, longestRoundTripMs);
  const outageMs = Math.max(1000, serverHeartbeatMs + roundTripsOfSilence * roundTripMs);
  const connectMs = Math.max(250, roundTripsToConnect * roundTripMs);
  return { outageMs, connectMs, silenceMs: Math.max(5000, outageMs + connectMs) };
}
