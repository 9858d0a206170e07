using System;
using System.Collections.Generic;
using Kinelab.V1;

namespace Kinelab {
  /// <summary>A bench's recent measurements. Column 0 is the run's time, and never falls.</summary>
  public sealed class SampleTable {
    const float KeptS = 12;

    readonly List<float> _values = new(1 << 14);

    public int ColumnCount { get; private set; }
    public int RowCount => ColumnCount == 0 ? 0 : _values.Count / ColumnCount;
    /// <summary>0 without rows.</summary>
    public float NewestS => RowCount == 0 ? 0 : this[RowCount - 1, 0];

    public float this[int row, uint column] => _values[row * ColumnCount + (int)column];

    /// <summary>The first row at or after a time, or the count of rows if there is none.</summary>
    public int RowAt(float timeS) {
      (int first, int end) = (0, RowCount);
      while (first < end) {
        int middle = (first + end) / 2;
        (first, end) = this[middle, 0] < timeS ? (middle + 1, end) : (first, middle);
      }
      return first;
    }

    internal void Append(ReadOnlySpan<byte> message) {
      (bool replace, int columnCount, int valueCount) = (false, 0, 0);
      for (var field = new FieldReader(message); field.Next();) {
        switch (field.Number) {
          case Samples.ReplaceFieldNumber: replace = field.AsBool; break;
          case Samples.ColumnCountFieldNumber:
            columnCount = (int)Math.Min(field.AsUint, int.MaxValue);
            break;
          case Samples.ValuesFieldNumber: valueCount += field.Bytes.Length / 4; break;
        }
      }
      if (replace || columnCount != ColumnCount) _values.Clear();
      ColumnCount = columnCount;
      // A part of a row would shift every later value into another column.
      if (columnCount == 0 || valueCount % columnCount != 0) return;
      for (var field = new FieldReader(message); field.Find(Samples.ValuesFieldNumber);) {
        field.AddFloatsTo(_values);
      }
      _values.RemoveRange(0, RowAt(NewestS - KeptS) * ColumnCount);
    }
  }
}
