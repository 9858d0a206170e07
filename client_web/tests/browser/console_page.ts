import fs from 'node:fs';

import type { Browser, Locator, Page } from 'playwright-core';

import { dropDrawCalls } from './drawing';
import { openPage, type RunningServer } from './harness';

export function buttonIn(scope: Page | Locator, name: string): Locator {
  return scope.getByRole('button', { name, exact: true });
}

/** Presses `button`, and gives the file that the browser then saves. */
export async function downloadBy(button: Locator): Promise<{ name: string; text: string }> {
  const [download] = await Promise.all([button.page().waitForEvent('download'), button.click()]);
  const text = fs.readFileSync(await download.path(), 'utf8');
  return { name: download.suggestedFilename(), text };
}

/** Its 3D views run, but draw nothing until a test asks them to. */
export async function openConsole(browser: Browser, server: RunningServer, width = 1160) {
  const opened = await openPage(browser, { viewport: { width, height: 640 } });
  await dropDrawCalls(opened.page);
  await opened.page.goto(server.consoleUrl);
  return opened;
}
