import type { Plot } from '../../generated/scene_pb';
import type { BenchMirror } from '../../room/bench_mirror';
import { valueAt } from './chart_window';

/** Samples are 32-bit floats, so less than this share of a chart's largest value is rounding. */
const roundingShare = 1e-6;

/**
 * A chart in SI units whose values are all smaller than this shows only rounding about zero. That
 * does not hold for an experiment on the scale of atoms, which the bench slows down a great deal.
 */
export function noiseFloor({ info }: BenchMirror): number {
  return info.trueSeconds > 0 && info.trueSeconds < 1e-3 ? 0 : 1e-9;
}

/** The value of each line at the run's time. It is undefined while there is no row to read. */
export function chartReadings(bench: BenchMirror, plot: Plot): (number | undefined)[] {
  const { samples, latestMotion, row: exactRow } = bench;
  // Samples are too far apart to read between while time stands still, and may end before it.
  const values = plot.lines.map(({ column }) =>
    column < exactRow.length
      ? exactRow[column]
      : valueAt(samples.column(0), samples.column(column), latestMotion?.runTimeS ?? 0),
  );
  const largest = [...values, ...plot.lines.flatMap(({ column }) => samples.column(column))].reduce(
    (most: number, value) => Math.max(most, Math.abs(value ?? 0) || 0),
    0,
  );
  const least = Math.max(roundingShare * largest, noiseFloor(bench));
  return values.map((value) => (value !== undefined && Math.abs(value) < least ? 0 : value));
}
