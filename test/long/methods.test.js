import t from 'tap';
import { answerJobs } from '#dist/operations/answer-jobs.js';
import { dive } from '#dist/solver/bounds/dive.js';
import { UNMETERED } from '#dist/solver/limits/budget.js';
import { diving } from '#dist/solver/methods/diving.js';
import { fluid } from '#dist/solver/methods/fluid.js';
import { latecomers } from '#dist/solver/methods/latecomers.js';
import { shares } from '#dist/solver/methods/shares.js';
import { LaneOrder } from '#dist/solver/priority/lane-order.js';
import { Move, SwapOrder } from '#dist/solver/priority/swap-order.js';
import { near } from '../support/check-answer.js';
import { busyInstance, dice, MODEL_TYPES, times } from '../support/instances.js';
import { openedRun, runMethod } from '../support/methods.js';

t.test('a swap or a move is taken just when it costs less than allowed', async (t) => {
  const outcomes = new Set();
  for (const [seed, type] of MODEL_TYPES.entries()) {
    const { model, jobs } = busyInstance(type, seed);
    const { workspace, incumbent } = openedRun({ model, jobs: jobs.map((job) => ({ ...job, release: 0 })) });
    const [state, lanes] = [new SwapOrder(workspace, incumbent.plan.order), new LaneOrder(workspace, 1)];
    const costOf = (order) => (lanes.reset(Int32Array.from(order), UNMETERED), lanes.cost);
    const { roll, pick } = dice(seed);
    for (let tries = 0; tries < 200; tries++) {
      const from = roll(0, jobs.length - 2);
      const [to, move, most] = [
        roll(from + 1, jobs.length - 1),
        pick([Move.Later, Move.Sooner, Move.Swap]),
        roll(0, 99) + 0.123,
      ];
      const order = [...state.order];
      if (move === Move.Swap) [order[from], order[to]] = [order[to], order[from]];
      else if (move === Move.Later) order.splice(to, 0, ...order.splice(from, 1));
      else order.splice(from, 0, ...order.splice(to, 1));
      const shouldTake = costOf(order) - costOf(state.order) < most;
      outcomes.add(`${shouldTake} ${state.tryMove(move, from, to, most)}`);
      near(state.cost, costOf(state.order), `${type}: the cost`);
    }
  }
  t.same([...outcomes].sort(), ['false false', 'true true']);
});

/** Narrow jobs of very different sizes, which arrive faster than they can be served. */
function crowded(model, place, count = 30) {
  const { roll } = dice(1);
  const jobs = times(count, (id) => {
    const scale = 5 ** roll(0, 2);
    const tasks = times(roll(2, 6), () => ({ ...place(roll), size: roll(1, 80 * scale) }));
    return { id, weight: roll(1, 9), release: roll(0, count ** 2 + 100), tasks };
  });
  return { model, jobs };
}

/** A ring of 12 nodes, with chords. */
const links = times(18, (i) => ({
  from: i % 12,
  to: (i + (i < 12 ? 1 : 5)) % 12,
  capacity: 2 ** (i % 3),
  duplex: true,
}));
const anyPair = (roll, from = roll(0, 11)) => ({ from, to: (from + roll(1, 11)) % 12 });
const anyNodes = (roll) => ({ nodes: times(roll(1, 2), () => 4 * roll(0, 2) + roll(1, 3)) });
const network = { type: 'network', hubs: [0, 4, 8], links };
const FABRICS = {
  switch: crowded({ type: 'switch' }, anyPair),
  'switch of wide ports': crowded({ type: 'switch', capacity: 2 }, anyPair),
  topology: crowded({ type: 'topology', links }, anyPair),
  network: crowded(network, anyNodes),
  'busier network': crowded(network, anyNodes, 100),
};

for (const [method, type] of [
  [fluid, 'switch'],
  [fluid, 'switch of wide ports'],
  [fluid, 'topology'],
  [diving, 'switch'],
  [diving, 'network'],
  [shares, 'busier network'],
]) {
  t.test(`${method.name} lets tasks give way on a ${type}`, async (t) => {
    const instance = FABRICS[type];
    const run = openedRun(instance);
    const before = run.incumbent.cost;
    const { plan } = runMethod(method, run, method === diving ? 5e8 : 1.5e8);
    t.ok(plan.cost < 0.995 * before, `${plan.cost} against ${before}`);
    t.doesNotThrow(() => answerJobs(instance, run.workspace.problem, plan), 'the verifier agrees');
  });
}

t.test('latecomers get more weight on time than an order by deadlines', async (t) => {
  for (const { model, jobs } of [FABRICS.switch, FABRICS.topology]) {
    const { completion } = openedRun({ model, jobs }).incumbent.plan;
    const dueAt = ({ release = 0 }, j) =>
      release + Math.floor([0.6, 0.9, 1.5][j % 3] * (completion[j] - release));
    const instance = { model, jobs: jobs.map((job, j) => ({ ...job, deadline: dueAt(job, j) })) };
    const run = openedRun(instance);
    const before = run.incumbent.plan.met;
    const { plan } = runMethod(latecomers, run, 1e8);
    t.ok(plan.met > before, `${plan.met} against ${before}`);
  }
});

t.test('a dive stays within the horizon, however far apart the weights are', async (t) => {
  const { model, jobs } = FABRICS.network;
  const weighed = jobs.slice(0, 18).map((job, j) => ({ ...job, weight: j % 3 ? 1 / 3 : 1e200 }));
  const { workspace, incumbent } = openedRun({ model, jobs: weighed });
  const steps = dive(workspace, incumbent.plan.completion, 0, UNMETERED);
  let step = steps.next();
  while (!step.done) step = steps.next();
  t.ok(step.value.every((ticks) => ticks <= workspace.problem.horizon));
});
