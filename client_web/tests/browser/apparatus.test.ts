// With KINELAB_PICTURES set to a folder, this also saves what it draws there.
import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';

import esbuild from 'esbuild';

import type {} from './apparatus_page';
import { launchBrowser, openPage } from './harness';

test('paths and trails are seen from any side, unless a board hides them', async (context) => {
  const browser = await launchBrowser();
  context.after(() => browser.close());
  const { page, errors } = await openPage(browser, { viewport: { width: 1200, height: 720 } });
  const { outputFiles } = await esbuild.build({
    entryPoints: ['tests/browser/apparatus_page.ts'],
    bundle: true,
    write: false,
    logLevel: 'error',
  });
  await page.setContent('<body style="margin: 0"><canvas></canvas></body>');
  await page.addScriptTag({ content: outputFiles[0].text });

  const eyes = {
    laptop: undefined,
    side: [3, 1.2, 0.3],
    below: [0.8, 0.1, 1.6],
    behind: [0.8, 0.5, -2.5],
  };
  for (const [name, eye] of Object.entries(eyes)) {
    const seen = await page.evaluate((eye) => window.drawFrom(eye), eye);
    context.diagnostic(`${name}: ${JSON.stringify(seen)}`);
    const folder = process.env.KINELAB_PICTURES;
    if (folder) await page.screenshot({ path: path.join(folder, `apparatus_${name}.png`) });
    assert.equal(seen.error, 0);
    assert.ok(seen.fieldLine > 100 && seen.trail > 100, name);
    assert.ok(name === 'behind' ? seen.dots === 0 : seen.dots > 50, name);
  }
  assert.deepEqual(errors, []);
});
