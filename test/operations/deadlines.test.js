import t from 'tap';
import { compare, feasibility, lowerBound, schedule } from '#dist/index.js';
import { atMost, checkAnswer, refusalOf } from '../support/check-answer.js';
import { busyInstance, dice, MODEL_TYPES, times } from '../support/instances.js';

const on = (machine, size) => [{ machine, size }];
const partition = (...jobs) => ({ model: { type: 'partition' }, jobs });

async function solve(instance, options) {
  const request = { ...instance, options: { timeLimitMs: 600_000, ...options } };
  const answer = await schedule(request);
  checkAnswer(request, answer);
  return answer;
}

const withDeadlines = ({ model, jobs }, deadlineOf) => ({
  model,
  jobs: jobs.map((job, j) => ({ ...job, deadline: deadlineOf(j) })),
});

/** The two light jobs fit together, but weigh less than the heavy one. */
const CONTEST = partition(
  { id: 'heavy', weight: 5, deadline: 10, tasks: on('a', 9) },
  { id: 'first', weight: 2, deadline: 10, tasks: on('a', 2) },
  { id: 'second', weight: 2, deadline: 10, tasks: on('a', 2) },
  { id: 'hopeless', deadline: 3, tasks: on('b', 4) },
);

t.test('the most weight is on time, the late still run, and they are told why', async (t) => {
  const { deadlines, jobs } = await solve(CONTEST);
  t.same(deadlines, { met: 1, missed: 3, metWeight: 5, mostMetWeight: 5 });
  t.same(
    jobs.map(({ late }) => late),
    [undefined, true, true, true],
  );
  t.match(jobs[1].obstacle, { jobs: ['heavy'], message: /taken by job "heavy".*1 units short/ });
  t.match(jobs[3], { completion: 4, obstacle: { jobs: [], message: /cannot complete before 4/ } });
  t.same((await lowerBound(CONTEST)).deadlines, { mostMetWeight: 5 });
});

t.test('a baseline keeps its order, and is not optimal while more could be on time', async (t) => {
  const answer = await solve(CONTEST, { algorithm: 'sebf' });
  t.match(answer, { status: 'feasible', deadlines: { metWeight: 4, mostMetWeight: 5 } });
  const { results } = await compare(CONTEST);
  t.ok(results.every(({ flowTimeRatio = 1 }) => flowTimeRatio >= 1));
  t.match(
    results.find(({ refusal }) => refusal),
    { algorithm: 'lp-rounding', refusal: { code: 'unsupported-field' } },
  );
});

t.test('weights of any size leave mostMetWeight true', async (t) => {
  for (const factor of [1e-150, 1e13, 1e21, 1e200]) {
    const scaled = partition(
      ...CONTEST.jobs.map(({ weight = 1, ...job }) => ({ ...job, weight: weight * factor })),
    );
    t.equal((await solve(scaled)).deadlines.metWeight, 5 * factor);
    t.ok((await lowerBound(scaled)).deadlines.mostMetWeight >= 5 * factor);
    const lopsided = partition(...CONTEST.jobs.with(3, { ...CONTEST.jobs[3], weight: Math.max(1, factor) }));
    t.match(await solve(lopsided), { deadlines: { metWeight: 5, mostMetWeight: 5 } });
    t.match(await solve(lopsided, { algorithm: 'sebf' }), {
      status: 'feasible',
      deadlines: { metWeight: 4 },
    });
  }
});

t.test('an odd rate on one port does not make the others late', async (t) => {
  const ports = times(301, (id) => ({ id, capacity: id < 300 ? 1_250_000 : 104_857 }));
  const jobs = ports.map(({ id, capacity }) => ({
    id,
    deadline: 800_000,
    tasks: [{ from: id, to: id, size: 800_000 * capacity }],
  }));
  t.match(await solve({ model: { type: 'switch', ports }, jobs }), {
    status: 'optimal',
    deadlines: { missed: 0 },
  });
});

t.test('a deadline is met at the least cost to the others', async (t) => {
  const small = times(5, (id) => ({ id, weight: 10, tasks: on('a', 2) }));
  const answer = await solve(partition({ id: 'due', deadline: 26, tasks: on('a', 20) }, ...small));
  // Three of the small jobs fit before it.
  t.equal(answer.metrics.weightedFlowTime, 10 * (2 + 4 + 6 + 28 + 30) + 26);
});

