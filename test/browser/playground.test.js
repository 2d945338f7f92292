import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { instanceExamples } from '#dist/formats/examples.js';
import { scaleOf } from '#dist/instance/scale.js';
import { startBrowser } from '../support/browser.js';
import { busyInstance, example, times } from '../support/instances.js';
import { ROOT } from '../support/processes.js';
import { eventually, startService } from '../support/service.js';
import { oneQuery, twoDue } from '../support/staged.js';

const open = await startBrowser(t);
const service = await startService(t);

t.test('every example is solved, drawn and compared', async (t) => {
  const { page, complaints, text, status } = await open(t, service.url);
  await status('Done.');
  t.equal(await page.inputValue('#example'), 'two-rack-shuffle');
  for (const { name, description, value } of instanceExamples()) {
    await page.selectOption('#example', name);
    await status('Done.');
    const { metrics, units } = (await service.post('/schedule', value)).body;
    t.equal(await text('#cost'), scaleOf(units).time(metrics.weightedFlowTime), name);
    t.equal(await text('#source'), description);
    t.match(await text('#costs'), /(?=[^]*fifo)(?=[^]*sebf)(?=[^]*primal-dual)(?=[^]*lower bound)/);
    const working = value.jobs.filter(({ tasks }) => tasks.length > 0);
    t.ok((await page.locator('#gantt rect[fill]').count()) >= working.length);
    t.equal(await page.isVisible('#map svg'), 'links' in value.model);
    if (value.model.type === 'network') t.match(await text('#limits'), /oslo → frankfurt[^]*%/);
  }
  t.same(complaints, []);
});

