using Google.Protobuf;

namespace Kinelab.Tests;

/// <summary>What a bench's nodes become in a sketch.</summary>
public class BenchDrawingTests {
  readonly RoomMirror _room = new();
  readonly Sketch _sketch = new();
  readonly SpyFont _font = new();

  Bench Bench => _room.Benches[0];

  [Fact]
  public void ABoxIsDrawnTurnedAndIsInTheWayOnlyWhereItStands() {
    Show("""
        nodes: [{id: 1, kind: 1, position: {y: 1}, size: {x: 2, y: 0.2, z: 0.2}},
                {id: 2, kind: 1, position: {x: 2, y: 1}, size: {x: 0.2, y: 0.2, z: 0.2}}],
        motion: {nodes: [{node_id: 1, turn_y_mrad: 1571}]}
        """);
    AssertBounds(new(-0.1f, 0.9f, -1), new(2.1f, 1.1f, 1));
    Assert.True(Bench.Covers(new(0, 0, 0.9f), 0));
    Assert.False(Bench.Covers(new(0.9f, 0, 0), 0));
  }

  [Fact]
  public void ABarHasNoHead() {
    Show("""
        nodes: [{id: 1, kind: 4, style: "NODE_STYLE_BAR", size: {x: 0.1}}],
        motion: {nodes: [{node_id: 1, vector_y: -2000}]}
        """);
    AssertBounds(new(-0.05f, -0.4f, -0.05f), new(0.05f, 0, 0.05f));
    Assert.Equal(24, _sketch.Vertices.Count);
  }

  [Fact]
  public void ARingIsOpen() {
    Show("""nodes: [{id: 1, kind: 3, style: "NODE_STYLE_RING", size: {x: 1, y: 0.1, z: 1}}]""");
    float[] radii = [.. _sketch.Vertices.Select(each => Geometry.Flat(each.Position).Length())];
    Assert.Equal(0.4f, radii.Min(), 1e-4f);
    Assert.Equal(0.5f, radii.Max(), 1e-4f);
  }

  [Fact]
  public void ARopeOf300NodesIsWholeAndStraight() {
    IEnumerable<string> nodes = Enumerable.Range(1, 150).Select(bead => $$$"""
        {id: {{{bead}}}, kind: 2, hidden: true, position: {x: {{{bead}}}e-2}},
        {id: {{{150 + bead}}}, kind: 5, style: "NODE_STYLE_STRAIGHT", size: {x: 0.004},
         from_node_id: {{{bead}}}, to_node_id: {{{Math.Max(bead - 1, 1)}}} }
        """);
    Show($"nodes: [{string.Join(',', nodes)}]");
    Assert.Equal(149 * 12, _sketch.Vertices.Count);
    AssertBounds(new(0.01f, -0.002f, -0.002f), new(1.5f, 0.002f, 0.002f));
  }

  [Fact]
  public void APathLiftsItsPenAndIsWideFromEverySide() {
    Show("""
        nodes: [{id: 1, kind: "NODE_KIND_PATH", size: {x: 0.02},
                 points: [0, 0, 0,  1, 0, 0,  "NaN", 0, 0,  2, 0, 0,  3, 0, 0]}]
        """);
    AssertBounds(new(-0.005f, -0.01f, -0.01f), new(3.005f, 0.01f, 0.01f));
    Assert.Equal(2 * 8, _sketch.Vertices.Count);
  }

  [Fact]
  public void DotsAreNotJoined() {
    Show("""
        nodes: [{id: 1, kind: "NODE_KIND_PATH", style: "NODE_STYLE_DOTS", size: {x: 0.02},
                 points: [-1, 0, 0,  "NaN", 0, 0,  1, 0, 0]}]
        """);
    Assert.Equal(2 * 24, _sketch.Vertices.Count);
    Assert.All(_sketch.Vertices, each => Assert.Equal(1, each.Position.Length(), 0.011f));
  }

  [Fact]
  public void ATrailRisesWithItsYColumnUpToTheRunsTime() {
    Show("""
        nodes: [{id: 1, kind: 10, size: {x: 0.001}, plot: {span_s: 5, x_column: 1, y_column: 2}}],
        samples: {column_count: 3, values: [1, 0, 0,  2, 0.3, 0.4,  3, 9, 9]},
        motion: {run_time_s: 2}
        """);
    AssertBounds(Vector3.Zero, new(0.3f, 0.4f, 0));
  }

