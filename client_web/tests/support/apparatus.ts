// A hand-made bench with every kind and style of node that a client must draw.
import type { MessageInitShape } from '@bufbuild/protobuf';

import { aboutAxis, UNIT_X } from '../../src/body/geometry';
import {
  type BenchUpdateSchema,
  HandleKind,
  LineStyle,
  NodeKind,
  type NodeMotionSchema,
  type NodeSchema,
  NodeStyle,
} from '../../src/generated/scene_pb';

type NodeFields = MessageInitShape<typeof NodeSchema> & { $typeName?: undefined };
type MoveFields = MessageInitShape<typeof NodeMotionSchema> & { $typeName?: undefined };
export type BenchFields = MessageInitShape<typeof BenchUpdateSchema> & { $typeName?: undefined };

export const xyz = (x: number, y = x, z = x) => ({ x, y, z });
const count = (length: number) => Array.from({ length }, (_, index) => index);

/** The colours that nothing else on the bench has. */
export const COLORS = { fieldLine: 0xff00ff, dots: 0x00ffff, trail: 0xffff00 };

export function apparatus(): BenchFields {
  const nodes: NodeFields[] = [];
  const moves: MoveFields[] = [];
  const add = (
    kind: NodeKind,
    at: number[],
    size: number[],
    color: number,
    rest: NodeFields = {},
  ) => {
    const [id, position] = [nodes.length + 1, xyz(at[0], at[1], at[2])];
    const name = `node_${id}`;
    nodes.push({ id, name, kind, position, size: xyz(size[0], size[1], size[2]), color, ...rest });
    return id;
  };
  const handle = { kind: HandleKind.GRAB, min: xyz(-2.4, 0, 0), max: xyz(2.4, 2.3, 0) };

  add(NodeKind.BOX, [0, 1.66, -0.615], [3.4, 1.1, 0.03], 0x1b2330);
  add(NodeKind.BOX, [-0.7, 0.875, 0], [1.2, 0.05, 0.9], 0x8a95a5);
  const rod = add(NodeKind.BOX, [-0.9, 1.05, 0.2], [0.4, 0.05, 0.05], 0xe6553f, { handle });
  moves.push({ nodeId: rod, turnYMrad: 600, turnZMrad: 400 });
  const { x, w } = aboutAxis(UNIT_X, Math.PI / 2);
  const ring = { handle, style: NodeStyle.RING, rotation: { x, w } };
  moves.push({
    nodeId: add(NodeKind.CYLINDER, [-0.4, 1, 0.2], [0.2, 0.05, 0.2], 0x3d8fe0, ring),
    turnYMrad: 500,
  });
  add(NodeKind.SPHERE, [1.9, 0.3, 0], [0.12], 0x45b36b, { handle, name: 'ball' });
  for (const bead of count(40)) {
    const at = [0.1 + bead / 30, 0.7 + 0.1 * Math.sin(bead / 4), 0.3];
    const id = add(NodeKind.SPHERE, at, [0.02], 0xf0b429);
    const cord = {
      style: NodeStyle.STRAIGHT,
      fromNodeId: id,
      toNodeId: bead === 1 ? id - 1 : id - 2,
    };
    if (bead > 0) add(NodeKind.SPRING, [0], [0.006], 0x39424f, cord);
  }
  for (const [bar, vectorY] of [1200, 600, -300].entries()) {
    const nodeId = add(NodeKind.ARROW, [1.3 + 0.1 * bar, 1.25, -0.57], [0.05], 0xec7fb0, {
      style: NodeStyle.BAR,
    });
    moves.push({ nodeId, vectorY });
  }

  const loops = count(4).flatMap((loop) => [
    ...count(300).flatMap((step) => {
      const [angle, turn] = [(2 * Math.PI * step) / 299, (loop * Math.PI) / 2];
      const out = 0.15 * (1 - Math.cos(angle));
      return [out * Math.cos(turn), 0.15 * Math.sin(angle), out * Math.sin(turn)];
    }),
    ...[NaN, 0, 0],
  ]);
  add(NodeKind.PATH, [0.7, 1.1, 0.3], [0.008], COLORS.fieldLine, { points: loops });
  const parabola = (steps: number) =>
    count(steps + 1).flatMap((step) => [(0.6 * step) / steps, 0.5 * (step / steps) ** 2, 0]);
  add(NodeKind.PATH, [0.5, 1.6, -0.598], [0.02], COLORS.dots, {
    points: parabola(8),
    style: NodeStyle.DOTS,
  });
  add(NodeKind.PATH, [0.5, 1.6, -0.598], [0.004], 0xffffff, { points: parabola(60) });
  const helix = { spanS: 6, xColumn: 6, yColumn: 7, zColumn: 8 };
  add(NodeKind.TRAIL, [1.6, 0.5, 0.3], [0.008], COLORS.trail, { plot: helix });
  add(NodeKind.TRAIL, [1.4, 1.9, -0.598], [0.004], 0xf0b429, {
    plot: { spanS: 6, xColumn: 6, yColumn: 8 },
  });

  const { BAND, UNSPECIFIED, DASHED, DOTTED, DASH_DOT } = LineStyle;
  const lines = [BAND, UNSPECIFIED, DASHED, DOTTED, DASH_DOT].map((style, index) => ({
    style,
    column: 1 + index,
    title: { en: 'ABCDE'[index] },
    color: [0xeef2f7, 0xe6553f, 0x3d8fe0, 0x45b36b, 0xf0b429][index],
  }));
  add(NodeKind.CHART, [-0.75, 1.7, -0.598], [1.5, 0.85, 0], 0x232d3d, {
    text: { en: 'Energy' },
    plot: { spanS: 6, unit: 'J', lines },
  });
  const values = count(361).flatMap((row) => {
    const time = row / 60;
    const energies = [1, 1, Math.sin(time), Math.cos(2 * time), time / 6 - 0.5];
    const place = [0.15 * Math.cos(3 * time), time / 10, 0.15 * Math.sin(3 * time)];
    return [time, ...energies.map((energy) => 4e-17 * energy), ...place];
  });
  return {
    info: { experiment: 'apparatus', trueSeconds: 1e-8 },
    nodes,
    motion: { runTimeS: 6, nodes: moves },
    samples: { columnCount: 9, values },
  };
}
