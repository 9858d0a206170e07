import assert from 'node:assert/strict';
import { test } from 'node:test';

import { create } from '@bufbuild/protobuf';
import { Box3, InstancedMesh, Matrix4, Vector3, type Vector3Like } from 'three';

import { Pose } from '../../src/body/geometry';
import {
  HandleKind,
  LineStyle,
  NodeKind,
  NodeSchema,
  NodeStyle,
} from '../../src/generated/scene_pb';
import { BenchPainter } from '../../src/render/bench_painter';
import {
  chartStartS,
  exponentOf,
  roundScale,
  timeTicks,
  titleOf,
  valueRange,
} from '../../src/render/chart_axes';
import { FlatBatch } from '../../src/render/flat_batch';
import { LinePen } from '../../src/render/line_pen';
import { drawPath, drawTrail } from '../../src/render/paths';
import { shadowsOf } from '../../src/render/shadows';
import type { TextAtlas } from '../../src/render/text_atlas';
import { type BenchFields, xyz } from '../support/apparatus';
import { mirrorOf } from '../support/mirror_of';
import { assertAt, assertNear } from '../support/near';

type Strokes = Parameters<typeof drawPath>[0];

/** The ends of each stroke that `draw` gives. */
function strokesOf(draw: (strokes: Strokes) => void): number[][] {
  const ends: number[][] = [];
  const line = (from: Vector3Like, to: Vector3Like) => {
    ends.push([from, to].flatMap(({ x, y, z }) => [x, y, z]));
  };
  draw({ line });
  return ends;
}

function pathOf(points: number[], style = NodeStyle.UNSPECIFIED, widthM = 0.01): number[][] {
  const node = create(NodeSchema, { points, style, size: { x: widthM } });
  return strokesOf((strokes) => drawPath(strokes, new Pose(new Vector3(0, 1, 0)), node, 1));
}

/** The corners of each solid that is drawn for a bench without text, in the room. */
function solidsOf(fields: BenchFields): Vector3[][] {
  const painter = new BenchPainter(new FlatBatch({} as TextAtlas, 10));
  painter.paint(mirrorOf(fields).bench, new Vector3(0, 1, 2), 'en', new Set());
  painter.flush();
  const solids: Vector3[][] = [];
  painter.traverseVisible((object) => {
    if (!(object instanceof InstancedMesh)) return;
    const mesh = object as InstancedMesh;
    const corners = mesh.geometry.getAttribute('position');
    for (let index = 0; index < mesh.count; index++) {
      const matrix = new Matrix4();
      mesh.getMatrixAt(index, matrix);
      solids.push(
        Array.from({ length: corners.count }, (_, at) =>
          new Vector3().fromBufferAttribute(corners, at).applyMatrix4(matrix),
        ),
      );
    }
  });
  return solids;
}

function assertBounds(corners: Vector3[], least: Vector3Like, most: Vector3Like): void {
  const { min, max } = new Box3().setFromPoints(corners);
  assertAt(min, least, 1e-3);
  assertAt(max, most, 1e-3);
}

test('a box turns, a bar has no head, and a ring is open', () => {
  const [box, bar, ring, ...others] = solidsOf({
    nodes: [
      { id: 1, kind: NodeKind.BOX, size: xyz(2, 0.2, 0.2) },
      { id: 2, kind: NodeKind.ARROW, style: NodeStyle.BAR, size: xyz(0.1) },
      { id: 3, kind: NodeKind.CYLINDER, style: NodeStyle.RING, size: xyz(1, 0.1, 1) },
      { id: 4, kind: NodeKind.SPHERE, size: xyz(NaN) },
    ],
    motion: {
      nodes: [
        { nodeId: 1, turnYMrad: 1571 },
        { nodeId: 2, vectorY: -2000 },
      ],
    },
  });
  assertBounds(box, xyz(-0.1, -0.1, -1), xyz(0.1, 0.1, 1));
  assertBounds(bar, xyz(-0.05, -0.4, -0.05), xyz(0.05, 0, 0.05));
  assertNear(Math.min(...ring.map(({ x, z }) => Math.hypot(x, z))), 0.4, 1e-6);
  assert.deepEqual(others, []);
});

