using System;
using System.Numerics;
using Google.Protobuf.Collections;
using Kinelab.V1;

namespace Kinelab {
  /// <summary>
  /// Draws paths and trails: lines and dots through points in space. A frame is at the node's
  /// origin in the room, with the axes of bench space.
  /// </summary>
  static class PathPainter {
    const float WidestM = 1;

    public static void Path(Sketch sketch, Rigid frame, Node node) {
      RepeatedField<float> points = node.Points;
      float widthM = node.Size.ToVector().X;
      if (widthM is not (> 0 and <= WidestM) || points.Count % 3 != 0) return;
      var wire = new Wire(sketch, frame, widthM, node.Color);
      for (int at = 0; at < points.Count; at += 3) {
        var point = new Vector3(points[at], points[at + 1], points[at + 2]);
        if (node.Style != NodeStyle.Dots) {
          wire.GoTo(point);
        } else if (PlacedNode.IsSane(point)) {
          Shape.Dot.Draw(sketch, new(frame * point, frame.Rotation), new(widthM), node.Color);
        }
      }
      wire.Lift();
    }

    public static void Trail(Sketch sketch, Rigid frame, Node node, Bench bench) {
      SampleTable samples = bench.Samples;
      float widthM = node.Size.ToVector().X;
      if (widthM is not (> 0 and <= WidestM) || node.Plot is not { SpanS: > 0 } plot) return;
      uint lastColumn = Math.Max(plot.XColumn, Math.Max(plot.YColumn, plot.ZColumn));
      if (lastColumn >= samples.ColumnCount) return;
      var wire = new Wire(sketch, frame, widthM, node.Color);
      int end = samples.RowAt(bench.RunTimeS + PlotPainter.TimeSlackS);
      for (int row = samples.RowAt(bench.RunTimeS - plot.SpanS); row < end; row++) {
        wire.GoTo(new(Offset(samples, row, plot.XColumn), Offset(samples, row, plot.YColumn),
                      Offset(samples, row, plot.ZColumn)));
      }
      wire.Lift();
    }

    // Column 0 is the time, so it stands for an axis along which the trail does not move.
    static float Offset(SampleTable samples, int row, uint column) =>
        column == 0 ? 0 : samples[row, column];

    // A mesh is kept while the eye moves, so a line is two ribbons that cross along it. One of them
    // faces +Z, and so lies flat on a board.
    struct Wire {
      readonly Sketch _sketch;
      readonly Rigid _frame;
      readonly float _widthM;
      readonly uint _color;
      bool _down;
      Vector3 _drawn;
      Vector3 _newest;

      public Wire(Sketch sketch, Rigid frame, float widthM, uint color) : this() =>
          (_sketch, _frame, _widthM, _color) = (sketch, frame, widthM, color);

      // A bad point lifts the pen. One that is too near to the last drawn to matter is left out.
      public void GoTo(Vector3 point) {
        if (!PlacedNode.IsSane(point)) {
          Lift();
          return;
        }
        if (!_down) _drawn = point;
        (_newest, _down) = (point, true);
        if (Vector3.Distance(_drawn, point) >= PlotPainter.GrainM) DrawToNewest();
      }

      public void Lift() {
        DrawToNewest();
        _down = false;
      }

      void DrawToNewest() {
        if (_drawn == _newest) return;
        Vector3 way = Geometry.DirectionOr(_newest - _drawn, Vector3.UnitX);
        // A little longer than it is, to close the gaps where ribbons meet.
        Vector3 overlap = way * (_widthM / 4);
        (Vector3 from, Vector3 to) = (_frame * (_drawn - overlap), _frame * (_newest + overlap));
        Vector3 across = Geometry.Across(way) * (_widthM / 2);
        Ribbon(from, to, _frame.Rotation.Turn(across));
        Ribbon(from, to, _frame.Rotation.Turn(Vector3.Cross(way, across)));
        _drawn = _newest;
      }

      readonly void Ribbon(Vector3 from, Vector3 to, Vector3 across) {
        _sketch.AddVertex(from - across, _color, Sketch.Opaque);
        _sketch.AddVertex(to - across, _color, Sketch.Opaque);
        _sketch.AddVertex(to + across, _color, Sketch.Opaque);
        _sketch.AddVertex(from + across, _color, Sketch.Opaque);
        _sketch.CloseQuad(_sketch.Solid);
      }
    }
  }
}
