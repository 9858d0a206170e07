namespace Kinelab.Tests;

/// <summary>A clock that only the test moves. Any thread may read it.</summary>
sealed class ManualClock {
  double _nowS = Client.NowS;

  public double Read() => Volatile.Read(ref _nowS);

  public void Pass(double durationS) => Volatile.Write(ref _nowS, _nowS + durationS);
}
