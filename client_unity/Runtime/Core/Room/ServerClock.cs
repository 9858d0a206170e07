using System;

namespace Kinelab {
  /// <summary>
  /// The server's time, from probes. Of the recent ones it trusts the quickest, whose two ways can
  /// differ the least.
  /// </summary>
  public sealed class ServerClock {
    // A small correction is spread over several probes, so that nothing is seen to jump.
    const double MostSlewS = 0.002;
    const double JumpBeyondS = 0.02;

    readonly (double RoundTripS, double OffsetS)[] _probes = new (double, double)[16];
    double _offsetS;

    /// <summary>Of the last probe, or 0.</summary>
    public double RoundTripS { get; private set; }
    internal int ProbeCount { get; private set; }

    public double ServerTime(double clientS) => clientS + _offsetS;

    /// <summary>Forgets all probes, and goes by when one response was sent and read.</summary>
    internal void Restart(double serverS, double clientS) {
      ProbeCount = 0;
      RoundTripS = 0;
      _offsetS = serverS - clientS;
    }

    /// <summary>The first and last times are the client's, the two between the server's.</summary>
    internal void AddProbe(double sentS, double arrivedS, double answeredS, double readS) {
      double offsetS = (arrivedS - sentS + (answeredS - readS)) / 2;
      if (!double.IsFinite(offsetS)) return;
      RoundTripS = Math.Max(readS - sentS - (answeredS - arrivedS), 0);
      _probes[ProbeCount++ % _probes.Length] = (RoundTripS, offsetS);
      // Of equally quick probes, the oldest counts.
      int oldest = Math.Max(ProbeCount - _probes.Length, 0);
      (double RoundTripS, double OffsetS) quickest = _probes[oldest % _probes.Length];
      for (int probe = oldest + 1; probe < ProbeCount; probe++) {
        int slot = probe % _probes.Length;
        if (_probes[slot].RoundTripS < quickest.RoundTripS) quickest = _probes[slot];
      }
      double errorS = quickest.OffsetS - _offsetS;
      bool jump = ProbeCount == 1 || Math.Abs(errorS) > JumpBeyondS;
      _offsetS += jump ? errorS : Math.Clamp(errorS, -MostSlewS, MostSlewS);
    }
  }
}
