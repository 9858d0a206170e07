// Plays tests/common/playback/vectors.json, as the C++ and C# clients' tests do.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';

import { fromBinary, fromJson, type JsonValue, toBinary } from '@bufbuild/protobuf';

import { UNIT_X, UNIT_Y } from '../../src/body/geometry';
import { Joint } from '../../src/body/skeleton';
import { SessionResponseSchema } from '../../src/generated/session_pb';
import type { ModeTable } from '../../src/generated/sound_pb';
import type { BenchMirror } from '../../src/room/bench_mirror';
import { RoomMirror } from '../../src/room/room_mirror';
import { assertNear } from '../support/near';

type Step = { client_s: number } & (
  { response: JsonValue[] } | { shown: { mode_tables: { id: number }[] } }
);

const { tolerance, cases } = JSON.parse(
  fs.readFileSync('../tests/common/playback/vectors.json', 'utf8'),
) as { tolerance: number; cases: { name: string; steps: Step[] }[] };
assert.ok(cases.length > 0);

function responseOf(parts: JsonValue[]) {
  const schema = SessionResponseSchema;
  return fromBinary(
    schema,
    Buffer.concat(parts.map((part) => toBinary(schema, fromJson(schema, part)))),
  );
}

function pictureOfBench({ id, pose, shownS, runTimeS, placed, samples, row }: BenchMirror) {
  const columns: (readonly number[])[] = [];
  while (samples.column(columns.length).length > 0) columns.push(samples.column(columns.length));
  return {
    id,
    position: pose.position.toArray(),
    shown_s: shownS,
    run_time_s: runTimeS,
    nodes: [...placed.values()].map(
      ({ node, visible, origin, vector, rotation, angleRad, speedMS }) => ({
        id: node.id,
        visible,
        origin: origin.toArray(),
        vector: vector.toArray(),
        angle_rad: angleRad,
        x_and_y_axes: [UNIT_X, UNIT_Y].map((axis) =>
          axis.clone().applyQuaternion(rotation).toArray(),
        ),
        speed_m_s: speedMS,
      }),
    ),
    rows: samples.column(0).map((_, at) => columns.map((column) => column[at])),
    row,
  };
}

function pictureOf(room: RoomMirror, nowS: number, tablesAskedFor: { id: number }[]) {
  const byId = <T>(map: Map<number, T>) => [...map].sort(([a], [b]) => a - b);
  const lowestHz = (table?: ModeTable) => table?.frequenciesHz[0] ?? 0;
  const { tables, contacts } = room.sounds;
  room.play(nowS);
  return {
    server_time_s: room.clock.serverTime(nowS),
    round_trip_s: room.clock.roundTripS,
    own_id: room.ownId,
    roster: byId(room.people).map(([id, { name }]) => ({ id, name })),
    avatars: byId(room.avatars).map(([id, avatar]) => ({
      id,
      hips: avatar.joint(Joint.hips).position.toArray(),
    })),
    benches: [...room.benches.values()].map(pictureOfBench),
    mode_tables: tablesAskedFor.map(({ id }) => ({ id, hz: lowestHz(tables.get(id)) })),
    contact_count: contacts.length,
    oldest_contacts: contacts.slice(0, 4).map((contact) => ({
      server_time_s: contact.event.serverTimeS,
      tables_hz: contact.tables.map(lowestHz),
    })),
  };
}

function assertAlike(actual: unknown, expected: unknown, path: string): void {
  if (typeof expected === 'number') return assertNear(actual as number, expected, tolerance, path);
  if (typeof expected !== 'object') return assert.equal(actual, expected, path);
  const [got, wanted] = [actual, expected] as Record<string, unknown>[];
  assert.deepEqual(Object.keys(got), Object.keys(wanted), `the entries of ${path}`);
  for (const key of Object.keys(wanted)) assertAlike(got[key], wanted[key], `${path}/${key}`);
}

for (const { name, steps } of cases) {
  test(name, () => {
    const room = new RoomMirror();
    for (const step of steps) {
      if ('response' in step) {
        room.apply(responseOf(step.response), step.client_s);
      } else {
        const shown = pictureOf(room, step.client_s, step.shown.mode_tables);
        assertAlike(shown, step.shown, `${step.client_s} s`);
      }
    }
  });
}
