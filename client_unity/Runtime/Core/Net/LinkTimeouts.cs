using System;

namespace Kinelab {
  /// <summary>
  /// How long a client waits before it takes silence for a fault. Each time has a floor that suits
  /// a classroom's Wi-Fi, and grows with the round trip of a slower link.
  /// </summary>
  sealed class LinkTimeouts {
    /// <summary>A longer one has lain in an outage, and says nothing about the link.</summary>
    public const double LongestRoundTripS = 3;
    /// <summary>TCP takes one, TLS up to two and the join one. The fifth is for jitter.</summary>
    public const double RoundTripsToJoin = 5;
    // The server sends something this often, but only while its window is open. A full window stays
    // shut for up to one round trip, and jitter or a lost packet can add another.
    const double ServerHeartbeatS = 0.5;
    const double RoundTripsOfSilence = 2;
    // The first response holds the whole scene, and TCP's slow start takes this long over it.
    const double RoundTripsOfScene = 5;

    readonly double[] _recentS = new double[16];
    int _count;

    /// <summary>The quickest of the recent ones, or 0 while none is known.</summary>
    public double RoundTripS { get; private set; }

    /// <summary>
    /// A stream that has been silent for this long may lie in an outage. Whatever is sent on a
    /// healthy one has arrived by then.
    /// </summary>
    public double OutageS => Math.Max(1, ServerHeartbeatS + RoundTripsOfSilence * RoundTripS);
    /// <summary>TCP's own retries grow further apart, so a new attempt succeeds sooner.</summary>
    public double ConnectS => Math.Max(1.5, RoundTripsToJoin * RoundTripS);
    /// <summary>A stream is given up after this long, if the server can be reached.</summary>
    public double SilenceS => Math.Max(3, OutageS + RoundTripsToJoin * RoundTripS);
    /// <summary>A server that has been reached may take this long to answer the join.</summary>
    public double FirstResponseS =>
        Math.Max(SilenceS, OutageS + (RoundTripsToJoin + RoundTripsOfScene) * RoundTripS);
    /// <summary>A stream is given up after this long, if the network is down.</summary>
    public double SilenceInOutageS => Math.Max(5, SilenceS);
    /// <summary>A last request, such as Leave, may take this long.</summary>
    public double FarewellS => Math.Max(0.5, RoundTripsOfSilence * RoundTripS);

    public void AddRoundTrip(double roundTripS) {
      _recentS[_count++ % _recentS.Length] = roundTripS;
      RoundTripS = LongestRoundTripS;
      for (int at = 0; at < Math.Min(_count, _recentS.Length); at++) {
        RoundTripS = Math.Min(RoundTripS, _recentS[at]);
      }
    }

    /// <summary>Goes by this one alone, since a new connection may take another way.</summary>
    public void Restart(double roundTripS) {
      _count = 0;
      AddRoundTrip(roundTripS);
    }
  }
}
