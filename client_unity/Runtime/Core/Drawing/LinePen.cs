using System;
using System.Numerics;
using Kinelab.V1;

namespace Kinelab {
  /// <summary>
  /// Draws one line of a chart in its style. The pattern runs on from one stretch to the next.
  /// </summary>
  struct LinePen {
    // A line that scribbles over its whole chart goes on unbroken after this many dashes and gaps.
    const int MostPieces = 2000;
    const float BandWidths = 3;
    // How much of the panel's colour a band has.
    const float BandDimming = 0.55f;

    // The lengths that are on and off in turn, in widths of the line.
    static readonly float[] Dashed = { 5, 3 };
    static readonly float[] Dotted = { 1, 2 };
    static readonly float[] DashDot = { 6, 2, 1, 2 };

    readonly Pen _pen;
    readonly float[]? _pattern;
    readonly float _width;
    readonly uint _color;
    int _piece;
    // How much of the present dash or gap is behind.
    float _used;

    public LinePen(Pen pen, PlotLine line, float width, uint panelColor) : this() {
      bool band = line.Style == LineStyle.Band;
      _pen = pen;
      _pattern = line.Style switch {
        LineStyle.Dashed => Dashed,
        LineStyle.Dotted => Dotted,
        LineStyle.DashDot => DashDot,
        _ => null,
      };
      _width = band ? BandWidths * width : width;
      _color = band ? Mix(line.Color, panelColor, BandDimming) : line.Color;
    }

    /// <summary>Nothing is drawn to or from a point that is not finite.</summary>
    public void Line(Vector2 from, Vector2 to) {
      float length = Vector2.Distance(from, to);
      if (!float.IsNormal(length)) return;
      Vector2 way = (to - from) / length;
      float at = 0;
      while (_pattern != null && _piece < MostPieces && at < length) {
        float left = _pattern[_piece % _pattern.Length] * _width - _used;
        float end = MathF.Min(at + left, length);
        if (_piece % 2 == 0) _pen.Line(from + at * way, from + end * way, _width, _color);
        (_piece, _used) = at + left <= length ? (_piece + 1, 0) : (_piece, _used + end - at);
        at = end;
      }
      // A little longer than it is, to close the gaps where lines meet.
      Vector2 overlap = way * (_width / 4);
      if (at < length) _pen.Line(from + at * way - overlap, to + overlap, _width, _color);
    }

    static uint Mix(uint from, uint to, float share) {
      uint mixed = 0;
      for (int shift = 0; shift < 24; shift += 8) {
        float channel = Geometry.Lerp(from >> shift & 0xff, to >> shift & 0xff, share);
        mixed |= (uint)MathF.Round(channel) << shift;
      }
      return mixed;
    }
  }
}
