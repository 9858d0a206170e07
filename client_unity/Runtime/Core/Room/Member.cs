using System;
using Kinelab.V1;

namespace Kinelab {
  /// <summary>Someone on the roster. The object lasts for as long as they are on it.</summary>
  public sealed class Member {
    readonly Timeline<Body> _poses = new(() => new Body());
    readonly Body _shown = new();

    public Member(Person row) => Row = row;

    /// <summary>Their name, group and state. A change brings a new object.</summary>
    public Person Row { get; internal set; }
    /// <summary>As the last Play left it. Null until they have one.</summary>
    public Body? Body { get; internal set; }
    /// <summary>How far in the past they are shown. The near are sent more often.</summary>
    public double DelayS => _poses.DelayS;

    // All times are on the server's clock.
    internal void AddPose(ReadOnlySpan<byte> packed, double sentS, double arrivalS) {
      PackedAvatar.Unpack(packed, sentS, _poses.Spare);
      _poses.Add(arrivalS);
    }

    // The last pose that was shown stays until the next stream brings another.
    internal void ForgetPoses() => _poses.Restart();

    internal void Play(double serverTimeS) {
      if (_poses.Count == 0) return;
      (Body from, Body to, float share) = _poses.At(serverTimeS);
      _shown.Blend(from, to, share);
      Body = _shown;
    }
  }
}
