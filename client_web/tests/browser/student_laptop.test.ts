import assert from 'node:assert/strict';
import { test } from 'node:test';

import type { Vector3 } from 'three';

import { Role } from '../../src/generated/person_pb';
import { SceneEventKind } from '../../src/generated/scene_pb';
import type {} from '../../src/student/main';
import { openClass } from './class_with_witness';
import { drawOneFrame, dropDrawCalls } from './drawing';
import { openPage, until } from './harness';

test('a student at a laptop works a bench with the mouse', async (context) => {
  const { server, browser, witness } = await openClass(context, 'serve');
  const { page, errors } = await openPage(browser, { viewport: { width: 480, height: 300 } });
  await dropDrawCalls(page);
  const name = '<i>Omar</i>';

  await context.test('a wrong code is explained, in either language', async () => {
    await page.goto(`${server.origin}/#code=WRONG`);
    await page.fill('[name=name]', name);
    await page.click('#join-on-screen');
    assert.match((await page.textContent('[role=alert]'))!, /code is not right/);
    await page.click('text=中文');
    assert.match((await page.textContent('[role=alert]'))!, /加入码不正确/);
    await page.click('text=English');
  });

  await page.fill('[name=code]', ` ${witness.code.toLowerCase()} `);
  await page.press('[name=code]', 'Enter');
  const { id, role } = await until('the gRPC client sees the student', () => witness.person(name));
  assert.equal(role, Role.DESKTOP);
  assert.equal(await page.textContent('.who'), name);

  /** Moves the mouse over a point of the bench. */
  const pointAt = async (point: Vector3) => {
    await page.waitForFunction(() => window.kinelab.laptop?.benchId === 1);
    const [x, y] = await page.evaluate(async ([x, y, z]) => {
      await new Promise(requestAnimationFrame);
      const { camera } = window.kinelab.laptop!.lens;
      const seen = camera.position.clone().set(x, y, z).project(camera);
      return [((1 + seen.x) * innerWidth) / 2, ((1 - seen.y) * innerHeight) / 2];
    }, witness.bench.pose.place(point).toArray());
    await page.mouse.move(x, y);
    return { x, y };
  };
  const click = async (node: string) => {
    await pointAt(witness.node(node).origin);
    await page.mouse.down();
    await page.mouse.up();
  };

  await context.test('they drag a block and let go', async () => {
    const start = witness.node('block_b').origin.clone();
    await pointAt(start);
    await page.mouse.down();
    await pointAt(start.clone().setX(start.x + 0.3));
    await witness.sees(id, SceneEventKind.GRAB, 'block_b');
    await until(
      'it has come along',
      () => Math.abs(witness.node('block_b').origin.x - start.x - 0.3) < 0.06,
    );
    await page.mouse.up();
    await witness.sees(id, SceneEventKind.RELEASE, 'block_b');
  });

  await context.test('quick clicks on far-apart buttons each count once', async () => {
    const before = witness.parameter('mass_a');
    for (const button of ['button_mass_a_up', 'button_mass_a_up', 'button_step_forward'])
      await click(button);
    await witness.sees(id, SceneEventKind.PRESS, 'button_step_forward');
    assert.equal(witness.count(id, SceneEventKind.PRESS, 'button_mass_a_up'), 2);
    assert.ok(witness.parameter('mass_a') > before);
  });

  await context.test('they drag the knob to the left, and time goes back', async () => {
    const { x, y } = await pointAt(witness.node('knob_time').origin);
    await page.mouse.down();
    await page.mouse.move(x - 75, y);
    await page.mouse.up();
    await witness.sees(id, SceneEventKind.RELEASE, 'knob_time');
    await until(
      'it has turned by a quarter',
      () => Math.abs(witness.node('knob_time').angleRad - Math.PI / 2) < 0.3,
    );
    assert.ok(witness.bench.runTimeS < witness.bench.latestMotion!.latestTimeS - 0.1);
  });

  await context.test('they lift a ball, and it falls when they let go', async () => {
    // The knob has left the bench paused.
    await witness.instruct({ case: 'pauseBench', value: { paused: false } }, 1);
    await witness.instruct({ case: 'chooseExperiment', value: { experiment: 'free_fall' } }, 1);
    await until('the gRPC client has it', () => witness.bench.info.experiment === 'free_fall');
    await page.waitForFunction(() => window.kinelab.laptop?.bench?.info.experiment === 'free_fall');
    const start = (await until('there is a ball', () => witness.node('ball'))).origin.clone();
    const goal = start.clone().setY(2.2);
    await pointAt(start);
    await page.mouse.down();
    await pointAt(goal);
    await until('it has come along', () => witness.node('ball').origin.distanceTo(goal) < 0.06);
    await page.mouse.up();
    await until('it has fallen', () => witness.node('ball').origin.y < start.y);
  });

  await context.test('a locked bench says so', async () => {
    await witness.instruct({ case: 'lockBench', value: { locked: true } }, 1);
    await page.evaluate(() => {
      const footer = document.querySelector('footer')!;
      const note = () => (footer.dataset.said += footer.textContent!);
      new MutationObserver(note).observe(footer, { characterData: true, subtree: true });
    });
    await click('button_reset');
    await page.waitForSelector('footer[data-said*="locked this bench"]');
  });

  await context.test('a message stays text, and a summons changes the bench', async () => {
    await witness.instruct({ case: 'sendMessage', value: { text: '<img src=x> Bench 2' } });
    assert.equal(await page.textContent('.message p'), '<img src=x> Bench 2');
    await witness.instruct({ case: 'bringToBench', value: {} }, 2);
    const { position } = witness.room.benches.get(2)!.pose;
    await until(
      'they stand there',
      () => witness.room.avatars.get(id)!.eyes().position.setY(0).distanceTo(position) < 2,
    );
    assert.equal(await page.inputValue('select'), '2');
  });

  assert.equal(await drawOneFrame(page), 0);
  await page.click('nav >> text=Leave');
  await until('they are off the roster', () => !witness.person(name));
  assert.deepEqual(errors, []);
});