  [Theory]
  [InlineData("kind: 11, size: {x: 0.01}, points: [0, 0, 0, 1, 1, 1, 2]")]
  [InlineData("kind: 11, size: {x: 0.01}, points: [0, 0, 0, 1, 1e30, 1]")]
  [InlineData("kind: 11, size: {x: \"NaN\"}, points: [0, 0, 0, 1, 1, 1]")]
  [InlineData("kind: 10, size: {x: 0.01}, plot: {span_s: 5, x_column: 1, y_column: 2}")]
  [InlineData("kind: 1, size: {x: 1e30, y: 1, z: 1}")]
  [InlineData("kind: 2, position: {y: \"NaN\"}")]
  [InlineData("kind: 9, size: {x: 1, y: 1}, plot: {span_s: \"Infinity\"}")]
  public void BadValuesDrawNothing(string node) {
    Show($$"""
        nodes: [{id: 1, {{node}} }], samples: {column_count: 2, values: [0, 0, 1, 1]},
        motion: {run_time_s: 1}
        """);
    Assert.Empty(_sketch.Vertices);
  }

  [Theory]
  [InlineData(LineStyle.Dashed, new[] { 2, 3, 5, 4 }, 1, 0xffffff)]
  [InlineData(LineStyle.Dotted, new[] { 1, 1, 1, 1, 1, 1, 1 }, 1, 0xffffff)]
  [InlineData(LineStyle.DashDot, new[] { 2, 4, 1, 6, 1 }, 1, 0xffffff)]
  [InlineData(LineStyle.Band, new[] { 3, 19 }, 3, 0x737373)]
  public void DashesAreMeasuredAlongTheLine(LineStyle style, int[] lengths, int width, uint color) {
    var pen = new LinePen(new(_sketch, _font, Rigid.Identity),
                          new() { Style = style, Color = 0xffffff }, 1, 0);
    pen.Line(new(0, 0), new(2, 0));
    pen.Line(new(2, 0), new(2, 18));
    SketchVertex[][] quads = [.. _sketch.Vertices.Chunk(4)];
    Assert.Equal(lengths,
                 quads.Select(quad => (int)(quad[1].Position - quad[0].Position).Length()));
    Assert.Equal(width, (quads[0][2].Position - quads[0][1].Position).Length());
    Assert.Equal(color, quads[0][0].Color);
  }

  [Theory]
  [InlineData("0", "4e-17, 0, 4e-17", "(×10⁻¹⁷ J)", "6 s")]
  [InlineData("600", "7.7e9, 0, \"NaN\"", "(×10⁹ J)", "60 min")]
  [InlineData("1e-8", "1e-16, 0, -1e-16, 0, 1e-16, 0, 0", "(J)", "60 ns")]
  [InlineData("1e-6", "1, 0, \"Infinity\"", "(J)", "6 µs")]
  [InlineData("0.01", "1", "(J)", "60 ms")]
  [InlineData("3600", "1", "(J)", "6 h")]
  public void AChartSaysItsPowerOfTenAndItsTrueTime(string trueSeconds, string values, string unit,
                                                    string lastTime) {
    Show($$"""
        info: {true_seconds: {{trueSeconds}} }, samples: {column_count: 2, values: [0, {{values}}]},
        nodes: [{id: 1, kind: 9, size: {x: 1, y: 1},
                 plot: {span_s: 6, unit: "J", lines: [{column: 1}, {column: 9}]} }]
        """);
    Assert.Contains(unit, _font.Asked, StringComparison.Ordinal);
    Assert.EndsWith(lastTime, _font.Asked, StringComparison.Ordinal);
    Assert.All(_sketch.Vertices, each => Assert.True(each.Position.Length() < 0.8f));
  }

  [Fact]
  public void LaterLinesLieOnTop() {
    Show("""
        samples: {column_count: 2, values: [0, 0, 1, 1]},
        nodes: [{id: 1, kind: 9, size: {x: 1, y: 1},
                 plot: {span_s: 6, lines: [{column: 1, color: 1}, {column: 1, color: 2}]}}]
        """);
    float Height(uint color) => _sketch.Vertices.Last(each => each.Color == color).Position.Z;
    Assert.True(Height(2) > Height(1));
  }

  // Applies the fields of a BenchUpdate, in JSON whose names need no quotes, and draws the bench.
  void Show(string fields) {
    string json = System.Text.RegularExpressions.Regex.Replace(
        "{scene: {benches: [{bench_id: 1, " + fields + "}]}}", @"(\w+):", "\"$1\":");
    _room.Apply(SessionResponse.Parser.ParseJson(json).ToByteArray(), 0);
    _room.Play(1, null);
    BenchPainter.Paint(Bench, _sketch, _font, Language.English);
  }

  void AssertBounds(Vector3 least, Vector3 most) {
    Vector3[] points = [.. _sketch.Vertices.Select(each => each.Position)];
    Near.Equal(least, points.Aggregate(Vector3.Min), 0.002f);
    Near.Equal(most, points.Aggregate(Vector3.Max), 0.002f);
  }

  // Notes every letter that is measured or drawn.
  sealed class SpyFont : IFont {
    public string Asked { get; private set; } = "";

    public Glyph GlyphOf(char letter) {
      Asked += letter;
      return new SquareFont().GlyphOf(letter);
    }
  }
}
