import type { Samples } from '../generated/scene_pb';

const KEPT_S = 12;

/** The recent measurements of a bench. Column 0 is the run's time, and never falls. */
export class SampleTable {
  /** Changes whenever the rows do. */
  version = 0;
  private columnCount = 0;
  private columns: number[][] = [];

  /** Empty if there is no such column. */
  column(index: number): readonly number[] {
    return this.columns[index] ?? [];
  }

  clear(): void {
    this.columns = [];
    this.version++;
  }

  append({ replace, columnCount, values }: Samples): void {
    if (replace || columnCount !== this.columnCount) this.columns = [];
    this.columnCount = columnCount;
    // A part of a row would shift every later value into another column.
    if (columnCount > 0 && values.length % columnCount === 0) {
      values.forEach((value, index) => (this.columns[index % columnCount] ??= []).push(value));
    }
    const stale = this.rowAt((this.column(0).at(-1) ?? 0) - KEPT_S);
    for (const column of this.columns) column.splice(0, stale);
    this.version++;
  }

  /** The first row at or after `timeS`, or the count of rows if there is none. */
  rowAt(timeS: number): number {
    const times = this.column(0);
    const row = times.findIndex((time) => time >= timeS);
    return row < 0 ? times.length : row;
  }
}
