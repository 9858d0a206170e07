import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import uPlot from 'uplot';

import { LineStyle } from '../../generated/scene_pb';
import { DASH_PATTERNS } from '../../render/line_pen';
import { plotAxis, verticalAxis } from '../../widgets/plot_axis';
import { type PlotOptions, usePlot } from '../../widgets/use_plot';
import { TrueTime } from '../format';

export interface ChartLine {
  title: string;
  /** As "#rrggbb". */
  color: string;
  style: LineStyle;
  values: readonly (number | null)[];
  /** Shown in the legend. */
  reading: string;
}

interface LineChartProps {
  title: string;
  unit: string;
  /** In seconds of the run's clock, as are all the times here. */
  times: readonly number[];
  /** How the time axis is labelled. Without it, the run's clock is the true one. */
  trueTime?: TrueTime;
  lines: ChartLine[];
  /** Lines that stay nearer to zero than this are drawn flat. */
  noiseFloor?: number;
  /** The chart is redrawn only when this or `cursorS` changes. */
  version: unknown;
  window: [number, number];
  cursorS?: number;
  onPickTime?: (timeS: number) => void;
}

const lineWidthPx = 2;
const realTime = new TrueTime({ trueSeconds: 1 });

/** In CSS pixels, for both the chart and its key. */
function strokeOf({ color, style }: ChartLine): { color: string; width: number; dash: number[] } {
  if (style === LineStyle.BAND) return { color: `${color}60`, width: 3 * lineWidthPx, dash: [] };
  return {
    color,
    width: lineWidthPx,
    dash: (DASH_PATTERNS[style] ?? []).map((on) => on * lineWidthPx),
  };
}

function seriesOf(line: ChartLine): uPlot.Series {
  const { color, width, dash } = strokeOf(line);
  // uPlot scales a line's width to the screen's pixels, but not its dashes.
  const dashPx = dash.map((length) => length * uPlot.pxRatio);
  return { stroke: color, width, dash: dashPx, points: { show: false } };
}

/** Always with zero in view, so that rounding noise on a conserved quantity stays flat. */
function valueRange(min: number | null, max: number | null, noiseFloor = 0): [number, number] {
  const [low, high] = [Math.min(min ?? 0, 0), Math.max(max ?? 0, 0)];
  const margin = high - low <= noiseFloor ? 1 : 0.08 * (high - low);
  return [low < 0 ? low - margin : 0, high + margin];
}

function drawCursor(plot: uPlot, time: number): void {
  const x = Math.min(plot.valToPos(time, 'x', true), plot.bbox.left + plot.bbox.width);
  plot.ctx.fillStyle = '#ffffffb0';
  plot.ctx.fillRect(x - uPlot.pxRatio / 2, plot.bbox.top, uPlot.pxRatio, plot.bbox.height);
}

/** `latest` gives the props of the moment at which the chart is drawn. */
function chartOptions(latest: () => LineChartProps): PlotOptions {
  const time = () => latest().trueTime ?? realTime;
  const shownWindow = (): [number, number] => {
    const [fromS, toS] = latest().window;
    return [time().fromRun(fromS), time().fromRun(toS)];
  };
  const drawRunTime = (plot: uPlot) => {
    const { cursorS } = latest();
    if (cursorS !== undefined) drawCursor(plot, time().fromRun(cursorS));
  };
  return {
    padding: [8, 14, 0, 0],
    scales: {
      x: { time: false, range: shownWindow },
      y: { range: (_, min, max) => valueRange(min, max, latest().noiseFloor) },
    },
    axes: [
      { ...plotAxis, size: 20, space: 48, values: (_, ticks) => ticks.map((t) => time().tick(t)) },
      verticalAxis,
    ],
    series: [{}, ...latest().lines.map(seriesOf)],
    hooks: { draw: [drawRunTime] },
  };
}

function LineSample({ line }: { line: ChartLine }): JSX.Element {
  const { color, width, dash } = strokeOf(line);
  return (
    <svg width="26" height="8" aria-hidden="true">
      <path d="M0 4h26" stroke={color} stroke-width={width} stroke-dasharray={dash.join(' ')} />
    </svg>
  );
}

/** Lines against time, as large as the space that it is given. */
export function LineChart(props: LineChartProps): JSX.Element {
  const { times, lines, trueTime = realTime } = props;
  const frame = useRef<HTMLDivElement>(null);
  const latest = useRef(props);
  latest.current = props;
  const strokes = lines.map(({ color, style }) => `${color} ${style}`).join();
  const plot = usePlot(frame, () => chartOptions(() => latest.current), [strokes]);

  useEffect(() => {
    const shownTimes = times.map((timeS) => trueTime.fromRun(timeS));
    plot.current?.setData([shownTimes, ...lines.map(({ values }) => [...values])]);
  }, [strokes, props.version, props.cursorS]);

  const pickTime = ({ clientX }: MouseEvent) => {
    const area = plot.current?.over.getBoundingClientRect();
    if (area) props.onPickTime?.(trueTime.toRun(plot.current!.posToVal(clientX - area.left, 'x')));
  };
  return (
    <figure class="chart">
      <figcaption title={props.title}>
        {props.title} <small>{props.unit}</small>
      </figcaption>
      <div ref={frame} class="plot" onClick={pickTime} />
      <ul class="legend">
        {lines.map((line) => (
          <li title={line.title}>
            <LineSample line={line} />
            <span>{line.title}</span> <b>{line.reading}</b>
          </li>
        ))}
      </ul>
    </figure>
  );
}
