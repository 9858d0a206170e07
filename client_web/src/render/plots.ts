// Charts, drawn from a bench's samples.

import { MathUtils } from 'three';

import type { Node, Plot } from '../generated/scene_pb';
import type { SampleTable } from '../room/sample_table';
import { type SceneLanguage, textIn } from '../room/scene_text';
import {
  chartStartS,
  exponentOf,
  roundScale,
  tickLabel,
  timeTicks,
  titleOf,
  valueRange,
} from './chart_axes';
import type { FlatBatch } from './flat_batch';
import { LinePen } from './line_pen';

const INK = 0xeef2f7;
const FAINT_INK = 0x9aa7b8;

export interface PlotContext {
  samples: SampleTable;
  runTimeS: number;
  /** As in BenchInfo. */
  trueSeconds: number;
  language: SceneLanguage;
  /** From the viewer. Far plots are drawn more coarsely. */
  distanceM: number;
}

/** Points of a line that are closer together than this, in metres, are left out. */
export function grainAt(distanceM: number): number {
  return 0.004 * Math.max(distanceM, 1);
}

/**
 * Joins the points from row `first` to before row `end`, leaving out those that are nearer than
 * `grain` to the last one drawn. One that is not finite lifts the pen.
 */
function drawLine(
  pen: LinePen,
  [first, end]: readonly [number, number],
  xOf: (row: number) => number,
  yOf: (row: number) => number,
  grain: number,
): void {
  let [x, y] = [NaN, NaN];
  for (let row = first; row < end; row++) {
    const [nextX, nextY] = [xOf(row), yOf(row)];
    if (row < end - 1 && Math.abs(nextX - x) + Math.abs(nextY - y) < grain) continue;
    if (Number.isFinite(x + y + nextX + nextY)) pen.line(x, y, nextX, nextY);
    [x, y] = [nextX, nextY];
  }
}

/** A stretch of each line, and its title. */
function drawKey(
  flats: FlatBatch,
  plot: Plot,
  language: SceneLanguage,
  { width, y, height, panelColor }: Record<'width' | 'y' | 'height' | 'panelColor', number>,
): void {
  // In heights of the text. The stretch is 17 of its widths long, which shows every pattern.
  const [stretch, stroke, gap] = [1.7, 0.1, 0.7];
  const titles = plot.lines.map((line) => textIn(line.title, language));
  const steps = titles.map((title) => stretch + 0.3 + flats.atlas.line(title).width + gap);
  const length = steps.reduce((sum, step) => sum + step, -gap);
  const size = Math.min(height, width / length);
  let x = (-length * size) / 2;
  plot.lines.forEach((line, index) => {
    new LinePen(flats, line, stroke * size, panelColor).line(x, y, x + stretch * size, y);
    flats.text(titles[index], x + (stretch + 0.3) * size, y, size, INK, { anchor: 0 });
    x += steps[index] * size;
  });
}

/** On the plane that `flats` is set to, about its origin. */
export function drawChart(flats: FlatBatch, node: Node, context: PlotContext): void {
  const { plot, size } = node;
  if (!plot || !size || !(plot.spanS > 0 && plot.spanS < Infinity)) return;
  const { samples, runTimeS, trueSeconds, language, distanceM } = context;
  const unit = Math.min(size.y / 12, size.x / 16);
  if (!(unit > 0)) return;
  const [left, right] = [-size.x / 2 + 2.2 * unit, size.x / 2 - 0.6 * unit];
  const [bottom, top] = [-size.y / 2 + 2.3 * unit, size.y / 2 - 2 * unit];
  const times = samples.column(0);
  const startS = chartStartS(plot.spanS, times.at(-1) ?? 0, runTimeS);
  const rows = [samples.rowAt(startS), samples.rowAt(startS + plot.spanS + 1e-4)] as const;
  const columns = plot.lines.map(({ column }) => samples.column(column));
  const { low, high, step } = roundScale(...valueRange(columns, rows));
  const exponent = exponentOf(step);
  const xAt = (timeS: number) =>
    MathUtils.lerp(left, right, MathUtils.clamp((timeS - startS) / plot.spanS, 0, 1));
  const yAt = (value: number) => bottom + ((top - bottom) * (value - low)) / (high - low);
  const hair = 0.04 * unit * Math.max(distanceM / 2, 1);

  flats.rectangle(0, 0, size.x, size.y, node.color, { radius: 0.4 * unit });
  const title = titleOf(textIn(node.text, language), plot.unit, exponent);
  const titleHeight = Math.min(1.25 * unit, (size.x - unit) / flats.atlas.line(title).width);
  flats.text(title, 0, size.y / 2 - 0.9 * unit, titleHeight, INK);
  drawKey(flats, plot, language, {
    width: size.x - unit,
    y: -size.y / 2 + 0.7 * unit,
    height: unit,
    panelColor: node.color,
  });
  for (let tick = Math.round(low / step); tick <= Math.round(high / step); tick++) {
    const y = yAt(tick * step);
    const label = tickLabel((tick * step) / 10 ** exponent);
    flats.line(left, y, right, y, hair, FAINT_INK, tick === 0 ? 0.8 : 0.25);
    flats.text(label, left - 0.25 * unit, y, 0.85 * unit, FAINT_INK, { anchor: 1 });
  }
  for (const { timeS, label } of timeTicks(startS, plot.spanS, trueSeconds)) {
    // A label at the end of the axis stays on the panel.
    const x = Math.min(xAt(timeS), size.x / 2 - (0.2 + 0.4 * flats.atlas.line(label).width) * unit);
    flats.text(label, x, bottom - 0.6 * unit, 0.8 * unit, FAINT_INK);
  }
  plot.lines.forEach((line, index) => {
    drawLine(
      new LinePen(flats, line, 0.06 * unit + hair, node.color),
      rows,
      (row) => xAt(times[row]),
      (row) => yAt(columns[index][row]),
      grainAt(distanceM),
    );
  });
  flats.line(xAt(runTimeS), bottom, xAt(runTimeS), top, 1.5 * hair, INK, 0.7);
}
