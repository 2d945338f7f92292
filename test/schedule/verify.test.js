import t from 'tap';
import { verify } from '#dist/index.js';
import { fits } from '../support/exhaustive.js';
import { busyInstance, dice, example, times } from '../support/instances.js';

const FIRST = '/schedule/jobs/0';

async function violationsAfter(change) {
  const request = example('verify');
  const [report, backup] = request.schedule.jobs;
  change({ request, report, backup, segment: report.tasks[0].segments[0] });
  return (await verify(request)).violations;
}

t.test('a valid schedule gets its metrics, in whatever order it lists the jobs', async (t) => {
  const metrics = { weightedCompletionTime: 22, weightedFlowTime: 21, makespan: 10 };
  t.strictSame(await verify(example('verify')), { valid: true, violations: [], metrics });
  t.same(await violationsAfter(({ request }) => request.schedule.jobs.reverse()), []);
});

const FAULTS = [
  [({ segment }) => (segment.end = 3), `${FIRST}/tasks/0/segments`, /do 3 units.*size is 4/],
  [({ segment }) => (segment.end = 0), `${FIRST}/tasks/0/segments/0`, /start < end/],
  [({ segment }) => (segment.rate = 0.5), `${FIRST}/tasks/0/segments/0`, /whole numbers/],
  [({ segment }) => (segment.machine = 'rack-2'), `${FIRST}/tasks/0/segments/0`, /takes no "machine"/],
  [({ segment }) => Object.assign(segment, { end: 2, rate: 2 }), `${FIRST}/tasks/0/segments`, /maxRate of 1/],
  [
    ({ report }) => (report.tasks[1].segments = [0, 0].map((start) => ({ start, end: 1, rate: 1 }))),
    `${FIRST}/tasks/1/segments`,
    /rate 2/,
  ],
  [({ request }) => (request.jobs[0].release = 1), `${FIRST}/tasks/0/segments/0`, /before the release/],
  [({ request }) => (request.jobs[0].deadline = 3), FIRST, /after its deadline/],
  [({ report }) => (report.late = true), `${FIRST}/late`, /has no deadline/],
  [
    ({ request, report }) => ([request.jobs[0].deadline, report.late] = [4, true]),
    `${FIRST}/late`,
    /at 4, by its deadline of 4, so it is not late/,
  ],
  [({ request, report }) => ([request.jobs[0].deadline, report.late] = [3, false]), FIRST, /mark it "late"/],
  [({ report }) => (report.completion = 3), `${FIRST}/completion`, /at 4, not 3/],
  [({ report }) => report.tasks.pop(), `${FIRST}/tasks`, /task "1" is missing/],
  [({ request }) => request.schedule.jobs.pop(), '/schedule/jobs', /"backup" is missing/],
  [({ request, report }) => request.schedule.jobs.push(report), '/schedule/jobs/2', /listed twice/],
  [
    ({ backup }) => (backup.tasks[0].segments = [{ start: 3, end: 9, rate: 1 }]),
    '/schedule/jobs/1/tasks/0/segments/0',
    /tick 3.*"rack-1" carries 2/,
  ],
];

t.test('each kind of fault is found and located', async (t) => {
  for (const [change, pointer, message] of FAULTS) {
    const [violation] = await violationsAfter(change);
    t.equal(violation?.pointer, pointer);
    t.match(violation?.message, message);
  }
});

t.test('a missed deadline is accepted where the schedule says so', async (t) => {
  t.same(
    await violationsAfter(({ request, report }) => ([request.jobs[0].deadline, report.late] = [3, true])),
    [],
  );
  t.same(
    await violationsAfter(({ request, report }) => ([request.jobs[0].deadline, report.late] = [4, false])),
    [],
  );
});

/** A stage with a start does one unit of work in that tick, and one without has no work. */
function verifyStages(stages, { model = { type: 'uniform', capacity: 9 }, ...fields } = {}) {
  const jobs = [];
  const listed = [];
  for (const { start, completion, ...job } of stages) {
    const starts = start === undefined ? [] : [start];
    jobs.push({ ...job, tasks: starts.map(() => ({ size: 1 })) });
    const tasks = starts.map(() => ({ segments: [{ start, end: start + 1, rate: 1 }] }));
    listed.push({ id: job.id, completion, tasks });
  }
  return verify({ ...fields, model, jobs, schedule: { jobs: listed.reverse() } });
}

