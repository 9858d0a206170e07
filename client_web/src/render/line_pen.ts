import { LineStyle } from '../generated/scene_pb';
import type { FlatBatch } from './flat_batch';

/** The lengths that are on and off in turn, in widths of the line. */
export const DASH_PATTERNS: Partial<Record<LineStyle, readonly number[]>> = {
  [LineStyle.DASHED]: [5, 3],
  [LineStyle.DOTTED]: [1, 2],
  [LineStyle.DASH_DOT]: [6, 2, 1, 2],
};
/** A line that scribbles over its whole chart goes on unbroken after this many dashes and gaps. */
const MOST_PIECES = 2000;
const BAND_WIDTHS = 3;
/** How much of the panel's colour a band has. */
const BAND_DIMMING = 0.55;

function mixColors(from: number, to: number, share: number): number {
  return [16, 8, 0].reduce((mixed, shift) => {
    const [start, end] = [(from >> shift) & 0xff, (to >> shift) & 0xff];
    return mixed | (Math.round(start + (end - start) * share) << shift);
  }, 0);
}

/** Draws one line of a chart in its style. The pattern runs on from one stretch to the next. */
export class LinePen {
  private readonly pattern: readonly number[] | undefined;
  private readonly color: number;
  private readonly width: number;
  private piece = 0;
  /** How much of the present dash or gap is behind. */
  private used = 0;

  constructor(
    private readonly flats: Pick<FlatBatch, 'line' | 'dash'>,
    { style, color }: { style: LineStyle; color: number },
    width: number,
    panelColor: number,
  ) {
    const band = style === LineStyle.BAND;
    this.pattern = DASH_PATTERNS[style];
    this.color = band ? mixColors(color, panelColor, BAND_DIMMING) : color;
    this.width = band ? BAND_WIDTHS * width : width;
  }

  line(x0: number, y0: number, x1: number, y1: number): void {
    const { flats, pattern, width, color } = this;
    const length = Math.hypot(x1 - x0, y1 - y0);
    if (!(length > 0)) return;
    const [dx, dy] = [(x1 - x0) / length, (y1 - y0) / length];
    let at = 0;
    while (pattern && this.piece < MOST_PIECES && at < length) {
      const left = pattern[this.piece % pattern.length] * width - this.used;
      const end = Math.min(at + left, length);
      if (this.piece % 2 === 0) {
        flats.dash(x0 + at * dx, y0 + at * dy, x0 + end * dx, y0 + end * dy, width, color);
      }
      if (at + left <= length) [this.piece, this.used] = [this.piece + 1, 0];
      else this.used += end - at;
      at = end;
    }
    if (at < length) flats.line(x0 + at * dx, y0 + at * dy, x1, y1, width, color);
  }
}
