// usage: node guest.js PEOPLE SERVER
// People in a real browser, as guests of tests/reliability. SERVER is an origin or a host.
import esbuild from 'esbuild';

import { launchBrowser, openPage } from '../browser/harness';

async function main(people: number, server: string): Promise<void> {
  const origin = server.includes('://') ? server : `https://${server}:8443`;
  const { outputFiles } = await esbuild.build({
    entryPoints: ['tests/lossy/guest_page.ts'],
    bundle: true,
    write: false,
  });
  const browser = await launchBrowser();
  for (let person = 0; person < people; person++) {
    // Each has a context of its own, so that nobody's connections wait for another's.
    const { page } = await openPage(browser, { ignoreHTTPSErrors: true, bypassCSP: true });
    await page.exposeFunction('report', (lines: string) => process.stdout.write(lines));
    await page.goto(`${origin}/healthz`);
    await page.addScriptTag({ content: outputFiles[0].text });
    await page.waitForFunction(() => document.title === 'answered');
  }
  console.log(`Ready: ${people} in a browser`);
}

void main(Number(process.argv[2]), process.argv[3]);
