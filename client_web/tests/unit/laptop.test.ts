import assert from 'node:assert/strict';
import { test } from 'node:test';

import { Ray, Raycaster, Vector2, Vector3 } from 'three';

import { Pose } from '../../src/body/geometry';
import { HandleKind, NodeKind } from '../../src/generated/scene_pb';
import { isOverBench, targetNear, targetUnder } from '../../src/student/benches';
import { BenchCamera } from '../../src/student/laptop/bench_camera';
import { dragPlaneOf } from '../../src/student/laptop/gesture';
import { StandIn } from '../../src/student/laptop/stand_in';
import { xyz } from '../support/apparatus';
import { mirrorOf } from '../support/mirror_of';
import { assertAt } from '../support/near';

const grab = { kind: HandleKind.GRAB };

test('the mouse, a hand and a walker all meet a rod as it is turned', () => {
  const { room, bench } = mirrorOf({
    nodes: [
      {
        id: 1,
        kind: NodeKind.BOX,
        position: xyz(2.4, 1.9, 1),
        size: xyz(1, 0.1, 0.1),
        handle: grab,
      },
      { id: 2, kind: NodeKind.BOX, position: xyz(-2, 1, 1), size: xyz(0.2) },
    ],
    motion: { nodes: [{ nodeId: 1, turnZMrad: 1571 }] },
  });
  const under = (x: number, y: number) =>
    targetUnder(bench, new Ray(new Vector3(x, y, 5), new Vector3(0, 0, -1)));
  assert.ok(under(2.4, 2.3) && !under(2.8, 1.9));
  assert.ok(targetNear(room, new Vector3(2.4, 2.3, 1)));
  assert.deepEqual(
    [2.4, 2.8, 0, -2].map((x) => isOverBench(room, new Vector3(x, 0, 1))),
    [true, false, false, true],
  );
});

test('a body that can be lifted is dragged upright, and any other on its level', () => {
  const normalFor = (x: number, y: number, z: number, level = false) => {
    const { bench } = mirrorOf({ nodes: [{ id: 1, handle: { ...grab, max: { x, y, z } } }] });
    return 'xyz'[dragPlaneOf(bench.placed.get(1)!, level).normal.toArray().indexOf(1)];
  };
  assert.deepEqual(
    [normalFor(1, 0, 0), normalFor(1, 0, 1), normalFor(1, 1, 1, true)],
    ['y', 'y', 'y'],
  );
  assert.deepEqual(
    [normalFor(1, 1, 1), normalFor(1, 1, 0, true), normalFor(0, 1, 0)],
    ['z', 'z', 'z'],
  );
  assert.equal(normalFor(0, 1, 1), 'x');
});

test("the stand-in has everything from the floor to 2.3 m within an arm's length", () => {
  const standIn = new StandIn(0);
  for (const goal of [xyz(-2.4, 2.3, 0), xyz(2.4, 0.03, 2), xyz(0, 1.3, -0.5)]) {
    for (let step = 0; step < 120; step++) standIn.advance(new Vector3().copy(goal), 1 / 40);
    const { head, hands } = standIn.tracking(new Pose(), false, 0);
    assertAt(standIn.grip, goal, 1e-6);
    assertAt(hands[1]!.pose.position, goal, 1e-6);
    assertAt(head.pose.position.clone().add(xyz(0.18, -0.2, 0.08)), goal, 0.55, 'the shoulder');
  }
});

test('the camera frames every body, and zooms in on the pointer', () => {
  const places = [xyz(-2.1, 1.2, 0.6), xyz(2.1, 2, 0.4), xyz(2.4, 0.03, 1), xyz(0, 2.7, 0)];
  const { bench } = mirrorOf({
    nodes: places.map((position, at) => ({
      id: at + 1,
      name: `${at}`,
      kind: NodeKind.SPHERE,
      position,
      size: xyz(0.06),
      handle: grab,
    })),
  });
  const lens = new BenchCamera();
  lens.frame(bench);
  for (const aspect of [0.6, 2.4, 1.6]) {
    const camera = lens.place(bench.pose, aspect);
    const seen = places.map((place) => new Vector3().copy(place).project(camera));
    const fill = Math.max(...seen.flatMap(({ x, y }) => [Math.abs(x), Math.abs(y)]));
    assert.ok(fill > 0.7 && fill < 1, `they fill ${fill} of a view of aspect ${aspect}`);
  }
  const { x, y } = new Vector3().copy(places[1]).project(lens.camera);
  const missM = () => {
    const caster = new Raycaster();
    caster.setFromCamera(new Vector2(x, y), lens.place(bench.pose, 1.6));
    return caster.ray.distanceToPoint(new Vector3().copy(places[1]));
  };
  lens.zoom(0.5, new Vector2(x, y));
  assert.ok(missM() < 1e-6);
  lens.zoom(2, new Vector2());
  assert.ok(missM() < 1e-6);
});
