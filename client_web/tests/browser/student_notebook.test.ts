// A student at a laptop measures with the notebook, and the teacher sees the same one.
import assert from 'node:assert/strict';
import { test } from 'node:test';

import type {} from '../../src/student/main';
import { parseTyped } from '../../src/text/numbers';
import { openClass } from './class_with_witness';
import { buttonIn, downloadBy, openConsole } from './console_page';
import { dropDrawCalls } from './drawing';
import { openPage, until } from './harness';

/** That of Venus, so that nothing can give the right answer by knowing 9.81. */
const gravity = 8.87;
const lengthCount = 5;

test('the notebook', async (t) => {
  const { server, browser, witness } = await openClass(t, 'serve');
  await witness.instruct({ case: 'chooseExperiment', value: { experiment: 'pendulum' } }, 1);
  await witness.instruct({ case: 'setParameters', value: { values: { gravity, angle: 10 } } }, 1);
  await witness.instruct({ case: 'setHidden', value: { hidden: { gravity: true } } }, 1);
  await witness.instruct({ case: 'setNoise', value: { noise: true } }, 1);

  const { page, errors } = await openPage(browser, { viewport: { width: 920, height: 640 } });
  await dropDrawCalls(page);
  await page.goto(`${server.origin}/#code=${witness.code}`);
  await page.fill('[name=name]', 'Ada');
  await page.click('#join-on-screen');
  const notebook = page.getByRole('region', { name: 'Notebook' });
  const button = (name: string) => buttonIn(notebook, name);
  const choose = (name: string, value: string) =>
    notebook.getByRole('combobox', { name }).selectOption(value);
  const reading = (id: string) => notebook.locator(`[data-reading=${id}] b`);
  const valueOf = async (id: string) => parseTyped((await reading(id).innerText()).split('±')[0]);
  const rows = notebook.locator('[data-row]');
  const rowCountIs = (count: number) =>
    until(`the table has ${count} rows`, async () => (await rows.count()) === count);
  const graph = () => witness.room.notebooks.get(1)!.notebook!.graph!;
  const period = 'gate_1_period';

  await t.test('a student finds g from a pendulum within 2 %', async (finding) => {
    assert.match(await notebook.locator('[data-setting=gravity] output').innerText(), /^\?/);
    await notebook
      .getByRole('button', { name: /light gate/i })
      .first()
      .press('Enter');
    const length = notebook.locator('[data-setting=length] output');
    for (let row = 1; row <= lengthCount; row++) {
      const before = await length.innerText();
      await button('Decrease Length').press('Enter');
      await until('the length is another', async () => (await length.innerText()) !== before);
      await button('Reset').press('Enter');
      await notebook.getByText('Press Release to start').waitFor();
      await reading(period).getByText('–').waitFor();
      await button('Release').press('Enter');
      await reading(period).getByText('±').waitFor();
      await button('Record').press('Enter');
      await rowCountIs(row);
    }
    await button('Graph').press('Enter');
    await choose('Horizontal axis', 'length');
    await choose('Vertical axis', period);
    await choose('Power of y', '2');
    await button('Line').press('Enter');
    await notebook.locator('[data-reading=a]').getByText('s²/m').waitFor();
    assert.match(await reading('a').innerText(), /^4\.\d+ ± 0\.\d+$/);
    const found = (4 * Math.PI ** 2) / (await valueOf('a'));
    finding.diagnostic(`The slope is ${await reading('a').innerText()}, so g is ${found}.`);
    assert.ok(Math.abs(found / gravity - 1) < 0.02, `g came out as ${found}`);
  });

  await t.test('a stretch is dragged or typed', async () => {
    const area = notebook.locator('.graph-frame .u-over');
    await area.scrollIntoViewIfNeeded();
    const { x, y, width } = (await area.boundingBox())!;
    await page.mouse.move(x + 0.99 * width, y + 20);
    await page.mouse.down();
    await page.mouse.move(x + 0.5 * width, y + 20, { steps: 3 });
    await page.mouse.up();
    const dragged = await until('the server has it', () => graph().choice?.stretch);
    assert.ok(dragged.from < Math.max(...graph().x) && dragged.to > Math.max(...graph().x));
    await notebook.getByRole('textbox', { name: 'Stretch from' }).fill('0,25');
    await page.keyboard.press('Enter');
    await until('the typed end arrives', () => graph().choice?.stretch?.from === 0.25);
    assert.equal(graph().choice?.stretch?.to, dragged.to);
    await button('All').click();
    await until('the stretch is gone', () => !graph().choice?.stretch);
  });

  await t.test('a sine through the run has the period that the gate measured', async () => {
    const lastPeriodS = Math.sqrt(graph().y.at(-1)!);
    await until('it has swung a while', () => witness.bench.runTimeS > 3 * lastPeriodS);
    await button('Pause').click();
    await button('Resume').waitFor();
    await button('The run').click();
    await button('Take the last 8 s').waitFor();
    await choose('Vertical axis', 'bob_x');
    await button('Sine').click();
    assert.ok(Math.abs((await valueOf('period')) / lastPeriodS - 1) < 0.02);
  });

  await t.test('an instrument’s own buttons come and go with it', async () => {
    await button('Measure').click();
    const toolbox = notebook.getByRole('group', { name: 'Toolbox' });
    const stopwatch = notebook.getByRole('group', { name: 'Stopwatch' });
    await buttonIn(toolbox, 'Stopwatch').click();
    await toolbox.getByRole('button', { name: 'Stopwatch', pressed: true }).waitFor();
    await buttonIn(stopwatch, 'Start').click();
    await buttonIn(stopwatch, 'Stop').waitFor();
    await buttonIn(toolbox, 'Stopwatch').click();
    await stopwatch.waitFor({ state: 'detached' });
  });

  await t.test('the CSV has the chosen columns, also in Chinese', async () => {
    await notebook.getByText('Choose columns').click();
    await notebook.locator('[data-quantity=mass] input').check();
    const ticked = await notebook
      .locator('[data-quantity]:has(:checked)')
      .evaluateAll((labels) => labels.map(({ dataset }) => dataset.quantity!));
    for (const id of ticked.filter((each) => !['length', 'mass', period].includes(each))) {
      await notebook.locator(`[data-quantity=${id}] input`).uncheck();
    }
    await until(
      'three columns show',
      async () => (await notebook.locator('thead th').count()) === 4,
    );
    await button('Delete row 2').click();
    await rowCountIs(lengthCount - 1);
    const { name, text } = await downloadBy(button('Download CSV'));
    assert.equal(name, 'bench-1-pendulum-table.csv');
    assert.match(
      text,
      /^\uFEFFLength \(m\),Mass \(kg\),[^,]+ \(s\)\r\n([\d.]+,[\d.]+,[\d.]+\r\n){4}$/,
    );

    await buttonIn(page, '中文').click();
    const chinese = await downloadBy(buttonIn(page, '下载 CSV'));
    assert.match(chinese.text, /^\uFEFF\p{Script=Han}+ \(m\),质量 \(kg\),/u);
    await buttonIn(page, 'English').click();
  });

  await t.test('at a locked bench only the teacher records', async () => {
    await witness.instruct({ case: 'lockBench', value: { locked: true } }, 1);
    await button('Record').click();
    await page
      .locator('footer')
      .getByText(/locked/)
      .waitFor();
    const { page: teacher, errors: teacherErrors } = await openConsole(browser, server);
    await buttonIn(teacher, 'Notebook').click();
    const teachers = teacher.getByRole('region', { name: 'Notebook' });
    await teachers.locator('[data-row]').first().waitFor();
    assert.equal(await teachers.locator('[data-row]').count(), lengthCount - 1);
    await buttonIn(teachers, 'Record').click();
    await rowCountIs(lengthCount);
    await teacher.close();
    assert.deepEqual(teacherErrors, []);
    await witness.instruct({ case: 'lockBench', value: { locked: false } }, 1);
    await page.waitForFunction(() => !window.kinelab.laptop!.bench!.info.locked);
  });

  await t.test('the table is cleared only after asking', async () => {
    await button('Clear').press('Enter');
    await button('Keep it').press('Enter');
    await button('Record').click();
    await rowCountIs(lengthCount + 1);
    await button('Clear').click();
    await button('Delete all').click();
    await rowCountIs(0);
  });

  await t.test('the notebook stands beside the view, and gives its room back', async () => {
    const viewWidth = async () => (await page.locator('#stage canvas').boundingBox())!.width;
    assert.ok((await viewWidth()) <= (await notebook.boundingBox())!.x);
    await buttonIn(page, 'Notebook').click();
    await notebook.waitFor({ state: 'detached' });
    assert.equal(await viewWidth(), 920);
  });

  assert.deepEqual(errors, []);
});
