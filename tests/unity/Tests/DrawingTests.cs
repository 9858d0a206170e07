namespace Kinelab.Tests;

public class DrawingTests {
  readonly Sketch _sketch = new();

  Pen Pen => new(_sketch, new SquareFont(), Rigid.Identity);

  [Theory]
  [InlineData("one two three", "one two|three")]
  [InlineData("a\n\nb", "a||b")]
  [InlineData("请把两个物块都放开再按暂停", "请把两个物块都|放开再按暂停")]
  public void LongLinesAreBroken(string text, string expected) {
    List<string> lines = [];
    for (ReadOnlySpan<char> rest = text; !rest.IsEmpty;) {
      lines.Add(Pen.TakeLine(ref rest, 7).ToString());
    }
    Assert.Equal(expected, string.Join('|', lines));
  }

  [Theory]
  [InlineData("a long line of text")]
  [InlineData("a\nb\nc")]
  public void ALabelStaysInItsBox(string text) {
    Pen.FitText(text, new(0.4f, 0.2f), 0);
    Assert.NotEmpty(_sketch.Lettering);
    Assert.All(_sketch.Vertices, vertex => Assert.True(
        Math.Abs(vertex.Position.X) < 0.2001f && Math.Abs(vertex.Position.Y) < 0.1001f));
  }

  [Theory]
  [InlineData(-0.3f, 1.1f, -0.5f, 1.5f)]
  [InlineData(20, 60, 0, 60)]
  [InlineData(0, 0, -1, 1)]
  [InlineData(0, float.NaN, -1, 1)]
  public void ChartsHaveRoundScales(float least, float most, float low, float high) {
    (double gotLow, double gotHigh, _) = ChartAxes.RoundScale(least, most);
    Near.Equal(new(low, high, 0), new Vector3((float)gotLow, (float)gotHigh, 0), 1e-4f);
  }
}
