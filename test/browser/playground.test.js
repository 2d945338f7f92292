import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import t from 'tap';
import { busyInstance, example, MODEL_TYPES, times } from '../support/instances.js';
import { ROOT } from '../support/processes.js';
import { eventually, startService } from '../support/service.js';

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
const browser = await chromium.launch({ executablePath, args: quiet });
t.teardown(() => browser.close());
const service = await startService(t);

/** Opens a page. `complaints` collects console errors, exceptions, and requests to anywhere else. */
async function open(t, url, options) {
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
  return {
    page,
    complaints,
    text: (selector) => page.locator(selector).innerText(),
    status: (pattern) => page.locator('#status').getByText(pattern).waitFor(),
    upload: (name, content) =>
      page.setInputFiles('#file', { name, mimeType: 'text/plain', buffer: Buffer.from(content) }),
  };
}

t.test('every example is solved, drawn and compared', async (t) => {
  const { page, complaints, text, status } = await open(t, service.url);
  await status('Done.');
  for (const type of MODEL_TYPES) {
    await page.selectOption('#example', type);
    await status('Done.');
    t.equal(
      await text('#cost'),
      String((await service.post('/schedule', example(type))).body.metrics.weightedFlowTime),
      type,
    );
    t.match(await text('#costs'), /(?=[^]*fifo)(?=[^]*sebf)(?=[^]*primal-dual)(?=[^]*lower bound)/);
    t.ok((await page.locator('#gantt rect[fill]').count()) >= example(type).jobs.length);
    if (type === 'network') t.match(await text('#limits'), /oslo → frankfurt[^]*%/);
  }
  t.same(complaints, []);
});

t.test('hover, zoom by keyboard and by dragging, and the exports', async (t) => {
  const { page, complaints, text, status } = await open(t, service.url, { colorScheme: 'dark' });
  await status('Done.');
  await page.selectOption('#rows', 'resource');
  await page.locator('#gantt rect[fill]').first().hover({ force: true });
  t.match(await text('#tooltip'), /receiving port a\n.*1 of 1 used\nJob /);

  const whole = await text('#gantt');
  await page.locator('#gantt').press('+');
  t.not(await text('#gantt'), whole);
  await page.locator('#gantt').press('0');
  t.equal(await text('#gantt'), whole);
  await page.dragAndDrop('#gantt', '#gantt', {
    sourcePosition: { x: 200, y: 30 },
    targetPosition: { x: 350, y: 30 },
  });
  t.not(await text('#gantt'), whole);

  await page.getByRole('button', { name: 'Copy curl command' }).click();
  await status('Copied');
  t.match(await page.evaluate('navigator.clipboard.readText()'), `curl -sS '${service.url}/schedule'`);
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: 'Download answer' }).click(),
  ]);
  t.equal(
    String(JSON.parse(readFileSync(await download.path())).metrics.weightedFlowTime),
    await text('#cost'),
  );
  t.same(complaints, []);
});

t.test('errors point at their line', async (t) => {
  const { page, complaints, text, status, upload } = await open(t, service.url);
  await status('Done.');
  const faults = [
    [
      '{\n"model": {"type": "uniform"},\n"jobs": [\n{"id": 1, "tasks": [],\n"weigth": 2}]}',
      /^Line 5: Unknown field "weigth"/,
    ],
    ['{\n"model": {"type": "uniform"}\n"jobs": []}', /^Line 3: Not valid JSON/],
  ];
  for (const [json, message] of faults) {
    await page.locator('.cm-content').fill(json);
    await page.click('#solve');
    await page.locator('#error').getByText(message).waitFor();
    t.equal(await page.locator('.cm-lint-marker-error').count(), 1);
  }
  await upload('flows.csv', 'job,from,to,size\nj,a,b,many\n');
  await page.locator('#error').getByText('The size').waitFor();
  t.match(await text('#error'), /^Line 2/);
  t.same(
    complaints.filter((complaint) => !complaint.includes('400 (Bad Request)')),
    [],
    'the browser notes the refusals, and nothing else',
  );
});

t.test('a dropped file with markup for ids, on a narrow screen', async (t) => {
  const { page, complaints, text, status } = await open(t, service.url, {
    viewport: { width: 360, height: 700 },
  });
  await status('Done.');
  const id = '<img src=x onerror=alert(1)>';
  const csv = JSON.stringify(`job,from,to,size\n${id},<b>,</svg>,3\n`);
  const dataTransfer = await page.evaluateHandle(
    `{ const data = new DataTransfer(); data.items.add(new File([${csv}], 'a.csv')); data }`,
  );
  await page.dispatchEvent('.cm-content', 'drop', { dataTransfer });
  await status('Done.');
  await page.getByText('Jobs by priority').click();
  t.match(await text('#job-rows'), id);
  t.equal(await page.locator('#results img, #results b').count(), 0);
  t.ok(await page.evaluate('document.documentElement.scrollWidth <= 360'));
  t.same(complaints, []);
});

t.test('a large trace is aggregated, and a long solve shows progress and can be cancelled', async (t) => {
  const { page, complaints, text, status, upload } = await open(t, service.url);
  await status('Done.');
  const ports = times(60, (port) => port);
  const lines = times(
    30,
    (id) =>
      `${id} ${900 * id} 60 ${ports.join(' ')} 60 ${ports.map((port) => `${port}:${60 * (1 + ((id * port) % 7))}`).join(' ')}`,
  );
  await upload('trace.txt', `60 30\n${lines.join('\n')}\n`);
  await status('Done.');
  t.match(await text('#source'), '108,000 tasks');
  t.ok((await page.locator('#gantt rect').count()) < 5000);

  await page.fill('#time-limit', '600');
  await upload('long.json', JSON.stringify(busyInstance('network', 1, { jobs: 3000, width: 30 })));
  await status(/flow time [\d,]+, bound/);
  await page.click('#cancel');
  await status('Cancelled.');
  t.ok(
    await eventually(async () => (await service.metric('coflow_worker_restarts_total')) === 1),
    'the worker is freed',
  );
  t.same(complaints, []);
});

t.test('it asks for the key where keys are set', async (t) => {
  const guarded = await startService(t, { API_KEYS: 'sesame' });
  const { page, complaints, status } = await open(t, guarded.url);
  await status('Enter the API key');
  await page.fill('#key', 'sesame');
  await page.press('#key', 'Enter');
  await status('Done.');
  t.same(complaints, []);
});

t.test("Swagger UI's Try it out", async (t) => {
  const { page, complaints, text } = await open(t, `${service.url}/docs`);
  await page.locator('.opblock-summary-path[data-path="/schedule"]').click();
  await page.getByRole('button', { name: 'Try it out' }).click();
  await page.getByRole('button', { name: 'Execute' }).click();
  t.match(await text('.live-responses-table'), /200[^]*"weightedCompletionTime": 22/);
  t.same(complaints, []);
});

t.test("the README's chart is a well-formed picture", async (t) => {
  const { page } = await open(t, service.url);
  const source = `data:image/svg+xml;base64,${readFileSync(join(ROOT, 'docs/gantt.svg'), 'base64')}`;
  t.equal(
    await page.evaluate(`Object.assign(new Image(), { src: '${source}' }).decode().then(() => 'decoded')`),
    'decoded',
  );
});
