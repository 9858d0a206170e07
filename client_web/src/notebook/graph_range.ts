export type Range = [number, number];

/** Values that differ by less than this share of their size are one value, and rounding. */
const flatShare = 1e-5;

/**
 * What an axis shows of `values`, with a margin. Zero is in view when it is near, since whether a
 * line goes through the origin is often the question. It is also in view when all the values are
 * about the same, so that a constant looks like one and its noise is not blown up.
 */
export function axisRange(values: readonly number[], nearZero: boolean): Range {
  const finite = values.filter(Number.isFinite);
  if (finite.length === 0) return [0, 1];
  let [low, high] = [Math.min(...finite), Math.max(...finite)];
  const size = Math.max(-low, high);
  const spread = high - low;
  if (size === 0) return [-1, 1];
  const constant = spread < (nearZero ? 0.02 : flatShare) * size;
  if (constant || (nearZero && spread > 0.3 * size)) {
    [low, high] = [Math.min(low, 0), Math.max(high, 0)];
  }
  const margin = 0.06 * (high - low);
  return [low === 0 ? 0 : low - margin, high + margin];
}

/** The ends of a dragged stretch, in order, with no more digits than a pixel of the axis is worth. */
export function roundedStretch(ends: Range, [low, high]: Range): Range {
  const step = 10 ** Math.floor(Math.log10((high - low) / 200));
  const rounded = ends.map((end) => Number((Math.round(end / step) * step).toPrecision(12)));
  return [Math.min(...rounded), Math.max(...rounded)];
}
