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
