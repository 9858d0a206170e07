using System;
using System.Globalization;
using Kinelab.V1;

namespace Kinelab {
  /// <summary>What the two axes of a chart show, and how they are labelled.</summary>
  static class ChartAxes {
    // Values that all lie closer together than this may be only the rounding noise of a zero.
    const double NoiseRange = 1e-4;
    // Noise turns back at more than this share of its rows, and a sampled quantity does not.
    const double NoiseTurnsShare = 0.2;

    /// <summary>A range that holds both values and zero, in a few round steps.</summary>
    public static (double Low, double High, double Step) RoundScale(double least, double most) {
      (least, most) = (Math.Min(least, 0), Math.Max(most, 0));
      if (most - least <= 1e-36 || !double.IsFinite(most - least)) return (-1, 1, 1);
      double rough = (most - least) / 3.5;
      double power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
      double step = power * ((rough / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 });
      const double Slack = 1e-3;
      return (step * Math.Floor(least / step + Slack), step * Math.Ceiling(most / step - Slack),
              step);
    }

    /// <summary>
    /// The scale for the finite values of a plot's lines. Rounding noise counts as zero, so that it
    /// is not magnified. Its size alone cannot tell it from an electron's energy, so it must also
    /// zigzag.
    /// </summary>
    public static (double Low, double High, double Step) ScaleOf(Plot plot, SampleTable samples,
                                                                 (int First, int End) rows) {
      (double least, double most, bool smooth) = (0, 0, false);
      for (int index = 0; index < plot.Lines.Count; index++) {
        uint column = plot.Lines[index].Column;
        (int turns, double rise, bool used) = (0, 0, false);
        for (int row = rows.First; row < rows.End && column < samples.ColumnCount; row++) {
          double value = samples[row, column];
          if (!double.IsFinite(value)) continue;
          (least, most) = (Math.Min(least, value), Math.Max(most, value));
          used |= value != 0;
          double change = row > rows.First ? value - samples[row - 1, column] : 0;
          if (change * rise < 0) turns++;
          if (change != 0) rise = change;
        }
        smooth |= used && turns <= NoiseTurnsShare * (rows.End - rows.First);
      }
      return smooth || most - least >= NoiseRange ? RoundScale(least, most) : RoundScale(0, 0);
    }

    /// <summary>The power of ten for the unit, so that the ticks stay short, or 0.</summary>
    public static int ExponentOf(double step) {
      int exponent = (int)Math.Floor(Math.Log10(step) + 1e-3);
      return Math.Abs(exponent) >= 3 ? exponent : 0;
    }

    /// <summary>Writes such as " (×10⁻¹⁷ J)". A unit that does not fit is cut short.</summary>
    public static ReadOnlySpan<char> WriteUnit(Span<char> text, string unit, int exponent) {
      if (unit.Length == 0 && exponent == 0) return default;
      int length = Append(text, 0, " (");
      if (exponent != 0) {
        length = Append(text, length, exponent < 0 ? "×10⁻" : "×10");
        const string Raised = "⁰¹²³⁴⁵⁶⁷⁸⁹";
        if (Math.Abs(exponent) >= 10) text[length++] = Raised[Math.Abs(exponent) / 10 % 10];
        text[length++] = Raised[Math.Abs(exponent) % 10];
        if (unit.Length > 0) text[length++] = ' ';
      }
      return text[..Append(text, Append(text[..^1], length, unit), ")")];
    }

    public static ReadOnlySpan<char> WriteTick(Span<char> text, double value, string unit) {
      // A hyphen is too small to be read across a bench.
      int start = Append(text, 0, value < 0 ? "−" : "");
      Math.Abs(value).TryFormat(text[start..], out int length, "G6", CultureInfo.InvariantCulture);
      return text[..Append(text, start + length, unit)];
    }

    /// <summary>
    /// The unit of true time for an axis of the run's clock, with a space before it, and how many
    /// of it there are in a second of that clock. <paramref name="trueSeconds"/> is BenchInfo's.
    /// </summary>
    public static (string Name, double PerS) TimeUnitOf(double spanS, double trueSeconds) {
      double rate = trueSeconds > 0 && double.IsFinite(trueSeconds) ? trueSeconds : 1;
      return (spanS * rate) switch {
        >= 3 * 3600 => (" h", rate / 3600),
        >= 180 => (" min", rate / 60),
        >= 1 => (" s", rate),
        >= 1e-3 => (" ms", rate * 1e3),
        >= 1e-6 => (" µs", rate * 1e6),
        _ => (" ns", rate * 1e9),
      };
    }

    // Writes as much of a part as fits, and returns the new length.
    static int Append(Span<char> text, int length, string part) {
      int count = Math.Min(part.Length, text.Length - length);
      part.AsSpan(0, count).CopyTo(text[length..]);
      return length + count;
    }
  }
}
