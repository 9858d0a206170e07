import fs from 'node:fs';
import type { TestContext } from 'node:test';

import type { Locator, Page } from 'playwright-core';

import { openClass } from './class_with_witness';
import { dropDrawCalls } from './drawing';
import { openPage } from './harness';

export function buttonIn(scope: Page | Locator, name: string): Locator {
  return scope.getByRole('button', { name, exact: true });
}

/** Presses `button`, and gives the file that the browser then saves. */
export async function downloadBy(button: Locator): Promise<{ name: string; text: string }> {
  const [download] = await Promise.all([button.page().waitForEvent('download'), button.click()]);
  const text = fs.readFileSync(await download.path(), 'utf8');
  return { name: download.suggestedFilename(), text };
}

/** A class whose console is open. Its 3D views run, but draw nothing until a test asks them to. */
export async function openConsole(context: TestContext, width = 1160) {
  const { server, browser, witness } = await openClass(context, 'serve');
  const { page, errors } = await openPage(browser, { viewport: { width, height: 640 } });
  await dropDrawCalls(page);
  await page.goto(server.consoleUrl);
  return { server, browser, witness, page, errors };
}