t.test('a stage is ready after its release, the jobs before it and its delay', async (t) => {
  const query = (join) => [
    { id: 'query', after: ['join'], delay: 2, release: 1, weight: 3 },
    { id: 'join', after: ['scan', '7'], weight: 0, ...join },
    { id: 'scan', start: 0, weight: 0 },
    { id: 7, start: 3, weight: 0 },
  ];
  const verdictOn = async (join, fields) => {
    const { violations, metrics } = await verifyStages(query(join), fields);
    return metrics ?? violations.map(({ message }) => message).join();
  };
  t.same(await verdictOn({ start: 4 }), { weightedCompletionTime: 21, weightedFlowTime: 18, makespan: 7 });
  t.has(await verdictOn({ start: 9, delay: 5 }), { makespan: 12 });
  t.has(await verdictOn({ delay: 5, release: 6, completion: 11 }), { makespan: 13 });
  t.equal(await verdictOn({ delay: 5, completion: 4 }), 'The job completes at 9, not 4.');
  t.equal(await verdictOn({ start: 3 }), 'It starts at 3, before the completion of job 7 at 4.');
  t.match(
    await verdictOn({ start: 8, delay: 5 }),
    /ready at 9, when its delay after the completion of job 7 at 4/,
  );
  t.match(await verdictOn({ start: 10, delay: 5, release: 6 }), /ready at 11, .* the release at 6/);
  t.match(
    await verdictOn({ start: 8, delay: '4.5 ms' }, { model: { type: 'uniform', capacity: '1 MB/s' } }),
    /starts at 8 ms \(tick 8\), before the job is ready at 9 ms \(tick 9\)/,
  );
});

t.test('a chain of 100,000 stages is followed from its far end', async (t) => {
  const length = 100_000;
  const chain = times(length, (id) => ({ id, delay: 1, after: id + 1 < length ? [id + 1] : [] }));
  t.has(await verifyStages(chain), { valid: true, metrics: { makespan: length } });
});

t.test('routes are checked', async (t) => {
  const check = async (model, task, route) => {
    const schedule = { jobs: [{ id: 0, tasks: [{ segments: [{ start: 0, end: 1, rate: 2, ...route }] }] }] };
    const { violations } = await verify({
      model,
      jobs: [{ id: 0, tasks: [{ ...task, size: 2, maxRate: 2 }] }],
      schedule,
    });
    return violations[0]?.message ?? 'valid';
  };
  const { model } = example('network');
  const oslo = { nodes: ['oslo'] };
  t.equal(await check(model, oslo, { path: ['oslo', 'london', 'paris', 'frankfurt'] }), 'valid');
  t.match(await check(model, oslo, { path: ['oslo', 'frankfurt'] }), /link "oslo" → "frankfurt" carries 2/);
  t.match(await check(model, oslo, { path: ['oslo', 'paris', 'frankfurt'] }), /no link/);
  t.match(await check(model, oslo, { path: ['paris', 'frankfurt'] }), /must lead/);
  t.match(
    await check({ ...model, direction: 'scatter' }, oslo, { path: ['oslo', 'frankfurt'] }),
    /from a hub/,
  );
  t.match(await check(model, oslo, {}), /needs a "path"/);
  t.match(
    await check(example('transversal').model, { machines: ['gpu-1'] }, { machine: 'cpu' }),
    /not among/,
  );
});

t.test('one tick is valid exactly when the definition says that it fits', async (t) => {
  for (const type of ['uniform', 'partition', 'laminar', 'graphic', 'linear', 'switch']) {
    const [found, expected] = [[], []];
    for (let seed = 0; seed < 100; seed++) {
      const { model, jobs } = busyInstance(type, seed, { jobs: 2, width: 4 });
      const { pick } = dice(seed);
      const tasks = jobs
        .flatMap((job) => job.tasks)
        .slice(0, 5)
        .map((task) => ({ ...task, maxRate: 2, size: pick([1, 1, 1, 1, 2]) }));
      const schedule = {
        jobs: [{ id: 0, tasks: tasks.map(({ size }) => ({ segments: [{ start: 0, end: 1, rate: size }] })) }],
      };
      found.push((await verify({ model, jobs: [{ id: 0, tasks }], schedule })).valid);
      expected.push(
        fits(
          model,
          tasks.map((task) => ({ ...task, rate: task.size })),
        ),
      );
    }
    t.same(found, expected, type);
    t.equal(new Set(found).size, 2);
  }
});

t.test('dependence is found wherever segments overlap in time', async (t) => {
  for (const type of ['graphic', 'linear']) {
    const [found, expected] = [[], []];
    for (let seed = 0; seed < 200; seed++) {
      const { model, jobs } = busyInstance(type, seed, { jobs: 4, width: 4, largest: 5 });
      const { roll } = dice(seed);
      const tasks = jobs.flatMap((job) => job.tasks);
      const segments = tasks
        .map(() => roll(0, 20))
        .map((start, k) => ({ start, end: start + tasks[k].size, rate: 1 }));
      const runningIn = (tick) => tasks.filter((_, k) => segments[k].start <= tick && tick < segments[k].end);
      const schedule = { jobs: [{ id: 0, tasks: segments.map((segment) => ({ segments: [segment] })) }] };
      found.push((await verify({ model, jobs: [{ id: 0, tasks }], schedule })).valid);
      expected.push(
        times(26, runningIn).every((running) =>
          fits(
            model,
            running.map((task) => ({ ...task, rate: 1 })),
          ),
        ),
      );
    }
    t.same(found, expected, type);
    t.equal(new Set(found).size, 2);
  }
});
