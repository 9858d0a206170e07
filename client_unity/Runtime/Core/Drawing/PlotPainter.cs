using System;
using System.Numerics;
using Kinelab.V1;

namespace Kinelab {
  /// <summary>Draws charts from a bench's samples.</summary>
  static class PlotPainter {
    /// <summary>Points nearer than this to the last one drawn are left out.</summary>
    public const float GrainM = 0.005f;
    public const float TimeSlackS = 1e-4f;
    const int MostTimeTicks = 8;

    public static void Chart(Pen panel, Node node, Bench bench, Language language) {
      var size = new Vector2(node.Size.ToVector().X, node.Size.ToVector().Y);
      float unit = MathF.Min(size.Y / 12, size.X / 16);
      if (node.Plot is not { SpanS: > 0 and < float.PositiveInfinity } plot || unit <= 0) return;
      SampleTable samples = bench.Samples;
      float startS = MathF.Max(MathF.Min(samples.NewestS - plot.SpanS, bench.RunTimeS), 0);
      if (!float.IsFinite(startS)) return;
      (int, int) rows = (samples.RowAt(startS), samples.RowAt(startS + plot.SpanS + TimeSlackS));
      (double low, double high, double step) = ChartAxes.ScaleOf(plot, samples, rows);
      int exponent = ChartAxes.ExponentOf(step);
      var area = new Area(new Vector2(2.2f, 2.3f) * unit - size / 2,
                          size / 2 - new Vector2(0.6f, 2) * unit,
                          (startS, plot.SpanS), (low, high));

      panel.Rectangle(Vector2.Zero, size, node.Color);
      Pen grid = panel.Lifted();
      Span<char> text = stackalloc char[48];
      Title(grid, node.Text.In(language), ChartAxes.WriteUnit(text, plot.Unit, exponent),
            size.X - unit, size.Y / 2 - 0.9f * unit, 1.1f * unit);
      Key(grid, node, language, size.X - unit, 0.7f * unit - size.Y / 2, 0.85f * unit);
      for (int tick = (int)Math.Round(low / step); tick <= Math.Round(high / step); tick++) {
        float y = area.YAt(tick * step);
        grid.Line(new(area.Least.X, y), new(area.Most.X, y), 0.05f * unit,
                  tick == 0 ? Palette.FaintInk : Palette.Rule);
        grid.Text(ChartAxes.WriteTick(text, tick * step / Math.Pow(10, exponent), ""),
                  new(area.Least.X - 0.25f * unit, y), 0.75f * unit, Palette.FaintInk, anchor: 1);
      }
      (string timeUnit, double perS) = ChartAxes.TimeUnitOf(plot.SpanS, bench.Info.TrueSeconds);
      double timeStep = ChartAxes.RoundScale(0, 0.7 * plot.SpanS * perS).Step;
      for (int tick = 0; tick < MostTimeTicks; tick++) {
        double time = (Math.Ceiling(startS * perS / timeStep) + tick) * timeStep;
        if (!(time / perS <= startS + 1.0001 * plot.SpanS)) break;
        ReadOnlySpan<char> label = ChartAxes.WriteTick(text, time, timeUnit);
        // A label at the end of the axis stays on the panel.
        float mostX = size.X / 2 - (0.2f + 0.35f * grid.WidthOf(label)) * unit;
        grid.Text(label, new(MathF.Min(area.XAt(time / perS), mostX), area.Least.Y - 0.6f * unit),
                  0.7f * unit, Palette.FaintInk);
      }
      Pen lines = grid.Lifted();
      float cursor = area.XAt(bench.RunTimeS);
      lines.Line(new(cursor, area.Least.Y), new(cursor, area.Most.Y), 0.06f * unit, Palette.Ink);
      for (int index = 0; index < plot.Lines.Count; index++) {
        PlotLine line = plot.Lines[index];
        lines = lines.Lifted(0.0003f);
        Line(new(lines, line, 0.11f * unit, node.Color), samples, rows, line.Column, area);
      }
    }

    static void Title(Pen pen, string name, ReadOnlySpan<char> unit, float width, float y,
                      float height) {
      float length = pen.WidthOf(name) + pen.WidthOf(unit);
      float size = MathF.Min(height, width / length);
      var joint = new Vector2((pen.WidthOf(name) - length / 2) * size, y);
      pen.Text(name, joint, size, Palette.Ink, anchor: 1);
      pen.Text(unit, joint, size, Palette.Ink, anchor: 0);
    }

    // A stretch of each line, and its title.
    static void Key(Pen pen, Node node, Language language, float width, float y, float height) {
      // In multiples of the font's size. The stretch is 17 of its widths long, to show any pattern.
      const float Stretch = 2.04f;
      const float Stroke = 0.12f;
      const float Space = 0.3f;
      const float Gap = 0.8f;
      Plot plot = node.Plot;
      float length = -Gap;
      for (int index = 0; index < plot.Lines.Count; index++) {
        length += Stretch + Space + pen.WidthOf(plot.Lines[index].Title.In(language)) + Gap;
      }
      float size = MathF.Min(height, width / length);
      float x = -length * size / 2;
      for (int index = 0; index < plot.Lines.Count; index++) {
        string title = plot.Lines[index].Title.In(language);
        new LinePen(pen, plot.Lines[index], Stroke * size, node.Color)
            .Line(new(x, y), new(x + Stretch * size, y));
        pen.Text(title, new(x + (Stretch + Space) * size, y), size, Palette.Ink, anchor: 0);
        x += (Stretch + Space + pen.WidthOf(title) + Gap) * size;
      }
    }

    static void Line(LinePen pen, SampleTable samples, (int First, int End) rows, uint column,
                     Area area) {
      if (column >= samples.ColumnCount) return;
      Vector2 last = default;
      for (int row = rows.First; row < rows.End; row++) {
        var next = new Vector2(area.XAt(samples[row, 0]), area.YAt(samples[row, column]));
        if (row > rows.First) {
          if (row < rows.End - 1 && Vector2.DistanceSquared(last, next) < GrainM * GrainM) continue;
          pen.Line(last, next);
        }
        last = next;
      }
    }

    // The part of the panel within the axes, and the times and values that it spans.
    readonly struct Area {
      readonly (double StartS, double SpanS) _times;
      readonly (double Low, double High) _values;

      public Area(Vector2 least, Vector2 most, (double, double) times, (double, double) values) =>
          (Least, Most, _times, _values) = (least, most, times, values);

      public Vector2 Least { get; }
      public Vector2 Most { get; }

      public float XAt(double timeS) => Geometry.Lerp(
          Least.X, Most.X, (float)Math.Clamp((timeS - _times.StartS) / _times.SpanS, 0, 1));

      public float YAt(double value) => Geometry.Lerp(
          Least.Y, Most.Y, (float)((value - _values.Low) / (_values.High - _values.Low)));
    }
  }
}
