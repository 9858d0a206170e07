using System;

namespace Kinelab {
  interface ITimed {
    double TimeS { get; }
  }

  /// <summary>
  /// The recent samples of something that moves, shown just late enough that the next has usually
  /// arrived, by the rules of "Playback" in docs/protocol.md. Times are the server's.
  /// </summary>
  sealed class Timeline<T> where T : class, ITimed {
    /// <summary>A wait of this long for a sample is a rest or an outage, not jitter.</summary>
    public const double LongestDelayS = 0.5;

    const int MostKept = 64;
    const double FirstDelayS = 0.1;
    // A time beyond this, or none at all, could not be blended.
    const double LatestTimeS = 1e12;
    // With each sample. Both are well below a frame, so the time shown never runs backwards.
    const double DelayRiseS = 0.004;
    const double DelayFallS = 0.0005;

    readonly T[] _ring = new T[MostKept + 1];
    int _oldest;

    public Timeline(Func<T> makeSample) {
      for (int slot = 0; slot < _ring.Length; slot++) _ring[slot] = makeSample();
    }

    public int Count { get; private set; }
    public double DelayS { get; private set; } = FirstDelayS;
    /// <summary>The sample to fill in before Add.</summary>
    public T Spare => this[Count];
    public T Newest => this[Count - 1];

    T this[int index] => _ring[(_oldest + index) % _ring.Length];

    public static bool CanPlay(double timeS) => Math.Abs(timeS) < LatestTimeS;

    /// <summary>Forgets the samples, but not the delay, which belongs to the link.</summary>
    public void Clear() => Count = 0;

    /// <summary>Forgets the delay too, for a new stream.</summary>
    public void Restart() => (Count, DelayS) = (0, FirstDelayS);

    /// <summary>
    /// Keeps the spare sample. One that is no newer than the last is ignored, or with
    /// <paramref name="keepEqual"/> follows it if their times are equal.
    /// </summary>
    public void Add(double arrivalS, bool keepEqual = false) {
      if (!CanPlay(Spare.TimeS)) return;
      if (Count > 0 && Spare.TimeS <= Newest.TimeS) {
        if (!keepEqual || Spare.TimeS < Newest.TimeS) return;
      } else if (Count > 0) {
        // With any less delay, the last sample would have been reached before this one came.
        double neededS = arrivalS - Newest.TimeS;
        if (neededS < LongestDelayS) {
          DelayS += Math.Clamp(neededS - DelayS, -DelayFallS, DelayRiseS);
        }
      }
      Count++;
      while (Count > MostKept || (Count > 2 && this[1].TimeS < arrivalS - LongestDelayS)) {
        _oldest = (_oldest + 1) % _ring.Length;
        Count--;
      }
    }

    /// <summary>
    /// What to draw. It never goes beyond the newest sample. Needs one Add first.
    /// </summary>
    public (T From, T To, float Share) At(double nowS) {
      double shownS = nowS - DelayS;
      int next = 0;
      while (next < Count && this[next].TimeS <= shownS) next++;
      if (next == Count) return (Newest, Newest, 0);
      if (next == 0) return (this[0], this[0], 0);
      (T from, T to) = (this[next - 1], this[next]);
      return (from, to, (float)((shownS - from.TimeS) / (to.TimeS - from.TimeS)));
    }
  }
}
