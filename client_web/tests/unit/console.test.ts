import assert from 'node:assert/strict';
import { test } from 'node:test';

import { create, type MessageInitShape } from '@bufbuild/protobuf';

import { milliseconds, TrueTime } from '../../src/console/format';
import { chartReadings } from '../../src/console/model/chart_readings';
import { chartWindow, valueAt } from '../../src/console/model/chart_window';
import { deliveryReport } from '../../src/console/model/delivery_report';
import { troubleOf } from '../../src/console/model/trouble';
import { FramePacer } from '../../src/console/stage/frame_pacer';
import { PersonSchema, PersonStatusSchema, Role, SizeSource } from '../../src/generated/person_pb';
import { BenchUpdateSchema, PlotSchema } from '../../src/generated/scene_pb';
import { BenchMirror } from '../../src/room/bench_mirror';
import { toPlaces } from '../../src/text/numbers';

function trouble(
  person: MessageInitShape<typeof PersonSchema>,
  status: MessageInitShape<typeof PersonStatusSchema>,
) {
  const well = { connected: true, sizeSource: SizeSource.ESTIMATED };
  const tracked = { headTracked: true, leftHandTracked: true, rightHandTracked: true };
  return troubleOf(
    Object.assign(create(PersonSchema, well), person),
    Object.assign(create(PersonStatusSchema, { ...tracked, frameRateHz: 72 }), status),
  );
}

test('the worst trouble is the one that is named', () => {
  assert.equal(trouble({}, {}), undefined);
  assert.equal(trouble({ connected: false, away: true }, { headTracked: false }), 'disconnected');
  assert.equal(trouble({ away: true }, { headTracked: false }), 'away');
  assert.equal(trouble({}, { headTracked: false, roundTripS: 0.3 }), 'headLost');
  assert.equal(trouble({}, { roundTripS: 0.3, frameRateHz: 9 }), 'slowNetwork');
  assert.equal(trouble({}, { frameRateHz: 9 }), 'fewFrames');
  assert.equal(trouble({}, { leftHandTracked: false, rightHandTracked: false }), 'handsLost');
  assert.equal(trouble({ sizeSource: SizeSource.GUESSED }, {}), 'uncalibrated');
});

test('one hand out of sight, and a laptop without tracking, are no trouble', () => {
  assert.equal(trouble({}, { leftHandTracked: false }), undefined);
  assert.equal(trouble({ role: Role.DESKTOP }, { headTracked: false, frameRateHz: 0 }), undefined);
});

test('a chart follows the newest row, unless time was moved back beyond it', () => {
  assert.deepEqual(chartWindow(10, 3, 3), [0, 10]);
  assert.deepEqual(chartWindow(10, 25, 20), [15, 25]);
  assert.deepEqual(chartWindow(10, 25, 14), [14, 24]);
});

test('a reading lies between rows, and after a contact', () => {
  const readings = [-1, 0.5, 1, 5].map((timeS) => valueAt([0, 1, 1, 2], [0, 4, -4, -2], timeS));
  assert.deepEqual(readings, [0, 2, -4, -2]);
  assert.equal(valueAt([], [], 0), undefined);
});

function readingsOf(update: MessageInitShape<typeof BenchUpdateSchema>) {
  const bench = new BenchMirror(1);
  bench.apply(create(BenchUpdateSchema, update), 0);
  return chartReadings(bench, create(PlotSchema, { lines: [{ column: 1 }, { column: 2 }] }));
}

test('while time stands still the readings are the exact row, whatever the samples hold', () => {
  const motion = { runTimeS: 0.3, row: [0.3, 0.441, 0.0156] };
  const stale = { columnCount: 3, values: [0, 0, 0, 0.2, 0.26, 0.01] };
  assert.deepEqual(readingsOf({ motion, samples: stale }), [0.441, 0.0156]);
  assert.deepEqual(readingsOf({ motion }), [0.441, 0.0156]);
  assert.deepEqual(readingsOf({ motion: { runTimeS: 0.3 } }), [undefined, undefined]);
});

test('rounding reads as zero, but the energy of an electron does not', () => {
  assert.deepEqual(readingsOf({ motion: { row: [0, 0.5, 3e-8] } }), [0.5, 0]);
  assert.deepEqual(readingsOf({ motion: { row: [0, 1e-16, 0] } }), [0, 0]);
  const electron = { info: { trueSeconds: 1e-8 }, motion: { row: [0, 4.5e-17, 1e-30] } };
  assert.deepEqual(readingsOf(electron), [4.5e-17, 0]);
});

test('times are true ones, in a unit that suits them', () => {
  const clocks = [0, 1, 0.1, 600, 1e-8].map((trueSeconds) => new TrueTime({ trueSeconds }));
  assert.deepEqual(
    clocks.map((clock) => clock.reading(2.5, 2)),
    ['2.50 s', '2.50 s', '0.2500 s', '1500 s', '25.00 ns'],
  );
  assert.equal(clocks[3].toRun(1500), 2.5);
});

test('a notice is not said to have reached a student who is not connected', () => {
  const person = (id: number, name: string, connected: boolean) =>
    [id, create(PersonSchema, { id, name, connected })] as const;
  const people = new Map([person(1, 'Ada', true), person(2, 'Mei', false)]);
  assert.deepEqual(
    [[1], [2], []].map((ids) => deliveryReport(people, ids, 'Message sent')),
    [
      'Message sent',
      'Not connected: Mei. It will arrive when they are back.',
      'Message sent. Mei will get it when connected again.',
    ],
  );
  assert.equal(deliveryReport(new Map(), [], 'Message sent'), 'Nobody is in the room to get it');
});

test('figures keep their precision and show no negative zero', () => {
  assert.deepEqual([0.00004, 0.0032, 0.00999, 0.25].map(milliseconds), [
    '0.04',
    '3.2',
    '10',
    '250',
  ]);
  assert.deepEqual([toPlaces(-1e-9, 2), toPlaces(-0.5, 2)], ['0.00', '−0.50']);
});

test('a slow GPU gets rests and fewer pixels, until it is quick again', () => {
  const pacer = new FramePacer();
  let timeS = 0;
  const drawFrames = (count: number, eachS: number) => {
    for (let i = 0; i < count; i++) {
      pacer.began((timeS += 1));
      assert.ok(!pacer.mayDraw(timeS + 100));
      pacer.finished((timeS += eachS));
    }
  };
  drawFrames(1, 60);
  assert.ok(pacer.mayDraw(timeS));
  drawFrames(1, 0.2);
  assert.deepEqual([pacer.mayDraw(timeS + 0.19), pacer.mayDraw(timeS + 0.21)], [false, true]);
  assert.equal(pacer.pixelRatio(3), 2);
  drawFrames(3, 0.2);
  assert.equal(pacer.pixelRatio(3), 1);
  drawFrames(240, 0.016);
  assert.ok(pacer.mayDraw(timeS));
  assert.equal(pacer.pixelRatio(3), 2);
});
