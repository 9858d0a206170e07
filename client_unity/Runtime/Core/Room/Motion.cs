using System;
using System.Collections.Generic;
using System.Numerics;
using Kinelab.V1;

namespace Kinelab {
  /// <summary>A BenchMotion that can be filled again.</summary>
  sealed class Motion : ITimed {
    const float UnitM = 0.0002f;

    public double TimeS { get; set; }
    public float RunTimeS { get; private set; }
    public uint Cut { get; private set; }
    public List<Move> Moves { get; } = new(32);
    public List<float> Row { get; } = new();

    public void Read(ReadOnlySpan<byte> message) {
      (TimeS, RunTimeS, Cut) = (0, 0, 0);
      Moves.Clear();
      Row.Clear();
      for (var field = new FieldReader(message); field.Next();) {
        switch (field.Number) {
          case BenchMotion.ServerTimeSFieldNumber: TimeS = field.AsDouble; break;
          case BenchMotion.RunTimeSFieldNumber: RunTimeS = field.AsFloat; break;
          case BenchMotion.CutFieldNumber: Cut = field.AsUint; break;
          case BenchMotion.NodesFieldNumber: Moves.Add(new(field.Bytes)); break;
          case BenchMotion.RowFieldNumber: field.AddFloatsTo(Row); break;
        }
      }
    }

    public readonly struct Move {
      public readonly uint NodeId;
      public readonly Vector3 Offset;
      public readonly Vector3 Vector;
      public readonly float AngleRad;
      public readonly Quaternion Turn;

      public Move(ReadOnlySpan<byte> message) : this() {
        Vector3 turnMrad = Vector3.Zero;
        for (var field = new FieldReader(message); field.Next();) {
          float lengthM = field.AsSint * UnitM;
          switch (field.Number) {
            case NodeMotion.NodeIdFieldNumber: NodeId = field.AsUint; break;
            case NodeMotion.XFieldNumber: Offset.X = lengthM; break;
            case NodeMotion.YFieldNumber: Offset.Y = lengthM; break;
            case NodeMotion.ZFieldNumber: Offset.Z = lengthM; break;
            case NodeMotion.VectorXFieldNumber: Vector.X = lengthM; break;
            case NodeMotion.VectorYFieldNumber: Vector.Y = lengthM; break;
            case NodeMotion.VectorZFieldNumber: Vector.Z = lengthM; break;
            case NodeMotion.AngleMradFieldNumber: AngleRad = field.AsSint / 1000f; break;
            case NodeMotion.TurnXMradFieldNumber: turnMrad.X = field.AsSint; break;
            case NodeMotion.TurnYMradFieldNumber: turnMrad.Y = field.AsSint; break;
            case NodeMotion.TurnZMradFieldNumber: turnMrad.Z = field.AsSint; break;
          }
        }
        Turn = Quaternion.CreateFromAxisAngle(Geometry.DirectionOr(turnMrad, Vector3.UnitY),
                                              turnMrad.Length() / 1000);
      }
    }
  }
}
