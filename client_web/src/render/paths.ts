// Paths and trails: lines and dots through points in space.

import { Vector3 } from 'three';

import type { Pose } from '../body/geometry';
import { type Node, NodeStyle } from '../generated/scene_pb';
import { isSane } from '../room/bench_mirror';
import { grainAt, type PlotContext } from './plots';
import type { StrokeBatch } from './stroke_batch';

const WIDEST_M = 1;

type Strokes = Pick<StrokeBatch, 'line'>;

/** Points from a node's origin, along the axes of bench space. */
interface Points {
  first: number;
  end: number;
  read(index: number, out: Vector3): void;
}

function widthOf({ size }: Node): number | undefined {
  return size && size.x > 0 && size.x <= WIDEST_M ? size.x : undefined;
}

/** A bad point lifts the pen. One that is nearer than `grainM` to the last drawn is left out. */
function drawLine(
  strokes: Strokes,
  frame: Pose,
  points: Points,
  { widthM, grainM, color }: { widthM: number; grainM: number; color: number },
): void {
  const [drawn, newest, next] = [new Vector3(), new Vector3(), new Vector3()];
  const [from, to] = [new Vector3(), new Vector3()];
  const drawToNewest = () => {
    if (drawn.equals(newest)) return;
    strokes.line(frame.place(drawn, from), frame.place(newest, to), widthM, color);
    drawn.copy(newest);
  };
  let down = false;
  for (let index = points.first; index < points.end; index++) {
    points.read(index, next);
    if (!isSane(next)) {
      drawToNewest();
      down = false;
      continue;
    }
    newest.copy(next);
    if (!down) drawn.copy(next);
    down = true;
    if (drawn.distanceToSquared(newest) >= grainM * grainM) drawToNewest();
  }
  drawToNewest();
}

/** `frame` is at the node's origin in the room, with the axes of bench space. */
export function drawPath(strokes: Strokes, frame: Pose, node: Node, distanceM: number): void {
  const { points, color } = node;
  const widthM = widthOf(node);
  if (!widthM || points.length % 3 !== 0) return;
  if (node.style === NodeStyle.DOTS) {
    const point = new Vector3();
    for (let at = 0; at < points.length; at += 3) {
      if (!isSane(point.fromArray(points, at))) continue;
      strokes.line(frame.place(point, point), point, widthM, color);
    }
    return;
  }
  drawLine(
    strokes,
    frame,
    { first: 0, end: points.length / 3, read: (index, out) => out.fromArray(points, 3 * index) },
    { widthM, grainM: grainAt(distanceM), color },
  );
}

/** `frame` is as for `drawPath`. */
export function drawTrail(
  strokes: Strokes,
  frame: Pose,
  node: Node,
  { samples, runTimeS, distanceM }: PlotContext,
): void {
  const { plot, color } = node;
  const widthM = widthOf(node);
  if (!plot || !widthM || !(plot.spanS > 0)) return;
  // Column 0 is the time, so it stands for an axis along which the trail does not move.
  const [xs, ys, zs] = [plot.xColumn, plot.yColumn, plot.zColumn].map((column) =>
    column === 0 ? undefined : samples.column(column),
  );
  if ([xs, ys, zs].some((values) => values?.length === 0)) return;
  drawLine(
    strokes,
    frame,
    {
      first: samples.rowAt(runTimeS - plot.spanS),
      end: samples.rowAt(runTimeS + 1e-4),
      read: (row, out) => out.set(xs?.[row] ?? 0, ys?.[row] ?? 0, zs?.[row] ?? 0),
    },
    { widthM, grainM: grainAt(distanceM), color },
  );
}