test('a rope of 300 nodes is whole and straight', () => {
  const nodes = Array.from({ length: 150 }, (_, at) => [
    { id: 1 + at, kind: NodeKind.SPHERE, position: xyz(at / 100, 0, 0), size: xyz(0.004) },
    {
      id: 151 + at,
      kind: NodeKind.SPRING,
      style: NodeStyle.STRAIGHT,
      size: xyz(0.004),
      fromNodeId: 1 + at,
      toNodeId: 1 + ((at + 1) % 150),
    },
  ]).flat();
  const solids = solidsOf({ nodes });
  assert.equal(solids.length, 300);
  assert.ok(solids.every((corners) => corners.length < 60));
  assertBounds(solids.flat(), xyz(-0.002), xyz(1.492, 0.002, 0.002));
});

test('a path lifts its pen, ends at its last point, and may be dots', () => {
  const points = [0, 0, 0, 0.001, 0, 0, 0.002, 0, 0, NaN, 0, 0, 0, 1, 0, 0, 1, 2];
  assert.deepEqual(pathOf(points), [
    [0, 1, 0, 0.002, 1, 0],
    [0, 2, 0, 0, 2, 2],
  ]);
  assert.equal(pathOf(points, NodeStyle.DOTS).length, 5);
  assert.deepEqual(pathOf(points, NodeStyle.DOTS).at(-1), [0, 2, 2, 0, 2, 2]);
});

test('bad values draw nothing', () => {
  assert.deepEqual(pathOf([0, 0, 0, 1, 1, 1, 2]), []);
  assert.deepEqual(pathOf([0, 0, 0, 1, 1e30, 1, 0, 0, NaN]), []);
  assert.deepEqual(pathOf([0, 0, 0, 1, 1, 1], NodeStyle.DOTS, NaN), []);
  const { bench } = mirrorOf({
    nodes: [{ id: 1, size: xyz(1e30) }, { id: 2, position: xyz(0, NaN) }, { id: 3 }],
  });
  assert.deepEqual(
    [...bench.placed.values()].map(({ drawable }) => drawable),
    [false, false, true],
  );
});

test("a trail rises with its y column, up to the run's time", () => {
  const { samples } = mirrorOf({
    samples: { columnCount: 3, values: [1, 0, 0, 2, 3, 4, 3, 9, 9] },
  }).bench;
  const context = { samples, runTimeS: 2, trueSeconds: 1, language: 'en', distanceM: 1 } as const;
  const trailOf = (columns: object) => {
    const node = create(NodeSchema, { size: { x: 0.01 }, plot: { spanS: 5, ...columns } });
    return strokesOf((strokes) => drawTrail(strokes, new Pose(), node, context));
  };
  assert.deepEqual(trailOf({ xColumn: 1, yColumn: 2 }), [[0, 0, 0, 3, 4, 0]]);
  assert.deepEqual(trailOf({ xColumn: 1, zColumn: 2 }), [[0, 0, 0, 3, 0, 4]]);
  assert.deepEqual(trailOf({ xColumn: 1, yColumn: 3 }), []);
});

