import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import uPlot from 'uplot';

import { type Graph, GraphSource } from '../generated/notebook_pb';
import { titleWithUnit } from '../text/scene_words';
import { plotAxis, verticalAxis } from '../widgets/plot_axis';
import { type PlotOptions, usePlot } from '../widgets/use_plot';
import { axisRange, type Range, roundedStretch } from './graph_range';
import { text } from './text';

const pointColor = '#7aacff';
const fitColor = '#ffc14d';
const stretchColor = '#ffffff1c';
/** A pointer that moves less than this has clicked, and not dragged a stretch. */
const leastDragPx = 6;

interface Shown {
  graph: Graph;
  stretch: Range | undefined;
}

/** uPlot's own series need x to rise, which a table or a phase plot does not keep to. */
function drawGraph(plot: uPlot, { graph, stretch }: Shown): void {
  const { ctx, bbox } = plot;
  const pixelOf = (x: number, y: number) =>
    [plot.valToPos(x, 'x', true), plot.valToPos(y, 'y', true)] as const;
  ctx.save();
  if (stretch) {
    const [left, right] = stretch.map((end) =>
      Math.min(Math.max(plot.valToPos(end, 'x', true), bbox.left), bbox.left + bbox.width),
    );
    ctx.fillStyle = stretchColor;
    ctx.fillRect(left, bbox.top, right - left, bbox.height);
  }

  const radius = (graph.choice?.source === GraphSource.RUN ? 1.6 : 4) * uPlot.pxRatio;
  ctx.fillStyle = pointColor;
  graph.x.forEach((x, index) => {
    ctx.globalAlpha = !stretch || (x >= stretch[0] && x <= stretch[1]) ? 1 : 0.35;
    ctx.beginPath();
    ctx.arc(...pixelOf(x, graph.y[index]), radius, 0, 2 * Math.PI);
    ctx.fill();
  });

  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  ctx.beginPath();
  graph.fitX.forEach((x, index) => ctx.lineTo(...pixelOf(x, graph.fitY[index])));
  Object.assign(ctx, { globalAlpha: 1, strokeStyle: fitColor, lineWidth: 1.5 * uPlot.pxRatio });
  ctx.stroke();
  ctx.restore();
}

function graphOptions(latest: () => Shown): PlotOptions {
  const fromTable = () => latest().graph.choice?.source !== GraphSource.RUN;
  return {
    padding: [8, 16, 0, 0],
    scales: {
      x: { time: false, range: () => axisRange(latest().graph.x, fromTable()) },
      y: { range: () => axisRange(latest().graph.y, true) },
    },
    axes: [{ ...plotAxis, size: 22, space: 64 }, verticalAxis],
    series: [{}, { paths: () => null, points: { show: false } }],
    hooks: { draw: [(plot) => drawGraph(plot, latest())] },
  };
}

/** The points and the fitted curve. Dragging across it chooses a stretch of the x axis. */
export function GraphPlot(props: Shown & { onStretch: (stretch: Range) => void }): JSX.Element {
  const { graph } = props;
  const frame = useRef<HTMLDivElement>(null);
  const dragFromPx = useRef<number>();
  const [dragged, setDragged] = useState<Range>();
  const shown = useRef<Shown>(props);
  shown.current = { graph, stretch: dragged ?? props.stretch };
  const plot = usePlot(frame, () => graphOptions(() => shown.current), []);
  // The data only make uPlot ask for the ranges and draw again.
  useEffect(() => plot.current?.setData([[0], [0]]), [graph, shown.current.stretch?.join()]);

  const stretchTo = ({ clientX }: PointerEvent): Range | undefined => {
    const [drawn, fromPx] = [plot.current, dragFromPx.current];
    if (!drawn || fromPx === undefined || Math.abs(clientX - fromPx) < leastDragPx)
      return undefined;
    const valueAt = (px: number) =>
      drawn.posToVal(px - drawn.over.getBoundingClientRect().left, 'x');
    const { min = 0, max = 1 } = drawn.scales.x;
    return roundedStretch([valueAt(fromPx), valueAt(clientX)], [min, max]);
  };
  const startDrag = (event: PointerEvent) => {
    if (event.button !== 0) return;
    frame.current!.setPointerCapture(event.pointerId);
    dragFromPx.current = event.clientX;
  };
  const finishDrag = (event: PointerEvent) => {
    const stretch = stretchTo(event);
    if (stretch) props.onStretch(stretch);
  };
  const endDrag = () => {
    dragFromPx.current = undefined;
    setDragged(undefined);
  };
  const [xTitle, yTitle] = [titleWithUnit(graph.xAxis), titleWithUnit(graph.yAxis)];
  return (
    <figure class="graph">
      <small>{yTitle}</small>
      <div
        ref={frame}
        class="graph-frame"
        role="img"
        aria-label={text.graphOf(yTitle, xTitle, graph.x.length)}
        onPointerDown={startDrag}
        onPointerMove={(event) => setDragged(stretchTo(event))}
        onPointerUp={finishDrag}
        onLostPointerCapture={endDrag}
      />
      <small>{xTitle}</small>
    </figure>
  );
}
