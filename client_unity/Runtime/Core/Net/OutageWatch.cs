using System;

namespace Kinelab {
  /// <summary>
  /// Finds out, within a moment, when a network that went away is back. TCP doubles its wait after
  /// each try, so a connection that lay in a 3 s outage stays silent for seconds more; a new one
  /// that is opened just after the outage does not. So this keeps knocking with new ones.
  /// </summary>
  sealed class OutageWatch {
    const double KnocksInALife = 16;
    // TCP's own second try would come after 1 s.
    const double ShortestKnockLifeS = 0.9;
    const double RoundTripsOfAKnock = 2;

    readonly Knocks _knocks;
    double? _firstKnockS;
    bool _networkIsUp;

    public OutageWatch(Uri server) => _knocks = new(server);

    public bool HasBegun => _firstKnockS != null;
    /// <summary>It has knocked, and had no answer.</summary>
    public bool NetworkIsDown => HasBegun && !_networkIsUp;

    /// <summary>
    /// Call it each frame while the stream is silent. If the very first knock is answered, the
    /// server is only slow, and this stays false. The link's usual round trip is 0 if unknown.
    /// </summary>
    public bool IsOver(double nowS, out double answeredInS, double roundTripS = 0) {
      answeredInS = 0;
      if (_networkIsUp || !_knocks.AreReady) return false;
      if (_knocks.OldestAnsweredS() is double atS) {
        answeredInS = nowS - atS;
        if (atS != _firstKnockS) return true;
        _knocks.CloseAll();
        _networkIsUp = true;
        return false;
      }
      double lifeS = Math.Max(ShortestKnockLifeS, RoundTripsOfAKnock * roundTripS);
      _knocks.CloseUpTo(nowS - lifeS);
      if (nowS - _knocks.LastS < lifeS / KnocksInALife) return false;
      _firstKnockS ??= nowS;
      _knocks.Knock(nowS);
      return false;
    }

    /// <summary>Closes its sockets. The next IsOver starts afresh.</summary>
    public void Stop() {
      _knocks.CloseAll();
      (_firstKnockS, _networkIsUp) = (null, false);
    }
  }
}