test('a shadow turns with its body, and falls on a table only where there is one', () => {
  const rod = { kind: NodeKind.BOX, size: xyz(1, 0.1, 0.1), handle: { kind: HandleKind.GRAB } };
  const { bench } = mirrorOf({
    nodes: [
      { id: 1, kind: NodeKind.BOX, position: xyz(0, 0.85, 0), size: xyz(2, 0.1, 1) },
      { id: 2, position: xyz(0.5, 2, 0), ...rod },
      { id: 3, position: xyz(2.4, 2, 0), ...rod },
    ],
    motion: {
      nodes: [
        { nodeId: 2, turnYMrad: 500 },
        { nodeId: 3, turnZMrad: 1571 },
      ],
    },
  });
  const [table, turned, upright] = shadowsOf(bench);
  assertAt(table.centre, xyz(0), 0);
  assertAt(turned.centre, xyz(0.5, 0.9, 0), 1e-6);
  assertNear(turned.yawRad, 0.5, 1e-6);
  assertNear(turned.widthM, 1.03, 1e-6);
  assertAt(upright.centre, xyz(2.4, 0, 0), 1e-6);
  assertNear(upright.widthM, 0.13, 1e-3);
  assert.deepEqual(shadowsOf(mirrorOf({}).bench), []);
});

test('dashes are measured along the line, and a band is wide and dim', () => {
  const marksOf = (style: LineStyle, endY = 18) => {
    const marks: number[][] = [];
    const line = (...[x0, y0, x1, y1, width, color]: number[]) => {
      marks.push([Math.hypot(x1 - x0, y1 - y0), width, color]);
    };
    const pen = new LinePen({ line, dash: line }, { style, color: 0xffffff }, 1, 0);
    pen.line(0, 0, 2, 0);
    pen.line(2, 0, 2, endY);
    return marks;
  };
  const lengthsOf = (style: LineStyle) => marksOf(style).map(([length]) => length);
  assert.deepEqual(lengthsOf(LineStyle.UNSPECIFIED), [2, 18]);
  assert.deepEqual(lengthsOf(LineStyle.DASHED), [2, 3, 5, 4]);
  assert.deepEqual(lengthsOf(LineStyle.DOTTED), [1, 1, 1, 1, 1, 1, 1]);
  assert.deepEqual(lengthsOf(LineStyle.DASH_DOT), [2, 4, 1, 6, 1]);
  assert.deepEqual(marksOf(LineStyle.BAND)[0], [2, 3, 0x737373]);
  assert.ok(marksOf(LineStyle.DOTTED, 1e9).length < 1100);
});

test("a chart's scale is round and holds zero, and its window holds the cursor", () => {
  assert.deepEqual(roundScale(-0.7, 2.2), { low: -1, high: 3, step: 1 });
  assert.deepEqual(roundScale(30, 60), { low: 0, high: 60, step: 20 });
  assert.deepEqual(roundScale(0, 0), { low: -1, high: 1, step: 1 });
  assert.deepEqual(
    [chartStartS(6, 2, 2), chartStartS(6, 20, 20), chartStartS(6, 20, 11)],
    [0, 14, 11],
  );
});

test('tiny and huge values get a power of ten, but rounding noise is not magnified', () => {
  const titleFor = (valueOf: (row: number) => number) => {
    const values = Array.from({ length: 50 }, (_, row) => valueOf(row));
    return titleOf('E', 'J', exponentOf(roundScale(...valueRange([values, []], [0, 50])).step));
  };
  assert.equal(
    titleFor((row) => 4e-17 * Math.sin(row / 5)),
    'E (×10⁻¹⁷ J)',
  );
  assert.equal(
    titleFor((row) => [7.7e9, NaN, Infinity][row % 3]),
    'E (×10⁹ J)',
  );
  assert.equal(
    titleFor((row) => 1e-16 * ((row % 3) - 1)),
    'E (J)',
  );
});

test('time is labelled in true time', () => {
  assert.deepEqual(
    [0, NaN, 1e-8, 1e-6, 0.01, 600, 3600].map((rate) => timeTicks(0, 6, rate).at(-1)?.label),
    ['6 s', '6 s', '60 ns', '6 µs', '60 ms', '60 min', '6 h'],
  );
  assertNear(timeTicks(0, 6, 600)[1].timeS, 2, 1e-9);
  assert.ok(timeTicks(1e30, 6, 1).length <= 8);
});
