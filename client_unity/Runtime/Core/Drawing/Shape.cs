using System;
using System.Collections.Generic;
using System.Numerics;

namespace Kinelab {
  /// <summary>
  /// A solid within the unit cube about the origin. Round ones have Y as their axis.
  /// </summary>
  sealed class Shape {
    static readonly Vector3 Sun = Vector3.Normalize(new(0.35f, 0.8f, 0.5f));

    readonly List<(Vector3 Position, Vector3 Normal)> _vertices = new();
    readonly List<int> _indices = new();

    public static Shape Box { get; } = MakeBox();
    public static Shape Sphere { get; } = MakeSphere(14, 8);
    public static Shape Bead { get; } = MakeSphere(8, 4);
    /// <summary>For a path, which may have a thousand.</summary>
    public static Shape Dot { get; } = MakeSphere(6, 3);
    /// <summary>For limbs and fingers, of which a room has many.</summary>
    public static Shape Capsule { get; } = Lathe(
        6, new(0, -0.5f, 0, -1), new(0.5f, -0.38f, 1, -0.3f), new(0.42f, 0.4f, 1, 0.3f),
        new(0, 0.5f, 0, 1));
    public static Shape Cylinder { get; } = Lathe(
        14, new(0, -0.5f, 0, -1), new(0.5f, -0.5f, 0, -1), new(0.5f, -0.5f, 1, 0),
        new(0.5f, 0.5f, 1, 0), new(0.5f, 0.5f, 0, 1), new(0, 0.5f, 0, 1));
    /// <summary>A cylinder that is too thin to need many sides, or ends.</summary>
    public static Shape Cord { get; } = Lathe(6, new(0.5f, -0.5f, 1, 0), new(0.5f, 0.5f, 1, 0));
    public static Shape Ring { get; } = Lathe(
        28, new(0.4f, -0.5f, 0, -1), new(0.5f, -0.5f, 0, -1), new(0.5f, -0.5f, 1, 0),
        new(0.5f, 0.5f, 1, 0), new(0.5f, 0.5f, 0, 1), new(0.4f, 0.5f, 0, 1),
        new(0.4f, 0.5f, -1, 0), new(0.4f, -0.5f, -1, 0));
    public static Shape Cone { get; } = Lathe(
        10, new(0, -0.5f, 0, -1), new(0.5f, -0.5f, 0, -1), new(0.5f, -0.5f, 1, 0.5f),
        new(0, 0.5f, 1, 0.5f));
    public static Shape Coil { get; } = MakeCoil();

    public void Draw(Sketch sketch, Rigid pose, Vector3 size, uint color) {
      int first = sketch.Vertices.Count;
      Matrix4x4 place = Matrix4x4.CreateScale(size) * Matrix4x4.CreateFromQuaternion(pose.Rotation);
      place.Translation = pose.Position;
      Vector3 sun = Quaternion.Conjugate(pose.Rotation).Turn(Sun);
      foreach ((Vector3 position, Vector3 normal) in _vertices) {
        uint light = (uint)(200 + 56 * Vector3.Dot(normal, sun));
        sketch.AddVertex(Vector3.Transform(position, place), Dim(color, light), Sketch.Opaque);
      }
      foreach (int index in _indices) sketch.Solid.Add(first + index);
    }

    /// <summary>Lays the shape's Y from one point to another.</summary>
    public void DrawBetween(Sketch sketch, Vector3 from, Vector3 to, float widthM, uint color) {
      if (from == to) return;
      var pose = new Rigid((from + to) / 2, Geometry.RotationBetween(Vector3.UnitY, to - from));
      Draw(sketch, pose, new(widthM, Vector3.Distance(from, to), widthM), color);
    }

    // Scales each channel by `light` / 256, red and blue in one multiplication.
    static uint Dim(uint color, uint light) =>
        ((color & 0xff00ff) * light & 0xff00ff00 | (color & 0xff00) * light & 0xff0000) >> 8;

    // Turns an outline about Y. Each point has a radius and a height, then the normal's two parts.
    static Shape Lathe(int sides, params Vector4[] outline) {
      var shape = new Shape();
      foreach (Vector4 point in outline) {
        for (int side = 0; side < sides; side++) {
          Quaternion turn = Geometry.Yaw(2 * MathF.PI * side / sides);
          shape._vertices.Add((turn.Turn(new(point.X, point.Y, 0)),
                               turn.Turn(Vector3.Normalize(new(point.Z, point.W, 0)))));
        }
      }
      shape.JoinRings(sides);
      return shape;
    }

    static Shape MakeSphere(int sides, int bands) {
      var outline = new Vector4[bands + 1];
      for (int ring = 0; ring <= bands; ring++) {
        float across = MathF.Sin(MathF.PI * ring / bands);
        float up = -MathF.Cos(MathF.PI * ring / bands);
        outline[ring] = new(across / 2, up / 2, across, up);
      }
      return Lathe(sides, outline);
    }

    static Shape MakeBox() {
      var shape = new Shape();
      Vector3[] axes = { Vector3.UnitX, Vector3.UnitY, Vector3.UnitZ };
      for (int face = 0; face < 6; face++) {
        Vector3 normal = face < 3 ? axes[face] : -axes[face - 3];
        (Vector3 u, Vector3 v) = (axes[(face + 1) % 3], axes[(face + 2) % 3]);
        foreach (Vector3 corner in new[] { u + v, u - v, -u - v, v - u }) {
          shape._vertices.Add(((normal + corner) / 2, normal));
        }
        Sketch.AddQuad(shape._indices, 4 * face, 4 * face + 1, 4 * face + 2, 4 * face + 3);
      }
      return shape;
    }

    // Its wire is as thick as it is wide when the coil is eight times as long as it is across.
    static Shape MakeCoil() {
      const int Turns = 14;
      const int StepsPerTurn = 9;
      const int WireSides = 3;
      var shape = new Shape();
      for (int step = 0; step <= Turns * StepsPerTurn; step++) {
        Quaternion turn = Geometry.Yaw(2 * MathF.PI * step / StepsPerTurn);
        var middle = new Vector3(0.44f, (float)step / (Turns * StepsPerTurn) - 0.5f, 0);
        for (int side = 0; side < WireSides; side++) {
          Vector3 normal = Geometry.AboutZ(2 * MathF.PI * side / WireSides).Turn(Vector3.UnitX);
          Vector3 wire = normal * new Vector3(0.07f, 0.07f / 8, 0);
          shape._vertices.Add((turn.Turn(middle + wire), turn.Turn(normal)));
        }
      }
      shape.JoinRings(WireSides);
      return shape;
    }

    void JoinRings(int sides) {
      for (int vertex = 0; vertex + sides < _vertices.Count; vertex++) {
        int next = vertex - vertex % sides + (vertex + 1) % sides;
        Sketch.AddQuad(_indices, vertex, next, next + sides, vertex + sides);
      }
    }
  }
}
