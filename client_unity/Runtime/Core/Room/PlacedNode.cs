using System;
using System.Numerics;
using Kinelab.V1;

namespace Kinelab {
  /// <summary>A node at the moment that is drawn, in bench space.</summary>
  public sealed class PlacedNode {
    const float MostLengthM = 100;

    internal PlacedNode(Node node) => Node = node;

    public Node Node { get; internal set; }
    public Vector3 Origin { get; internal set; }
    /// <summary>The node's own rotation, and then the turn in its motion.</summary>
    public Quaternion Rotation { get; internal set; } = Quaternion.Identity;
    /// <summary>As its motion is drawn, whether or not a hand holds it.</summary>
    public Vector3 Velocity { get; internal set; }
    /// <summary>Of an arrow: from its tail to its tip.</summary>
    public Vector3 Vector { get; internal set; }
    /// <summary>Of a knob.</summary>
    public float AngleRad { get; internal set; }
    public bool Visible { get; internal set; }
    /// <summary>It is visible, and has no bad value.</summary>
    internal bool Drawable =>
        Visible && IsSane(Origin) && IsSane(Vector) && IsSane(Node.Size.ToVector());
    /// <summary>The turns of the two motions between which it is drawn.</summary>
    internal (Quaternion From, Quaternion To) Turns { get; set; }

    /// <summary>Whether a point, size or vector is a number, and fits a hall.</summary>
    internal static bool IsSane(Vector3 vector) =>
        MathF.Abs(vector.X) <= MostLengthM && MathF.Abs(vector.Y) <= MostLengthM &&
        MathF.Abs(vector.Z) <= MostLengthM;

    /// <summary>Half the extents of a box round the turned node, along the bench's axes.</summary>
    internal Vector3 HalfBounds() {
      Vector3 half = Node.Size.ToVector() / 2;
      return Vector3.Abs(Rotation.Turn(new(half.X, 0, 0))) +
             Vector3.Abs(Rotation.Turn(new(0, half.Y, 0))) +
             Vector3.Abs(Rotation.Turn(new(0, 0, half.Z)));
    }
  }
}
