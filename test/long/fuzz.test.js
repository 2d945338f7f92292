import { readFileSync } from 'node:fs';
import t from 'tap';
import { dice, example, MODEL_TYPES, times, tinyInstance } from '../support/instances.js';
import { PHYSICAL_TYPES, physicalTwins } from '../support/physical.js';
import { startService } from '../support/service.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 1000);
const FIRST_SEED = Number(process.env.FUZZ_SEED ?? 0);
const NUMBERS = [
  0,
  -0,
  1,
  2,
  3,
  7,
  -1,
  0.5,
  1e-320,
  1e-9,
  1e9,
  2 ** 31,
  2 ** 32,
  2 ** 50,
  2 ** 53 - 1,
  2 ** 53,
  1e100,
  1e308,
];
const VALUES = [null, true, '', '7', 'n0', 'hub', '__proto__', '\ud800\0', [], [[]], {}, { toString: 1 }];
const QUANTITIES = [
  '0 B',
  '1 bit',
  '8 PB',
  '2 gb',
  '1 kB/s',
  '1e6 PB/s',
  '0 s',
  '1 ns',
  '1e40 d',
  '1e-40 s',
  '0000-01-01T00:00:00+23:59',
  '9999-12-31T23:59:60Z',
  '2030-02-30T00:00:00Z',
];
const FIELDS = [
  'id',
  'size',
  'maxRate',
  'weight',
  'release',
  'deadline',
  'delay',
  'after',
  'late',
  'capacity',
  'parent',
  'prime',
  'epsilon',
  'gap',
  'constructor',
];
const SCRAPS = [
  '\n',
  '\r',
  '"',
  ',',
  ';',
  '\t',
  '|',
  ':',
  ' ',
  '.',
  '-',
  '0',
  '9999999999',
  '1e999',
  '\uFEFF',
  '\0',
  '{',
  ']',
  'job',
];
const FILES = ['flows.csv', 'stages.csv', 'coflow-benchmark.txt', 'sincronia.txt'].map((name) =>
  readFileSync(new URL(`../../examples/${name}`, import.meta.url), 'utf8'),
);

const hasUnit = (value) => typeof value === 'string' && /^\d/.test(value);
const containersOf = (value) =>
  value && typeof value === 'object' ? [value, ...Object.values(value).flatMap(containersOf)] : [];

/** Most changes keep to the schema, so that the solver sees odd input too. */
function mutateValue(request, { roll, pick }) {
  const container = pick(containersOf(request));
  const key = pick(Object.keys(container)) ?? 0;
  const kind = roll(0, 9);
  if (kind === 0) container[key] = structuredClone(pick(VALUES));
  else if (kind === 1) delete container[key];
  else if (kind === 2) container[pick(FIELDS)] = pick(NUMBERS);
  else if (Array.isArray(container) && container.length > 0) container.push(structuredClone(pick(container)));
  else {
    for (const name in container) {
      if (typeof container[name] === 'number' && roll(0, 1)) container[name] = pick(NUMBERS);
      else if (hasUnit(container[name]) && !roll(0, 2)) {
        container[name] = pick(QUANTITIES);
      }
    }
  }
}

function mutateText(text, { roll, pick }) {
  const at = roll(0, text.length);
  return pick([
    text.slice(0, at),
    text.slice(0, at) + pick(SCRAPS) + text.slice(at + roll(0, 3)),
    text.slice(0, at) + text.slice(roll(0, text.length)),
  ]);
}

function addDeadlines({ jobs, start, schedule }, { roll, pick }) {
  for (const job of jobs) job.deadline = start ? pick([start, `${roll(0, 300)} ms`]) : roll(0, 9);
  for (const job of schedule?.jobs ?? []) job.late = !roll(0, 1);
}

/** Now and then a job waits for any other, which may close a cycle. */
function addStages({ jobs, start }, { roll, pick }) {
  jobs.forEach((job, j) => {
    const candidates = roll(0, 9) ? jobs.slice(0, j) : jobs;
    job.after = candidates.filter(() => roll(0, 1)).map(({ id }) => id);
    if (roll(0, 1)) job.delay = start ? pick([2, '1.5 ms']) : roll(0, 3);
  });
}

function requestFor(seed) {
  const random = dice(seed);
  const { roll, pick } = random;
  const path = pick([
    '/schedule',
    '/schedule',
    '/schedule',
    '/lower-bound',
    '/feasibility',
    '/verify',
    '/convert',
    '/convert',
  ]);
  if (path === '/convert') {
    const text = times(roll(1, 2), () => 0).reduce((changed) => mutateText(changed, random), pick(FILES));
    const query = pick([
      '',
      '',
      '?model=partition',
      `?unitSize=${pick(NUMBERS)}`,
      `?portSpeed=${pick(NUMBERS)}`,
      '?format=sincronia',
      '?encoding=x',
    ]);
    return [
      path + query,
      Buffer.from(text, pick(['utf8', 'utf8', 'utf16le', 'latin1'])),
      { headers: { 'content-type': 'text/plain' } },
    ];
  }
  const instance = roll(0, 3)
    ? tinyInstance(pick(MODEL_TYPES), seed)
    : physicalTwins(pick(PHYSICAL_TYPES), seed).physical;
  const request = path === '/verify' ? example('verify') : instance;
  if (path === '/feasibility' || !roll(0, 2)) addDeadlines(request, random);
  if (!roll(0, 2)) addStages(request, random);
  request.options = {
    algorithm: pick(['auto', 'auto', 'lp-rounding', 'sebf', 'primal-dual']),
    epsilon: pick([0, 0.1]),
    lpSolver: pick(['glpk', 'highs']),
  };
  times(roll(1, 2), () => mutateValue(request, random));
  if (request.options?.constructor === Object) request.options.timeLimitMs = 300;
  return [path, roll(0, 9) ? JSON.stringify(request) : mutateText(JSON.stringify(request), random)];
}

t.test('no mutated request or file gets a 500, or costs a worker', async (t) => {
  const service = await startService(t, { OVERRUN_GRACE_MS: '20000', LOG_LEVEL: 'error' });
  const counts = { 200: 0, 400: 0, 413: 0, 422: 0 };
  for (let seed = FIRST_SEED; seed < FIRST_SEED + RUNS; seed++) {
    const [path, body, init] = requestFor(seed);
    const { status } = await service.post(path, body, init);
    if (status in counts) counts[status]++;
    else t.fail(`seed ${seed}: ${path} answered ${status}`, { body: String(body), log: service.log.at(-1) });
  }
  t.ok(
    counts[200] > RUNS / 10 && counts[400] > RUNS / 10 && counts[422] > 0,
    `all depths were reached: ${JSON.stringify(counts)}`,
  );
  t.equal(await service.metric('coflow_worker_restarts_total'), 0);
});
