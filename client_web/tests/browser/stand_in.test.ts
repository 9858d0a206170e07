import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';

import { Vector3 } from 'three';

import { handMount } from '../../src/body/devices';
import { Joint, onSide, RIGHT } from '../../src/body/skeleton';
import { StandIn } from '../../src/student/laptop/stand_in';
import { assertAt } from '../support/near';
import { startServer, until } from './harness';
import { SocketStudent } from './socket_student';

test("the server's solver brings a laptop's hand to the floor, to 2.3 m and far aside", async (context) => {
  const server = await startServer('serve');
  context.after(() => server.stop());
  const code = /join code (\S+)/.exec(server.banner)![1];
  const student = await SocketStudent.join(server.origin, code, 'Ada');
  context.after(() => student.vanish());
  const { body, room } = student;
  const { pose } = room.benches.get(1)!;
  const standIn = new StandIn(0);
  const stepS = 1 / 40;
  for (const place of [
    [0, 1, 0],
    [-2.4, 2.3, 0],
    [2.4, 0.03, 0.5],
    [0, 1.7, -0.5],
    [0, 0.4, 2],
    [1, 1.45, 0],
  ]) {
    const goal = new Vector3(...place);
    for (let stillS = 0; stillS < 0.5; await sleep(1000 * stepS)) {
      standIn.advance(goal, stepS);
      student.sendTracking(standIn.tracking(pose, false, stepS * body.lastFrame));
      if (standIn.grip.distanceTo(goal) < 1e-6) stillS += stepS;
    }
    await until('the last frame is answered', () => body.answer?.frameNumber === body.lastFrame);
    const avatar = body.solved();
    assert.ok(avatar);
    const mount = handMount('grip', RIGHT, avatar.skeleton.size);
    const grip = avatar.joint(onSide(Joint.hand, RIGHT)).times(mount).position;
    context.diagnostic(`${place.join(' ')}: ${grip.distanceTo(pose.place(goal)).toFixed(4)} m off`);
    assertAt(grip, pose.place(goal), 0.015, 'the solved grip');
  }
});
