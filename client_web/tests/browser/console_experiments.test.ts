// A teacher picks experiments from the gallery, and writes their own.
import assert from 'node:assert/strict';
import { test } from 'node:test';

import { fromBinary } from '@bufbuild/protobuf';
import type { Page } from 'playwright-core';

import { PreviewExperimentRequestSchema } from '../../src/generated/lab_pb';
import { openClass } from './class_with_witness';
import { buttonIn, downloadBy, openConsole } from './console_page';
import { until } from './harness';

const title = '<b>单摆</b> & co';
const pendulum = `version = 1
title = "${title}"
gravity = 9.81

[parameters.length]
default = 0.5
min = 0.2
max = 1
unit = "m"

[[body]]
name = "bob"
mass = 0.2
position = ["0.6 * length", "2 - 0.8 * length", 0]

[[link]]
kind = "rod"
from = [0, 2, 0]
to = "bob"
`;
const mistaken = pendulum.replace('mass = 0.2', 'mass = "weight"');
const lineOfMass = 13;

function setDrawing(page: Page, on: boolean): Promise<boolean> {
  return page.evaluate((value) => (window.reallyDraws = value), on);
}

/** The picture of an experiment's card, and how many colours it has. */
async function pictureOf(page: Page, id: string): Promise<{ url: string; colors: number }> {
  const card = page.locator(`[data-experiment=${id}]`);
  await card.scrollIntoViewIfNeeded();
  return card.locator('img').evaluate(async (image: HTMLImageElement) => {
    await image.decode();
    const context = new OffscreenCanvas(448, 252).getContext('2d')!;
    context.drawImage(image, 0, 0, 448, 252);
    const pixels = new Uint32Array(context.getImageData(0, 0, 448, 252).data.buffer);
    return { url: image.src, colors: new Set(pixels).size };
  });
}