t.test('a deadline of no weight is paid for just when all can be met', async (t) => {
  const edges = (...pairs) => pairs.map((pair) => ({ edge: [...pair], size: 2 }));
  const triangle = [
    { id: 'a', deadline: 3, tasks: edges('xz', 'xy') },
    { id: 'z', weight: 0, deadline: 2, tasks: edges('zy') },
  ];
  t.match(await solve({ model: { type: 'graphic' }, jobs: triangle }), { deadlines: { missed: 0 } });
  const withHopeless = partition(
    { id: 'a', tasks: on('a', 2) },
    { id: 'z', weight: 0, deadline: 2, tasks: on('a', 2) },
    { id: 'x', deadline: 0, tasks: on('b', 2) },
  );
  t.equal((await solve(withHopeless)).metrics.weightedFlowTime, 4);
});

t.test('on a matroid, a deadline of no weight is met too if all can be', async (t) => {
  const answer = await solve(
    partition({ id: 0, weight: 0, deadline: 5, tasks: on('a', 5) }, { id: 1, tasks: on('a', 1) }),
  );
  t.same(
    answer.jobs.map(({ completion }) => completion),
    [5, 6],
  );
});

for (const type of MODEL_TYPES) {
  t.test(`${type}: room to spare costs nothing, and what one schedule meets is met`, async (t) => {
    const instance = busyInstance(type, 11, { jobs: 7 });
    const free = await solve(instance);
    const roomy = await solve(withDeadlines(instance, (j) => 10 * free.metrics.makespan + j));
    t.same(roomy.jobs, free.jobs);
    const fifo = await solve(instance, { algorithm: 'fifo' });
    const tight = await solve(withDeadlines(instance, (j) => fifo.jobs[j].completion));
    t.equal(tight.deadlines.missed, 0);
    atMost(tight.metrics.weightedFlowTime, fifo.metrics.weightedFlowTime, 'the cost against fifo');
  });
}

t.test('deadlines that need every port of a switch full are met, in coarse units and in fine', async (t) => {
  const { roll } = dice(5);
  for (const capacity of [1, 1e6]) {
    // Four phases, each a few random matchings long, so that the phases' ends can just be met.
    const PORTS = 6;
    let end = 0;
    const jobs = times(4, (phase) => {
      const tasks = times(4, () => {
        const [ticks, shift] = [1000 * roll(1, 9), roll(0, PORTS - 1)];
        end += ticks;
        return times(PORTS, (from) => ({ from, to: (from + shift) % PORTS, size: ticks * capacity }));
      }).flat();
      return times(3, (part) => ({
        id: `${phase}/${part}`,
        deadline: end,
        tasks: tasks.filter((_, k) => ((k * k + phase) % 5) % 3 === part),
      }));
    }).flat();
    t.match(
      await solve({ model: { type: 'switch', capacity }, jobs }),
      { deadlines: { missed: 0 } },
      `capacity ${capacity}`,
    );
  }
});

t.test('flows that share a narrow uplink are paced to end together', async (t) => {
  const hosts = ['a1', 'a2', 'b1', 'b2'].map((host) => ({
    from: host,
    to: host[0],
    capacity: 25_000,
    duplex: true,
  }));
  const model = { type: 'topology', links: [...hosts, { from: 'a', to: 'b', capacity: 40_000 }] };
  const tasks = ['a1', 'a2'].flatMap((from) => ['b1', 'b2'].map((to) => ({ from, to, size: 1e7 })));
  t.match(await solve({ model, jobs: [{ id: 0, deadline: 1000, tasks }] }), {
    status: 'optimal',
    metrics: { makespan: 1000 },
  });
});

t.test('what /feasibility refuses, the place that it names takes', async (t) => {
  const instance = {
    model: { type: 'switch' },
    jobs: [{ id: 0, deadline: 3, tasks: [{ from: 0, to: 1, size: 3 }] }],
  };
  t.match(await refusalOf(() => feasibility(instance)), {
    code: 'needs-matroid',
    message: /same request to \/schedule/,
  });
  t.match(await solve(instance), { status: 'optimal', deadlines: { met: 1 } });
});