t.test('hover, zoom by keyboard and by dragging, and the exports', async (t) => {
  const { page, complaints, text, status } = await open(t, service.url, { colorScheme: 'dark' });
  await status('Done.');
  await page.selectOption('#example', 'mapreduce-cluster');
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
  await page.getByText('Copied the curl command.').waitFor();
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

t.test('a physical instance is shown in seconds, bytes and bit rates', async (t) => {
  const { page, complaints, text, status, solve } = await open(t, service.url);
  await status('Done.');
  await solve({
    start: '2030-01-31T09:30:00Z',
    model: { type: 'switch', capacity: '8 Gbit/s' },
    jobs: [
      { id: 'small', tasks: [{ from: 'a', to: 'c', size: '500 MB' }] },
      { id: 'large', tasks: [{ from: 'b', to: 'c', size: '2.5 GB' }] },
    ],
  });
  t.equal(await text('#cost'), '3.5 s');
  t.match(await text('#gap-note'), 'less than 3.5 s.');
  t.match(await text('#costs'), 'lower bound 3.5 s');
  for (const chart of ['#gantt', '#load']) {
    t.match(await text(chart), /\n2\.5\n3\nseconds from 2030-01-31T09:30:00Z/);
  }
  t.match(await text('#flow-times'), /\n3\nseconds$/);
  t.match(await text('#limits'), '100%, capacity 8 Gbit/s');
  await page.locator('#gantt rect[fill]').last().hover({ force: true });
  t.match(await text('#tooltip'), 'Size 2.5 GB, in 1 task\nReleased at 0 s, complete at 3 s');
  await page.locator('#load [aria-label=rect] rect').first().hover({ force: true });
  t.match(await text('#tooltip'), /^receiving port c\nAround 1\.\d+ s: 8 Gbit\/s of 8 Gbit\/s used$/);
  await page.getByText('Jobs by priority').click();
  t.match(await text('#job-rows'), 'small\t0\t1\t0 s\t500 ms\t2030-01-31T09:30:00.500Z');
  t.notMatch(await text('#results'), /tick/);
  t.same(complaints, []);
});

t.test('the chart shows what a stage waited for', async (t) => {
  const { page, complaints, text, status, solve } = await open(t, service.url);
  await status('Done.');
  t.equal(await text('#gantt-key'), '');
  await solve(oneQuery());
  t.equal(await text('#gantt-key'), 'waits for a stage\nfrom the stage awaited\ndelay\nends without work');
  const join = page.locator('#gantt rect[fill]').last();
  const [delay, bar] = await Promise.all(
    [page.locator('#gantt [aria-label=delay]'), join].map((mark) =>
      mark.evaluate((shape) => shape.getBBox().x),
    ),
  );
  const tick = (await join.boundingBox()).width / 2;
  t.ok(Math.abs(bar - delay - 2 * tick) < 1, 'the delay leads up to the bar');
  await join.hover({ force: true });
  t.match(await text('#tooltip'), 'Ready at tick 5, after job users and a delay of 2');
  t.match(
    await page.locator('#flow-times [aria-label=line] path').first().getAttribute('d'),
    /^M([\d.]+),[\d.]+(L\1,[\d.]+)+$/,
    'only the query has a flow time',
  );
  t.notOk(await page.isVisible('#deadlines-card'));
  await page.selectOption('#rows', 'resource');
  t.equal(await text('#gantt-key'), '');
  t.same(complaints, []);
});

t.test('late jobs are explained, and a cheaper rule with less on time is behind', async (t) => {
  const { page, complaints, text, status, solve } = await open(t, service.url);
  await status('Done.');
  const instance = twoDue('<b>media');
  await solve(instance);
  const { obstacle } = (await service.post('/schedule', instance)).body.jobs[0];
  t.match(await text('#deadlines-card'), /^1 of 2 on time\s+Their weight is 3, the most possible/);
  t.equal(await text('#late-jobs'), `<b>media, of weight 2, is late by 8. ${obstacle.message}`);
  t.equal(await text('#gantt-key'), 'deadline\nlate');
  t.equal(await text('#gain'), 'More on time');
  t.match(await text('#gain-note'), 'weight 3 against 2, at 29.4% more cost. Against sebf: more on time');
  t.match(await text('#gap-note'), 'no schedule with as much weight on time');
  t.match(await text('#costs'), /^this schedule\n/);
  t.equal(await page.locator('#costs [aria-label=bar][fill=none] rect').count(), 3);
  await page.getByText('Jobs by priority').click();
  t.match(await text('#job-rows'), '\t10\t2, late');

  await solve(example('slot-pool'));
  for (const part of ['#deadlines-card', '#late-panel', '#due']) t.notOk(await page.isVisible(part), part);
  t.same(complaints, []);
});

t.test('no label is cut off on a phone', async (t) => {
  const { page, status, solve } = await open(t, service.url, { viewport: { width: 390, height: 800 } });
  await status('Done.');
  const inEpochTime = example('backbone-to-hub');
  for (const job of inEpochTime.jobs) job.release = 1_900_000_000_000 + (job.release ?? 0);
  const farApart = example('incast');
  farApart.jobs[0].tasks[0].size = '90 TB';
  const examples = ['two-rack-shuffle', 'site-replication', 'query-stages', 'nightly-replication'];
  for (const instance of [...examples.map(example), inEpochTime, farApart]) {
    await solve(instance);
    const cut = await page.locator('#results svg text').evaluateAll((labels) =>
      labels
        .filter((label) => {
          const [box, frame] = [label, label.ownerSVGElement].map((each) => each.getBoundingClientRect());
          return (
            Math.max(
              frame.left - box.left,
              box.right - frame.right,
              frame.top - box.top,
              box.bottom - frame.bottom,
            ) > 1
          );
        })
        .map((label) => label.textContent),
    );
    t.same(cut, []);
    t.ok(await page.evaluate('document.documentElement.scrollWidth <= 390'));
  }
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
  const { metrics } = (await service.post('/schedule', example('two-rack-shuffle'))).body;
  t.match(
    await text('.live-responses-table'),
    new RegExp(`200[^]*"weightedCompletionTime": ${metrics.weightedCompletionTime},`),
  );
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