test('experiments in the console', async (t) => {
  const { server, browser, witness } = await openClass(t, 'serve');
  const { page, errors } = await openConsole(browser, server);
  const dialog = page.getByRole('dialog').last();
  const button = (name: string) => buttonIn(dialog, name);
  const card = (id: string) => page.locator(`[data-experiment=${id}]`);
  const source = page.getByRole('textbox', { name: 'The experiment’s file' });
  const load = (name: string, buffer: Buffer) =>
    dialog.locator('input[type=file]').setInputFiles({ name, mimeType: 'text/plain', buffer });
  const openGallery = () => buttonIn(page, 'Gallery').press('Enter');
  const experiments = () => [...witness.room.benches.values()].map(({ info }) => info.experiment);
  let previews = 0;
  page.on('request', (request) => (previews += Number(request.url().endsWith('Experiment'))));

  await t.test('the gallery has topics, and draws the pictures that come into view', async () => {
    await buttonIn(page, 'Gallery').waitFor();
    await setDrawing(page, true);
    await openGallery();
    const ids = await page
      .locator('[data-experiment]')
      .evaluateAll((cards) => cards.map(({ dataset }) => dataset.experiment!));
    assert.ok(ids.length >= 16 && (await dialog.locator('section h3').count()) >= 4);
    assert.ok((await card('pendulum').locator('.choose small').innerText()).length > 20);
    const [first, second] = [await pictureOf(page, ids[0]), await pictureOf(page, ids[1])];
    assert.ok(first.colors > 100 && second.colors > 100 && first.url !== second.url);
    await setDrawing(page, false);
    assert.equal(await card(ids.at(-1)!).locator('img').count(), 0);

    await page.keyboard.press('Escape');
    await openGallery();
    assert.equal((await pictureOf(page, ids[0])).url, first.url);
  });

  await t.test('an experiment goes to this bench, or to all', async () => {
    await card('orbit').locator('.choose').press('Enter');
    await until('bench 1 has it', () => experiments()[0] === 'orbit');
    assert.notEqual(experiments()[1], 'orbit');
    await openGallery();
    await button('All benches').click();
    await card('incline').locator('.choose').click();
    await until('all have it', () => experiments().every((id) => id === 'incline'));
  });

  await t.test('a file from Notepad opens, and one that is no text is refused', async () => {
    await openGallery();
    await load('lesson.docx', Buffer.from([0x50, 0x4b, 3, 4, 20, 0, 6, 0]));
    await dialog.getByText('lesson.docx is not plain text').waitFor();
    await load(
      'Year 10.toml',
      Buffer.from(`\uFEFF${pendulum.replaceAll('\n', '\r\n')}`, 'utf16le'),
    );
    assert.equal(await source.inputValue(), pendulum);
    assert.equal(await dialog.getByLabel('File name').inputValue(), 'year_10');
    await dialog.getByText('No mistakes').waitFor();
  });

  await t.test('the preview plays, turns, and follows its slider', async () => {
    const canvas = dialog.locator('.film canvas');
    const clip = (await canvas.boundingBox())!;
    // The buttons at the top and the caption at the bottom are left out.
    const middle = { ...clip, y: clip.y + 50, height: clip.height - 100 };
    const look = async () => (await page.screenshot({ clip: middle })).toString('base64');
    const seen = new Set<string>();
    await setDrawing(page, true);
    await until('it moves', async () => seen.add(await look()).size > 2);
    await button('Pause').click();
    const settled = () =>
      until('it stands still', async () => {
        const picture = await look();
        await page.waitForTimeout(500);
        return picture === (await look()) && picture;
      });
    const paused = await settled();
    await page.mouse.move(clip.x + 200, clip.y + 100);
    await page.mouse.down();
    await page.mouse.move(clip.x + 240, clip.y + 100);
    await page.mouse.up();
    await until('it has turned', async () => (await look()) !== paused);
    await setDrawing(page, false);

    const asked = page.waitForRequest(/PreviewExperiment/);
    await dialog.getByRole('slider').press('End');
    const { values } = fromBinary(PreviewExperimentRequestSchema, (await asked).postDataBuffer()!);
    assert.deepEqual({ ...values }, { length: 1 });
  });

  await t.test('a mistake is shown at its line, and the last preview stays', async () => {
    await source.fill(mistaken);
    await button(`Line ${lineOfMass}`).click();
    assert.match(await dialog.locator('.verdict').innerText(), /weight/);
    assert.equal(await dialog.locator('.source .marked').innerText(), String(lineOfMass));
    assert.equal(await page.evaluate(() => getSelection()?.toString()), 'mass = "weight"');
    await dialog.getByText('The last version that worked').waitFor();
    assert.equal(await dialog.getByRole('slider').count(), 1);
  });

  await t.test('unsaved text outlasts a stray click, Escape and a reload', async () => {
    await page.mouse.click(3, 3);
    assert.equal(await source.inputValue(), mistaken);
    await page.keyboard.press('Escape');
    await button('Go on editing').click();
    assert.equal(await source.inputValue(), mistaken);
    await page.reload();
    assert.equal(await source.inputValue(), mistaken);
    await button(`Line ${lineOfMass}`).waitFor();
  });

  await t.test('a text that is too long is not sent, and says why', async () => {
    const previewsBefore = previews;
    await source.fill(`${pendulum}# ${'长'.repeat(5400)}`);
    await dialog.getByText(/has 16,\d{3} bytes, and the server takes at most 16,000/).waitFor();
    await button('Save').click();
    await dialog.getByText(/Not done: This text has/).waitFor();
    assert.equal(previews, previewsBefore);
  });

  await t.test('it is saved and put on the bench, and gets a picture', async () => {
    await source.fill(pendulum);
    await button('Save and put on this bench').click();
    await until('bench 1 has it', () => experiments()[0] === 'year_10');
    assert.equal(experiments()[1], 'incline');
    await setDrawing(page, true);
    await openGallery();
    assert.ok((await pictureOf(page, 'year_10')).colors > 100);
    await setDrawing(page, false);
    assert.equal(await card('year_10').locator('b').innerText(), title);
    assert.equal(await page.locator('[data-draft]').count(), 0);
    const file = await downloadBy(button(`Download: ${title}`));
    assert.deepEqual(file, { name: 'year_10.toml', text: pendulum });
  });

  await t.test('a copy replaces another file only after asking, and never a built-in', async () => {
    await card('pendulum').getByText('Copy and edit').click();
    await dialog.getByText('No mistakes').waitFor();
    const copied = await source.inputValue();
    await dialog.getByLabel('File name').fill('pendulum');
    await button('Save').click();
    await dialog.getByText('“pendulum” is a built-in experiment').waitFor();
    await dialog.getByLabel('File name').fill('year_10');
    await button('Save').click();
    await button('Replace').click();
    await dialog.getByText('Saved', { exact: true }).waitFor();
    await button('Close').click();
    await card('year_10').getByRole('button', { name: /^Edit/ }).click();
    assert.equal(await source.inputValue(), copied);
    await button('Close').click();
  });

  await t.test('a file is deleted after asking, and its bench keeps it', async () => {
    await card('year_10')
      .getByRole('button', { name: /^Delete/ })
      .click();
    await button('Delete').click();
    await card('year_10').waitFor({ state: 'detached' });
    assert.equal(experiments()[0], 'year_10');
  });

  await t.test('the example of a new file, and the parts in the help, work', async () => {
    await button('Write a new one').click();
    await dialog.getByText('No mistakes').waitFor();
    await button('Help').click();
    const parts = await dialog.locator('.format-help pre').allInnerTexts();
    await source.fill(
      parts
        .slice(0, -1)
        .join('\n')
        .replace(/^position.*/m, parts.at(-1)!),
    );
    await button('Try it').click();
    await dialog.locator('[data-parameter=length]').waitFor();
  });

  assert.deepEqual(errors, []);
});
