import assert from 'node:assert/strict';
import t from 'tap';
import { replay } from '#dist/index.js';
import { SIMULATED_TYPES, simulateFairSharing } from '../support/fair-sharing.js';
import { busyInstance, times, withStagesAndDeadlines } from '../support/instances.js';

const fair = async (model, jobs) =>
  (await replay({ model, jobs: jobs.map((job, id) => ({ id, ...job })) }, { policies: ['fair'] })).rows[0];
const flowTimes = async (model, jobs) => (await fair(model, jobs)).flowTimes;
const single = (...tasks) => tasks.map((task) => ({ tasks: [task] }));
const link = (from, to, capacity) => ({ from, to, capacity });

t.test('one link is shared by flows, whatever their jobs and weights', async (t) => {
  // Thirds until 3, halves until 5, and then the last alone.
  t.same(await flowTimes({ type: 'uniform' }, single({ size: 1 }, { size: 2 }, { size: 4 })), [3, 5, 7]);
  const wide = { tasks: [{ size: 2 }, { size: 2 }, { size: 2 }] };
  t.match(await fair({ type: 'uniform' }, [wide, { weight: 100, tasks: [{ size: 1 }] }]), {
    flowTimes: [4, 7],
    weightedFlowTime: 407,
    meanFlowTime: 5.5,
    decisions: 0,
  });
});

t.test('an arrival slows the others, and rates are fractions', async (t) => {
  // The first has 3 left at tick 1. The second takes 2 ticks, in which the first does 1.
  t.same(
    await flowTimes({ type: 'uniform' }, [{ tasks: [{ size: 4 }] }, { release: 1, tasks: [{ size: 1 }] }]),
    [2, 5],
  );
  t.same(await flowTimes({ type: 'uniform', capacity: 4 }, single({ size: 1, maxRate: 4 })), [0.25]);
});

t.test('what one flow cannot use goes to the others', async (t) => {
  // The second has 9 of the 10.
  const capped = single({ size: 5, maxRate: 1 }, { size: 18, maxRate: 10 });
  t.same(await flowTimes({ type: 'uniform', capacity: 10 }, capped), [2, 5]);
  // Three share receiver x, which leaves two thirds of sender a for its flow to y.
  const flows = ['ax', 'bx', 'cx', 'ay'].map(([from, to]) => ({ from, to, size: 2 }));
  t.same(await flowTimes({ type: 'switch' }, single(...flows)), [3, 6, 6, 6]);
});

t.test('traffic is spread evenly over the shortest paths, and takes no detour', async (t) => {
  const links = [link('s', 'a', 1), link('a', 't', 1), link('s', 'b', 3), link('b', 't', 3)];
  const detour = [link('s', 'c', 9), link('c', 'd', 9), link('d', 't', 9)];
  const task = { from: 's', to: 't', size: 12 };
  // Half of the rate must fit the thin path.
  t.same(await flowTimes({ type: 'topology', links: [...links, ...detour] }, single(task)), [6]);
  t.same(await flowTimes({ type: 'topology', links, routing: 'single' }, single(task, task)), [4, 12]);
  const gather = { type: 'network', hubs: ['t'], links: [...links, ...detour] };
  t.same(await flowTimes(gather, single({ nodes: ['s'], size: 12, maxRate: 99 })), [6]);
});

t.test('a stage starts when those before it end, and a deadline counts to the fraction', async (t) => {
  const jobs = [
    { weight: 0, tasks: [{ size: 3, maxRate: 2 }] },
    { after: [0], delay: 1, deadline: 4, tasks: [{ size: 3, maxRate: 2 }] },
    { after: [1], deadline: 4, tasks: [{ size: 1, maxRate: 2 }] },
  ];
  t.match(await fair({ type: 'uniform', capacity: 2 }, jobs), {
    flowTimes: [4, 4.5],
    deadlines: { met: 1, missed: 1, metWeight: 1 },
  });
});

t.test('a deadline counts to the tick on a long flow', async (t) => {
  const met = async (size, deadline) =>
    (await fair({ type: 'uniform', capacity: 2 }, [{ deadline, tasks: [{ size, maxRate: 2 }] }])).deadlines
      .met;
  t.same([await met(2e11 + 81, 1e11 + 40), await met(2e11 + 119, 1e11 + 60)], [0, 1]);
});

for (const type of SIMULATED_TYPES) {
  t.test(`${type}: agrees with an independent simulation`, async (t) => {
    for (const seed of times(16, (i) => i)) {
      const busy = busyInstance(type, seed, { jobs: 7, width: 4 });
      if (busy.model.routing === 'single') busy.model.routing = 'shortest';
      const { model, jobs } = seed % 2 ? withStagesAndDeadlines(busy, seed, { deadlines: false }) : busy;
      const weighed = jobs.map((job, j) => ({ ...job, weight: j + 1 }));
      const truth = simulateFairSharing({ model, jobs: weighed });
      const row = await fair(model, weighed);
      const cost = truth.reduce((sum, flow, j) => sum + (j + 1) * flow, 0);
      const expected = [cost, ...truth.toSorted((a, b) => a - b)];
      [row.weightedFlowTime, ...row.flowTimes].forEach((value, i) =>
        assert.ok(
          Math.abs(value - expected[i]) <= 1e-6 * (1 + value),
          `seed ${seed}: ${value}, ${expected[i]}`,
        ),
      );
    }
    t.pass('on 16 instances, half of them with stages');
  });
}
