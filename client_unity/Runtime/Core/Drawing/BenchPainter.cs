using System;
using System.Numerics;
using Kinelab.V1;

namespace Kinelab {
  /// <summary>Draws any experiment from its nodes, as scene.proto describes them.</summary>
  public static class BenchPainter {
    const float PaintLiftM = 0.001f;
    // A ball or a cord that is thinner than this needs few triangles.
    const float CoarseBelowM = 0.03f;

    /// <summary>Adds the bench to a sketch, in room space.</summary>
    public static void Paint(Bench bench, Sketch sketch, IFont font, Language language) {
      for (int index = 0; index < bench.Nodes.Count; index++) {
        PlacedNode placed = bench.Nodes[index];
        if (placed.Drawable) PaintNode(bench, placed, sketch, font, language);
      }
    }

    static void PaintNode(Bench bench, PlacedNode placed, Sketch sketch, IFont font,
                          Language language) {
      Node node = placed.Node;
      Rigid pose = bench.Pose * new Rigid(placed.Origin, placed.Rotation);
      var frame = new Rigid(pose.Position, bench.Pose.Rotation);
      Vector3 size = node.Size.ToVector();
      var pen = new Pen(sketch, font, pose.Shifted(0, 0, PaintLiftM));
      string text = node.Text.In(language);
      switch (node.Kind) {
        case NodeKind.Box: Shape.Box.Draw(sketch, pose, size, node.Color); break;
        case NodeKind.Sphere:
          bool small = MathF.Max(size.X, MathF.Max(size.Y, size.Z)) < CoarseBelowM;
          (small ? Shape.Bead : Shape.Sphere).Draw(sketch, pose, size, node.Color);
          break;
        case NodeKind.Cylinder when node.Style == NodeStyle.Ring:
          Shape.Ring.Draw(sketch, pose, size, node.Color);
          break;
        case NodeKind.Cylinder: Shape.Cylinder.Draw(sketch, pose, size, node.Color); break;
        case NodeKind.Label: pen.FitText(text, new(size.X, size.Y), node.Color); break;
        case NodeKind.Chart: PlotPainter.Chart(pen, node, bench, language); break;
        case NodeKind.Arrow when node.Style == NodeStyle.Bar:
          PaintBar(sketch, frame, placed.Vector, size.X, node.Color);
          break;
        case NodeKind.Arrow:
          PaintArrow(sketch, pose.Position, bench.Pose.Rotation.Turn(placed.Vector), size.X,
                     node.Color);
          break;
        case NodeKind.Spring when bench.FindNode(node.FromNodeId) is PlacedNode from &&
                                  bench.FindNode(node.ToNodeId) is PlacedNode to:
          if (!PlacedNode.IsSane(from.Origin) || !PlacedNode.IsSane(to.Origin)) break;
          Shape straight = size.X < CoarseBelowM ? Shape.Cord : Shape.Cylinder;
          (node.Style == NodeStyle.Straight ? straight : Shape.Coil).DrawBetween(
              sketch, bench.Pose * from.Origin, bench.Pose * to.Origin, size.X, node.Color);
          break;
        case NodeKind.Button:
          float sunkM = node.Active ? 0.4f * size.Z : 0;
          Shape.Box.Draw(sketch, pose.Shifted(0, 0, -sunkM), size,
                         node.Active ? Palette.Yes : node.Color);
          var face = new Vector2(0.88f * size.X, (text.Length > 1 ? 0.6f : 0.9f) * size.Y);
          pen.Lifted(size.Z / 2 - sunkM).FitText(text, face, 0xffffff);
          break;
        case NodeKind.Knob:
          Shape.Cylinder.DrawBetween(sketch, pose * new Vector3(0, 0, -size.Z / 2),
                                     pose * new Vector3(0, 0, size.Z / 2), size.X, node.Color);
          Vector2 mark =
              new Vector2(-MathF.Sin(placed.AngleRad), MathF.Cos(placed.AngleRad)) * size.X;
          pen.Lifted(size.Z / 2).Line(0.12f * mark, 0.44f * mark, 0.1f * size.X, Palette.Board);
          pen.Lifted(PaintLiftM - size.Z / 2)
              .Text(text, new(0, -0.75f * size.X), 0.33f * size.X, 0xffffff);
          break;
        case NodeKind.Trail: PathPainter.Trail(sketch, frame, node, bench); break;
        case NodeKind.Path: PathPainter.Path(sketch, frame, node); break;
      }
    }

    // The frame has the axes of bench space, so an upright bar's faces are square to the bench.
    static void PaintBar(Sketch sketch, Rigid frame, Vector3 vector, float widthM, uint color) {
      if (vector == Vector3.Zero) return;
      var middle = new Rigid(vector / 2, Geometry.RotationBetween(Vector3.UnitY, vector));
      Shape.Box.Draw(sketch, frame * middle, new(widthM, vector.Length(), widthM), color);
    }

    static void PaintArrow(Sketch sketch, Vector3 tail, Vector3 vector, float widthM, uint color) {
      float lengthM = vector.Length();
      if (lengthM < 0.002f) return;
      widthM = MathF.Min(widthM, lengthM / 2);
      Vector3 neck = tail + vector * (1 - MathF.Min(3 * widthM / lengthM, 0.6f));
      Shape.Cylinder.DrawBetween(sketch, tail, neck, widthM, color);
      Shape.Cone.DrawBetween(sketch, neck, tail + vector, 2.4f * widthM, color);
    }
  }
}
