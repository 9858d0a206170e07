// The pages' Student against the real server, with timers that only the test moves.
import assert from 'node:assert/strict';
import { test } from 'node:test';

import { Vector3 } from 'three';

import { Pose } from '../../src/body/geometry';
import { SizeSource } from '../../src/generated/person_pb';
import { nowS, Student } from '../../src/student/student';
import { makeResumeKey } from '../../src/student/visit';
import { QuietSocket } from '../support/quiet_socket';
import { CuttableLink } from './cuttable_link';
import { GrpcWitness } from './grpc_witness';
import { startServer, until } from './harness';

class ManualTimers {
  private nowMs = 0;
  private lastId = 0;
  private readonly timers = new Map<number, { dueMs: number; everyMs: number; run: () => void }>();

  setTimeout = (run: () => void, afterMs: number) => this.add(run, afterMs, Infinity);
  setInterval = (run: () => void, everyMs: number) => this.add(run, everyMs, everyMs);
  clearTimeout = (id: number) => this.timers.delete(id);
  clearInterval = this.clearTimeout;

  pass(durationMs: number): void {
    for (const endMs = this.nowMs + durationMs; this.nowMs < endMs; this.nowMs += 10) {
      for (const timer of this.timers.values()) {
        if (timer.dueMs > this.nowMs) continue;
        timer.dueMs += timer.everyMs;
        timer.run();
      }
    }
  }

  private add(run: () => void, afterMs: number, everyMs: number): number {
    this.timers.set(++this.lastId, { dueMs: this.nowMs + afterMs, everyMs, run });
    return this.lastId;
  }
}

test('a student goes on after an outage of 3 s, and misses nothing', async (context) => {
  const server = await startServer('serve');
  const witness = new GrpcWitness(server);
  const link = await CuttableLink.to(server.origin);
  const timers = new ManualTimers();
  const sockets: QuietSocket[] = [];
  Object.assign(globalThis, {
    window: timers,
    location: new URL(link.origin),
    WebSocket: class extends QuietSocket {
      constructor(url: string) {
        super(url);
        sockets.push(this);
      }
    },
  });
  const visit = { code: witness.code, room: '', name: 'Ada', inVr: true, seated: false };
  const states = new Set<string>();
  const student: Student = new Student({ ...visit, resumeKey: makeResumeKey(), personId: 0 }, () =>
    states.add(student.state.kind),
  );
  context.after(async () => {
    student.leave();
    witness.close();
    link.close();
    await server.stop();
  });
  const head = { pose: new Pose(new Vector3(0, 1.6, 0)), tracked: true };
  const sendFrame = () => student.send({ timeS: nowS(), head, hands: [], playSpace: new Pose() });
  let responses = 0;
  sockets[0].on('message', () => responses++);
  await until('the server is sure that the scene has arrived', () => {
    for (let frame = 0; frame < 5; frame++) sendFrame();
    return responses > 100;
  });
  student.setHeight(150);
  sendFrame();
  await until('they have a size', () => witness.person('Ada')!.sizeSource === SizeSource.GIVEN);
  const bench = student.room.benches.get(1)!;

  // The join repeats what may have been lost, but a button must not be pressed twice.
  const runOfBench2 = () => witness.room.benches.get(2)!.info.run;
  const runAfterReset = runOfBench2() + 1;
  student.workBench(2, { case: 'press', value: 'button_reset' });
  await until('bench 2 is reset', () => runOfBench2() === runAfterReset);

  link.fallSilent();
  student.recalibrate(); // No join can say that.
  sendFrame();
  await witness.instruct({ case: 'sendMessage', value: { text: 'Look here' } });
  await witness.instruct({ case: 'lockBench', value: { locked: true } }, 1);
  timers.pass(3000);
  assert.ok(sockets.length <= 10, `${sockets.length} tries would make Chromium hold back the next`);
  await until('the newest try is lost too', () => link.accepted > 1);
  link.mendForNewConnections();
  timers.pass(1000);

  await until('the bench is locked', () => bench.info.locked);
  await until('the size is forgotten', () => witness.person('Ada')!.sizeSource < SizeSource.T_POSE);
  assert.equal(student.room.benches.get(1), bench);
  assert.deepEqual([student.messages, [...states]], [['Look here'], ['open']]);
  assert.equal(witness.room.people.size, 1);
  await witness.instruct({ case: 'lockBench', value: { locked: true } }, 2);
  await until('bench 2 has caught up', () => witness.room.benches.get(2)!.info.locked);
  assert.equal(runOfBench2(), runAfterReset);
});
