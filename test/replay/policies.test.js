import assert from 'node:assert/strict';
import t from 'tap';
import { replay, schedule } from '#dist/index.js';
import { atMost, near, refusalOf } from '../support/check-answer.js';
import {
  busyInstance,
  example,
  MODEL_TYPES,
  times,
  tinyInstance,
  withStagesAndDeadlines,
} from '../support/instances.js';
import { twoTransfers } from '../support/physical.js';
import { oneQuery, twoDue } from '../support/staged.js';

const rowsOf = async (instance, policies) =>
  Object.fromEntries((await replay(instance, { policies })).rows.map((row) => [row.policy, row]));
const costOf = async (instance, options) =>
  (await schedule({ ...instance, options })).metrics.weightedFlowTime;
const onOneLink = (...jobs) => ({
  model: { type: 'uniform' },
  jobs: jobs.map(([release, size, weight = 1], id) => ({ id, release, weight, tasks: [{ size }] })),
});

t.test('each policy on one link', async (t) => {
  const rows = await rowsOf(onOneLink([0, 10], [2, 3], [3, 1]));
  t.same(Object.keys(rows), ['replan', 'classes', 'sebf', 'fifo', 'fair']);
  for (const policy of ['replan', 'classes', 'sebf']) t.same(rows[policy].flowTimes, [1, 4, 14], policy);
  t.match(rows.replan, { weightedFlowTime: 19, medianFlowTime: 4, p95FlowTime: 13, decisions: 3 });
  t.equal(rows.classes.decisions, 5, 'also at two of the completions');
  t.same(rows.fifo.flowTimes, [10, 11, 11]);
  t.same(rows.fair.flowTimes, [3, 7, 14]);
  t.ok(rows.replan.medianDecisionMs <= rows.replan.slowestDecisionMs && rows.replan.slowestDecisionMs > 0);
});

t.test('a policy does not know the jobs to come', async (t) => {
  // Alone, the second job goes first. The third then keeps the first waiting, which only foresight would avoid.
  const instance = onOneLink([0, 4, 2], [0, 1], [4, 100, 1000]);
  t.equal(await costOf(instance), 2 * 4 + 105 + 100_000);
  t.equal((await rowsOf(instance, ['replan'])).replan.weightedFlowTime, 2 * 105 + 1 + 100_000);
});

t.test('jobs in the last class share it, until a completion moves one up', async (t) => {
  t.same(
    (await rowsOf({ ...onOneLink([0, 1], [0, 2], [0, 4]), options: { classes: 2 } })).classes.flowTimes,
    [1, 3, 7],
  );
  // The heavy job takes 3 of the 4. The short one gets what is left, or in a shared class half of it.
  const capped = (size, maxRate, weight) => ({ id: size, weight, tasks: [{ size, maxRate }] });
  const jobs = [capped(30, 3, 1000), capped(2, 2, 1), capped(40, 2, 1)];
  const first = async (classes) =>
    (await rowsOf({ model: { type: 'uniform', capacity: 4 }, jobs, options: { classes } })).classes
      .flowTimes[0];
  t.same([await first(2), await first(3)], [4, 2]);
});

t.test('stages, deadlines and units', async (t) => {
  for (const row of Object.values(await rowsOf(oneQuery(8)))) {
    t.match(row, { weightedFlowTime: 16, flowTimes: [8], deadlines: { met: 1 } }, row.policy);
  }
  t.match(await rowsOf(twoDue()), {
    replan: { weightedFlowTime: 44, deadlines: { met: 1, missed: 1, metWeight: 3 } },
    classes: { deadlines: { metWeight: 3 } },
    sebf: { weightedFlowTime: 34, deadlines: { metWeight: 2 } },
    fair: { deadlines: { met: 0 } },
  });
  t.match(await replay(twoTransfers(), { policies: ['fair', 'replan'] }), {
    units: { tickSeconds: 0.001 },
    rows: [{ flowTimes: [2750, 5250] }, { flowTimes: [1500, 5250] }],
  });
});

