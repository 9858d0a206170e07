import assert from 'node:assert/strict';
import { test } from 'node:test';

import { create, type MessageInitShape } from '@bufbuild/protobuf';
import { MathUtils, Vector3 } from 'three';

import { Avatar } from '../../src/body/avatar';
import { Joint, onSide, RIGHT } from '../../src/body/skeleton';
import { type BenchUpdateSchema, HandleKind, SamplesSchema } from '../../src/generated/scene_pb';
import { SessionResponseSchema } from '../../src/generated/session_pb';
import { piecesOf } from '../../src/render/text_atlas';
import { RoomMirror } from '../../src/room/room_mirror';
import { SampleTable } from '../../src/room/sample_table';
import { ServerClock } from '../../src/room/server_clock';
import { Timeline } from '../../src/room/timeline';
import { benchFor } from '../../src/student/benches';
import { assertAt, assertNear } from '../support/near';

const response = (fields: MessageInitShape<typeof SessionResponseSchema>) =>
  create(SessionResponseSchema, fields);

function tell(room: RoomMirror, timeS: number, bench: MessageInitShape<typeof BenchUpdateSchema>) {
  room.apply(
    response({ serverTimeS: timeS, scene: { benches: [{ benchId: 1, ...bench }] } }),
    timeS,
  );
}

function playAt(timeline: Timeline<number>, nowS: number): number {
  const { from, to, share } = timeline.play(nowS)!;
  return MathUtils.lerp(from, to, share);
}

test('the clock trusts the probe that waited least', () => {
  const clock = new ServerClock();
  [
    [0.2, 0.002],
    [0.002, 0.002],
    [0.002, 0.3],
  ].forEach(([outS, backS], sentS) => {
    const arrivalTimeS = 500 + sentS + outS;
    const reply = {
      serverTimeS: arrivalTimeS + 0.01,
      clockReply: { clientTimeS: sentS, arrivalTimeS },
    };
    clock.observe(response(reply), sentS + outS + 0.01 + backS);
  });
  assertNear(clock.serverTime(10), 510, 1e-9);
  assertNear(clock.roundTripS, 0.302, 1e-9);
});

for (const [rateHz, mostDelayS] of [
  [30, 0.1],
  [5, 0.3],
]) {
  test(`samples that come at ${rateHz} Hz with jitter play smoothly, and no later than needed`, () => {
    const timeline = new Timeline<number>(() => false);
    const speeds: number[] = [];
    let [next, last] = [0, 0];
    for (let nowS = 0.05; nowS < 15; nowS += 1 / 72) {
      for (; next / rateHz + 0.005 + 0.02 * MathUtils.seededRandom(next) <= nowS; next++) {
        timeline.add(next / rateHz, next / rateHz, nowS);
      }
      const played = playAt(timeline, nowS);
      if (nowS > 10) {
        speeds.push(72 * (played - last));
        assert.ok(nowS - played < mostDelayS);
      }
      last = played;
    }
    assert.ok(speeds.every((speed) => speed >= 0));
    assert.ok(speeds.filter((speed) => Math.abs(speed - 1) > 0.3).length < 0.05 * speeds.length);
  });
}

test('a jump is not glided over, a rest ends when it ends, and the last sample stays', () => {
  const timeline = new Timeline<number>((from, to) => to - from > 5, true);
  timeline.add(0, 1, 1);
  timeline.add(1, 9, 9);
  assert.equal(playAt(timeline, 8.9), 0);
  timeline.add(100, 9.02, 9.02);
  assert.equal(playAt(timeline, 9.11), 1);
  assert.equal(playAt(timeline, 60), 100);
});

test('a child follows its parent between motions, and is hidden with it', () => {
  const room = new RoomMirror();
  const nodes = [
    { id: 1, position: { x: 1 } },
    { id: 2, parentId: 1, position: { y: 0.5 } },
  ];
  tell(room, 1, { nodes, motion: { serverTimeS: 1 } });
  tell(room, 1.02, { motion: { serverTimeS: 1.02, runTimeS: 2, nodes: [{ nodeId: 1, x: 5000 }] } });
  room.play(1.01 + 0.0995);
  const bench = room.benches.get(1)!;
  assertAt(bench.placed.get(2)!.origin, new Vector3(1.5, 0.5, 0), 1e-6);
  assertNear(bench.runTimeS, 1, 1e-6);
  tell(room, 2, { nodes: [{ id: 1, hidden: true }] });
  room.play(2);
  assert.equal(bench.placed.get(2)!.visible, false);
});

test("a held block is drawn in its holder's hand as that is now, within its track", () => {
  const room = new RoomMirror();
  room.apply(response({ events: [{ kind: { case: 'welcome', value: { personId: 7 } } }] }), 0);
  const hold = {
    personId: 7,
    rightHand: true,
    offset: { x: 0.1 },
    min: { x: -1, y: 0.9 },
    max: { x: 1, y: 0.9 },
  };
  const info = { position: { x: 10 }, yawRad: Math.PI / 2 };
  tell(room, 1, { info, nodes: [{ id: 1, handle: { kind: HandleKind.GRAB }, hold }] });
  const own = new Avatar();
  for (const [z, x] of [
    [-0.4, 0.5],
    [3, -1],
  ]) {
    own.joint(onSide(Joint.hand, RIGHT)).position.set(10.2, 1.2, z);
    room.play(1, own);
    assertAt(room.benches.get(1)!.placed.get(1)!.origin, new Vector3(x, 0.9, 0), 1e-6);
  }
});

test('a welcome starts the roster afresh, and the benches stay until they are replaced', () => {
  const room = new RoomMirror();
  const welcome = (...ids: number[]) =>
    response({
      events: [{ kind: { case: 'welcome', value: { roster: ids.map((id) => ({ id })) } } }],
    });
  room.apply(welcome(1, 2), 0);
  tell(room, 1, {});
  room.apply(welcome(2, 3), 2);
  room.apply(response({ events: [{ kind: { case: 'personLeft', value: 2 } }] }), 3);
  assert.deepEqual([[...room.people.keys()], room.benches.size], [[3], 1]);
  room.apply(response({ scene: { replace: true } }), 4);
  assert.equal(room.benches.size, 0);
});

test("a display is nobody's own bench, unless there is no other", () => {
  const room = new RoomMirror();
  tell(room, 1, { benchId: 1000 });
  assert.equal(benchFor(room, 0), 1000);
  tell(room, 2, { benchId: 2, info: { group: 2 } });
  tell(room, 2, { benchId: 1, info: { group: 1 } });
  assert.deepEqual([benchFor(room, 0), benchFor(room, 2), benchFor(room, 3)], [1, 2, 1]);
});

test('the table keeps 12 s of rows, and starts again when told', () => {
  const table = new SampleTable();
  table.append(create(SamplesSchema, { columnCount: 2, values: [0, 5, 9, 6] }));
  table.append(create(SamplesSchema, { columnCount: 2, values: [20, 7] }));
  assert.deepEqual([table.column(1), table.column(9)], [[6, 7], []]);
  table.append(create(SamplesSchema, { replace: true, columnCount: 2, values: [1, 8] }));
  assert.deepEqual(table.column(1), [8]);
});

test('text is cut into words, digits and Chinese characters, but Arabic stays whole', () => {
  assert.deepEqual(piecesOf('Mass 质量 12.5'), ['Mass', ' ', '质', '量', ' ', '1', '2', '.', '5']);
  assert.deepEqual(piecesOf('عمر علي'), ['عمر علي']);
});
