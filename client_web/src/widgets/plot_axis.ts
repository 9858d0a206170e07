import 'uplot/dist/uPlot.min.css';

import type uPlot from 'uplot';

import { shortest } from '../text/numbers';

const tickCharacterPx = 6.4;

/** How the axes of every chart and graph look. */
export const plotAxis: uPlot.Axis = {
  stroke: '#8f9bb0',
  font: '11px Inter, system-ui, sans-serif',
  grid: { stroke: '#ffffff12', width: 1 },
  ticks: { show: false },
  gap: 4,
  values: (_, ticks) => ticks.map(shortest),
};

/** A vertical axis, which makes room for ticks as long as "−2.5×10⁻¹⁷". */
export const verticalAxis: uPlot.Axis = {
  ...plotAxis,
  space: 22,
  size: (_, ticks: string[] | null) =>
    8 + tickCharacterPx * Math.max(4, ...(ticks ?? []).map((tick) => tick.length)),
};
