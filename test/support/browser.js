import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const executablePath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find(existsSync);
if (!executablePath) throw new Error('Install chromium, or set CHROMIUM to the path of a browser like it.');
const quiet = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
];

/** Starts a browser until the test ends, and returns a function that opens a page in it. */
export async function startBrowser(t) {
  const browser = await chromium.launch({ executablePath, args: quiet });
  t.teardown(() => browser.close());
  return open.bind(null, browser);
}

/** Opens a page. `complaints` collects console errors, exceptions, and requests to anywhere else. */
async function open(browser, t, url, options) {
  const page = await browser.newPage({ permissions: ['clipboard-read', 'clipboard-write'], ...options });
  const complaints = [];
  page.setDefaultTimeout(90_000);
  page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on(
    'request',
    (request) =>
      /^http/.test(request.url()) &&
      new URL(request.url()).origin !== new URL(url).origin &&
      complaints.push(request.url()),
  );
  t.teardown(() => page.close());
  await page.goto(url);
  const status = (pattern) => page.locator('#status').getByText(pattern).waitFor();
  const upload = (name, content) =>
    page.setInputFiles('#file', { name, mimeType: 'text/plain', buffer: Buffer.from(content) });
  /** The answer is drawn, and no comparison is outstanding. */
  const done = async () => {
    await status('Done.');
    await page.locator('#gain-card[aria-busy=false]').waitFor();
  };
  return {
    page,
    done,
    complaints,
    text: (selector) => page.locator(selector).innerText(),
    status,
    upload,
    async solve(instance) {
      await upload('instance.json', JSON.stringify(instance));
      await done();
    },
    /** Waits out the first example, and lifts the limit so that a busy machine cuts nothing short. */
    async settle() {
      await done();
      await page.fill('#time-limit', '600');
    },
    /** Keeps matching requests from the service until `release`. `first` resolves to the first of them. */
    async hold(pattern) {
      let [arrive, release] = [];
      const first = new Promise((resolve) => (arrive = resolve));
      const released = new Promise((resolve) => (release = resolve));
      await page.route(pattern, async (route) => {
        arrive(route.request());
        await released;
        await route.fallback();
      });
      return { first, release };
    },
  };
}
