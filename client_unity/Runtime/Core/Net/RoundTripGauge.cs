using System;

namespace Kinelab {
  /// <summary>
  /// Measures a link's round trip while no stream is up to measure it. Silence does not tell a slow
  /// link, where an attempt to join needs more time, from one that has lost the attempt's packets.
  /// </summary>
  sealed class RoundTripGauge {
    // A knock that lay in an outage is answered late, and the next one corrects that this soon.
    const double KnockEveryS = 0.5;

    readonly Knocks _knocks;

    public RoundTripGauge(Uri server) => _knocks = new(server);

    /// <summary>
    /// Call it each frame. Returns the round trip of the newest knock that has been answered since
    /// the last call, if any. It makes new knocks only while `knocking`.
    /// </summary>
    public double? Poll(double nowS, bool knocking) {
      double? roundTripS = null;
      while (_knocks.OldestAnsweredS() is double atS) {
        roundTripS = nowS - atS;
        _knocks.CloseUpTo(atS);
      }
      _knocks.CloseUpTo(nowS - LinkTimeouts.LongestRoundTripS);
      if (knocking && _knocks.AreReady && nowS - _knocks.LastS >= KnockEveryS) _knocks.Knock(nowS);
      return roundTripS;
    }

    public void Stop() => _knocks.CloseAll();
  }
}