for (const type of MODEL_TYPES) {
  t.test(`${type}: a replay is a schedule like any other`, async (t) => {
    for (const seed of times(4, (i) => i)) {
      const tiny = tinyInstance(type, seed);
      const atOnce = { ...tiny, jobs: tiny.jobs.map((job) => ({ ...job, release: 3 })) };
      near((await rowsOf(atOnce, ['replan'])).replan.weightedFlowTime, await costOf(atOnce), `seed ${seed}`);

      const staged = withStagesAndDeadlines(tiny, seed);
      const { certificate, deadlines } = await schedule(staged);
      for (const { policy, ...row } of Object.values(await rowsOf(staged))) {
        assert.ok(row.flowTimes.every((flow) => flow >= 0 && flow < Infinity));
        if (policy === 'fair' || policy === 'classes') continue;
        atMost(row.deadlines?.metWeight ?? 0, deadlines?.mostMetWeight ?? 0, `seed ${seed}, ${policy}`);
        if (row.deadlines?.metWeight !== deadlines?.metWeight) continue;
        atMost(certificate.flowTimeLowerBound, row.weightedFlowTime, `seed ${seed}, ${policy}`);
      }
    }
    const busy = busyInstance(type, 1, { jobs: 5 });
    const figures = async () => Object.values(await rowsOf(busy)).map(({ flowTimes }) => flowTimes);
    t.same(await figures(), await figures(), 'and it repeats');
  });
}

t.test('first come, first served needs no foresight', async (t) => {
  for (const seed of times(5, (i) => i)) {
    const instance = busyInstance('uniform', seed);
    for (const job of instance.jobs) job.tasks.length = 1;
    const { fifo } = await rowsOf(instance, ['fifo']);
    t.equal(fifo.weightedFlowTime, await costOf(instance, { algorithm: 'fifo' }));
  }
});

t.test('the published orders get the paths that they get in a schedule', async (t) => {
  const links = times(30, (i) => [`s${i} t${i}`, `s${i} u${i}`, `u${i} t${i}`, `s${i} v${i}`, `v${i} t${i}`])
    .flat()
    .map((ends) => ({ from: ends.split(' ')[0], to: ends.split(' ')[1] }));
  const tasks = times(30, (i) => ({ from: `s${i}`, to: `t${i}`, size: 30 }));
  const rows = await rowsOf({ model: { type: 'topology', links }, jobs: [{ id: 1, tasks }] }, [
    'sebf',
    'fifo',
  ]);
  t.same([rows.sebf.flowTimes, rows.fifo.flowTimes], [[10], [10]]);
});

t.test('a job that takes no part changes nothing', async (t) => {
  const costs = async (model, jobs) =>
    Object.values(await rowsOf({ model, jobs })).map(({ weightedFlowTime }) => weightedFlowTime);
  const links = ['ax', 'xb', 'ay', 'yb'].map(([from, to]) => ({ from, to }));
  const flow = (id, size, fields) => ({ id, ...fields, tasks: [{ from: 'a', to: 'b', size }] });
  for (const idle of [flow(1, 10, { weight: 0, release: 1e6 }), flow(1, 0)]) {
    const jobs = [flow(0, 10), idle, flow(2, 10)];
    t.same(await costs({ type: 'topology', routing: 'single', links }, jobs), [20, 20, 20, 20, 20]);
  }
  const { model, jobs } = onOneLink([0, 10, 5], [1, 10], [3, 0, 0]);
  jobs[0].delay = 2;
  t.same(await costs(model, jobs), await costs(model, jobs.slice(0, 2)));
});

t.test('no jobs, and policies that make no sense', async (t) => {
  t.match(await rowsOf(onOneLink()), {
    replan: { weightedFlowTime: 0, p95FlowTime: 0 },
    fair: { flowTimes: [] },
  });
  t.same(Object.keys(await rowsOf(example('graphic'))), ['replan', 'sebf', 'fifo']);
  const refusal = (name, policies) => refusalOf(() => replay(example(name), { policies }));
  t.match(await refusal('linear', ['fair']), { code: 'unsupported-field', message: /replan, sebf, fifo/ });
  t.match(await refusal('switch', ['tcp']), { code: 'invalid-request', message: /"tcp".*fair/ });
  const named = { ...example('switch'), options: { algorithm: 'fifo' } };
  t.match(await refusalOf(() => replay(named)), { errors: [{ pointer: '/options/algorithm' }] });
  t.match(await refusal('switch', 'fair'), { code: 'invalid-request' });
});

t.test('progress goes through the policies', async (t) => {
  const told = [];
  await replay(onOneLink([0, 2], [1, 1]), {
    policies: ['fifo', 'fair'],
    onProgress: (news) => told.push(news),
  });
  t.same([...new Set(told.map(({ policy }) => policy))], ['fifo', 'fair']);
  t.ok(told.every(({ completeShare }) => completeShare >= 0 && completeShare <= 1));
});
