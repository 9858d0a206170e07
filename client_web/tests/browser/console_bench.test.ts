// What a teacher sets and reads at one bench, in a window as narrow as a tablet's.
import assert from 'node:assert/strict';
import { test } from 'node:test';

import { parseTyped } from '../../src/text/numbers';
import { openClass } from './class_with_witness';
import { buttonIn, downloadBy, openConsole } from './console_page';
import { until } from './harness';
import { SocketStudent } from './socket_student';

/** A gram on this spring swings faster than any step that the server can afford. */
const tooStiff = `version = 1
title = "Too stiff"
[[body]]
name = "bead"
mass = 0.001
position = [0.3, 1.5, 0]
[[link]]
kind = "spring"
from = [0, 2, 0]
to = "bead"
length = 0.5
stiffness = 1e12
`;

test('a bench in the console', async (t) => {
  const { server, browser, witness } = await openClass(t, 'serve');
  const { page, errors } = await openConsole(browser, server, 1000);
  const panel = page.locator('.controls');
  const button = (name: string) => buttonIn(page, name);
  const field = (id: string) => page.locator(`[data-parameter=${id}]`).getByRole('textbox');
  const enter = async (id: string, typed: string) => {
    await field(id).fill(typed);
    await field(id).press('Enter');
  };
  const putOn = async (experiment: string, parameterId: string) => {
    await witness.instruct({ case: 'chooseExperiment', value: { experiment } }, 1);
    await until('the bench has it', () => witness.bench.info.experiment === experiment);
    await field(parameterId).waitFor();
  };
  const stepTo = async (timeS: number) => {
    await witness.instruct(
      { case: 'moveTime', value: { target: { case: 'toTimeS', value: timeS } } },
      1,
    );
  };
  const clock = page.locator('.clock');
  const info = () => witness.bench.info;

  await t.test('a run waits to be released, and the latch holds it again', async () => {
    await putOn('pendulum', 'length');
    await panel.getByText('Waiting to be released').waitFor();
    await page.getByRole('button', { name: /^Bench 1,.*waiting for release/ }).waitFor();
    await button('Release').press('Enter');
    await until('it runs', () => !info().waiting && witness.bench.latestMotion!.runTimeS > 0);
    await button('Latch').press('Enter');
    await panel.getByText('Latched until released').waitFor();
    await until('it is latched', () => info().latched);
    await button('Start the run').click();
    await until('it runs again', () => !info().latched && !info().paused);
  });

  await t.test('a hidden value stays with the teacher, who can change it', async () => {
    await panel.getByRole('switch', { name: 'Realistic noise' }).check();
    await enter('gravity', '1.62');
    await page.locator('[data-parameter=gravity] .hide').click();
    const gravity = () => info().parameters.find(({ id }) => id === 'gravity')!;
    await until('it is hidden, with noise on', () => gravity().hidden && info().noise);
    assert.notEqual(gravity().value, 1.62);
    await page.reload();
    await until(
      'the teacher sees it',
      async () => (await field('gravity').inputValue()) === '1.62',
    );
    await enter('gravity', '3.71');
    await page.locator('[data-parameter=gravity] .hide').click();
    await until('it is shown again', () => !gravity().hidden && gravity().value === 3.71);
  });

  await t.test('a hidden quantity leaves the students’ readings and graphs', async () => {
    const offered = () =>
      witness.room.notebooks.get(1)!.notebook!.runQuantities.map(({ id }) => id);
    await panel.getByText('Hide quantities from the students').click();
    const choice = panel.locator('[data-quantity]').first();
    const id = (await choice.getAttribute('data-quantity'))!;
    assert.ok(offered().includes(id));
    await choice.getByRole('checkbox').check();
    await until('it is gone', () => !offered().includes(id));
    await panel.getByText('1 hidden').waitFor();
  });

  await t.test('settings without effect are not shown', async () => {
    await putOn('collisions', 'mass_1');
    const unused = info().parameters.filter((parameter) => parameter.unused);
    assert.ok(unused.length > 0);
    const shown = await page.locator('[data-parameter]').count();
    assert.equal(shown, info().parameters.length - unused.length);
  });

  await t.test('very large and very small values, and true time', async () => {
    await putOn('magnet', 'field');
    assert.equal(await field('speed').inputValue(), '1e7');
    await enter('speed', '1.5×10^7');
    await until('the speed arrives', () => witness.parameter('speed') === 1.5e7);
    await putOn('charges', 'charge_1');
    await enter('charge_1', '1.5e-6');
    await until('the charge arrives', () => witness.parameter('charge_1') === 1.5e-6);
    assert.equal(await field('charge_1').inputValue(), '1.5e-6');

    await putOn('orbit', 'radius');
    await stepTo(2);
    assert.ok(info().trueSeconds > 100);
    await clock.getByText(`${2 * info().trueSeconds} s`).waitFor();
  });

  await t.test('while time is stepped, the readings are exact to four digits', async () => {
    await putOn('spring', 'mass_a');
    const [massA, massB, stiffness, speedB] = [1, 3, 12, 0.25];
    const values = { mass_a: massA, mass_b: massB, stiffness, speed_b: speedB };
    await witness.instruct({ case: 'setParameters', value: { values } }, 1);
    await until('the page has them', async () => (await field('speed_b').inputValue()) === '0.25');
    const velocities = page.locator('.chart', { hasText: 'Velocity' }).locator('.legend b');
    const centre = (massB * speedB) / (massA + massB);
    const angularFrequency = Math.sqrt(stiffness * (1 / massA + 1 / massB));
    const expectAt = async (timeS: number) => {
      await clock.getByText(`${timeS.toFixed(3)} s`).waitFor();
      const ofA = centre * (1 - Math.cos(angularFrequency * timeS));
      const shown = await velocities.allInnerTexts();
      assert.ok(shown.includes('0.1875'), shown.join());
      assert.ok(
        shown.map(parseTyped).includes(Number(ofA.toPrecision(4))),
        `${ofA} ${shown.join()}`,
      );
    };
    await stepTo(0);
    await expectAt(0);
    await button('One step on').click();
    await expectAt(0.02);
    await stepTo(1.234);
    await expectAt(1.234);
    await button('One step back').click();
    await expectAt(1.214);
  });

  await t.test('no two lines of a chart differ by colour alone', async () => {
    const charts = await page
      .locator('.legend')
      .evaluateAll((keys) =>
        keys.map((key) =>
          [...key.querySelectorAll('path')].map((line) =>
            ['stroke-width', 'stroke-dasharray'].map((name) => line.getAttribute(name)).join(),
          ),
        ),
      );
    assert.equal(charts.length, 3);
    for (const strokes of charts) assert.equal(new Set(strokes).size, strokes.length);
  });

  await t.test('an export has only the chosen quantities, with their units', async () => {
    await button('Download CSV').click();
    const row = page.locator('[data-run]').first();
    await row.getByText('Two blocks and a spring').waitFor();
    await row.getByText('Choose columns').press('Enter');
    await row.locator('[data-quantity=block_b_vx] input').check();
    const { text } = await downloadBy(buttonIn(row, 'Download'));
    assert.match(text, /^\uFEFF?time[^,]*,block_b_vx \(m\/s\)\r?\n0(\.0*)?,0\.250*\r?\n/);
  });

  await t.test('a run that cannot go on says why', async () => {
    await button('Gallery').click();
    await button('Write a new one').click();
    await page.locator('textarea').fill(tooStiff);
    await button('Save and put on this bench').click();
    await until('the bench has it', () => info().experiment === 'my_experiment');
    if (!info().fault) await button('Release').click();
    const fault = await until('it stops', () => info().fault);
    await panel.getByRole('alert').getByText(fault.en).waitFor();
  });

  await t.test('a message to someone who is away says so, and covers no button', async () => {
    const mei = await SocketStudent.join(server.origin, witness.code, 'Mei');
    mei.vanish();
    await page.getByText('Connection lost').waitFor();
    await page.getByRole('textbox', { name: 'Message' }).fill('Come back');
    await button('Send').click();
    const notice = page.getByText('Not connected: Mei. It will arrive when they are back.');
    await page.evaluate(() => scrollTo(0, 0));
    const tools = (await page.locator('.stage-tools').boundingBox())!;
    assert.ok((await notice.boundingBox())!.y >= tools.y + tools.height);
  });

  assert.deepEqual(errors, []);
});
