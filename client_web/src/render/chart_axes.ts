// What the two axes of a chart show, and how they are labelled.

/** Values that all lie closer together than this may be only the rounding noise of a zero. */
const NOISE_RANGE = 1e-4;
/** Noise turns back at more than this share of its rows, and a quantity that is sampled does not. */
const NOISE_TURNS_SHARE = 0.2;
/** Each unit of time with its length, and the shortest span that is shown in it, in seconds. */
const TIME_UNITS = [
  ['h', 3600, 3 * 3600],
  ['min', 60, 180],
  ['s', 1, 1],
  ['ms', 1e-3, 1e-3],
  ['µs', 1e-6, 1e-6],
  ['ns', 1e-9, 0],
] as const;
const MOST_TIME_TICKS = 8;

/** The start of the stretch of time that a chart shows. */
export function chartStartS(spanS: number, newestS: number, runTimeS: number): number {
  return Math.max(Math.min(newestS - spanS, runTimeS), 0);
}

/**
 * Zero and the finite values of some lines, from row `first` to before row `end`. Rounding noise
 * counts as zero, so that it is not blown up into a mountain range. Its size alone cannot tell it
 * from an electron's energy, so it must also zigzag.
 */
export function valueRange(
  lines: readonly (readonly number[])[],
  [first, end]: readonly [number, number],
): [number, number] {
  let [least, most, smooth] = [0, 0, false];
  for (const values of lines) {
    let [turns, rise, used] = [0, 0, false];
    for (let row = first; row < end; row++) {
      if (!Number.isFinite(values[row])) continue;
      least = Math.min(least, values[row]);
      most = Math.max(most, values[row]);
      used ||= values[row] !== 0;
      const change = row > first ? Math.sign(values[row] - values[row - 1]) : 0;
      if (change * rise < 0) turns++;
      rise = change || rise;
    }
    smooth ||= used && turns <= NOISE_TURNS_SHARE * (end - first);
  }
  return smooth || most - least >= NOISE_RANGE ? [least, most] : [0, 0];
}

/** A range that holds `least`, `most` and zero, in two to five round steps. */
export function roundScale(
  least: number,
  most: number,
): { low: number; high: number; step: number } {
  const [bottom, top] = [Math.min(least, 0), Math.max(most, 0)];
  if (!(top - bottom > 1e-36 && top - bottom < Infinity)) return { low: -1, high: 1, step: 1 };
  const rough = (top - bottom) / 3.5;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const slack = 1e-3;
  return {
    low: step * Math.floor(bottom / step + slack),
    high: step * Math.ceil(top / step - slack),
    step,
  };
}

/** The power of ten that goes into the title, so that the ticks stay short. It is 0 for none. */
export function exponentOf(step: number): number {
  const exponent = Math.floor(Math.log10(step) + 1e-3);
  return Math.abs(exponent) >= 3 ? exponent : 0;
}

/** Such as "Energy (×10⁻¹⁷ J)". */
export function titleOf(name: string, unit: string, exponent: number): string {
  const raised = String(exponent).replace(/./g, (sign) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(sign)] ?? '⁻');
  const scaledUnit = `${exponent === 0 ? '' : `×10${raised}`} ${unit}`.trim();
  return scaledUnit ? `${name} (${scaledUnit})` : name;
}

export function tickLabel(value: number): string {
  return String(Number(value.toPrecision(6))).replace('-', '−');
}

/**
 * The marks of a time axis. Each stands at a time of the run's clock, and is labelled in true time.
 * `trueSeconds` is BenchInfo's.
 */
export function timeTicks(
  startS: number,
  spanS: number,
  trueSeconds: number,
): { timeS: number; label: string }[] {
  const rate = trueSeconds > 0 && trueSeconds < Infinity ? trueSeconds : 1;
  const [unit, unitS] = TIME_UNITS.find(([, , leastS]) => spanS * rate >= leastS) ?? TIME_UNITS[2];
  const unitsPerS = rate / unitS;
  const { step } = roundScale(0, 0.7 * spanS * unitsPerS);
  const first = Math.ceil((startS * unitsPerS) / step);
  return Array.from({ length: MOST_TIME_TICKS }, (_, index) => (first + index) * step)
    .map((value) => ({ timeS: value / unitsPerS, label: `${tickLabel(value)} ${unit}` }))
    .filter(({ timeS }) => timeS <= startS + 1.0001 * spanS);
}
