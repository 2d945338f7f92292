import { sum } from '../../graph/arrays.js';
import { sortedBy } from '../../graph/sorting.js';
import { Fluid } from '../pacing/fluid/fluid.js';
import { follow } from '../pacing/fluid/follow.js';
import { waysAlong } from '../pacing/fluid/ways.js';
import { pathsUsedBy, planBookings } from '../pacing/pace.js';
import { timelineOf } from '../pacing/timeline.js';
import type { Steps } from '../search/method.js';
import type { Run } from '../search/run.js';
import type { Plan } from '../workspace/workspace.js';
import { awaitRoom } from './room.js';

/** A run has rounds of a few sweeps, over which overloads get ten times as dear. */
const RUN = { sweeps: 10, firmness: 0.2, learning: 0.3 };
/** Of pairs of a strand, or a resource, and an interval. */
const MOST_CELLS = 2e7;

/** On paths: lets tasks with slack give way, in a schedule of fractions that is then followed in whole ticks. */
export function* fluid(run: Run): Steps {
  if (!canFlow(run)) return;
  for (let rounds = 20; ; rounds *= 2) {
    yield* awaitRoom(run);
    yield (flowWork(run) * rounds) / 20;
    yield* flowFrom(run, run.incumbent.plan.completion, rounds);
  }
}

/** About the work of a short run. */
export const flowWork = (run: Run): number => 600 * cellsOf(run, run.incumbent.plan);

/** Tasks of a few ticks would lose more to whole ticks than the fractions gain. */
export function canFlow(run: Run): boolean {
  const { strands, queries, problem, loads } = run.workspace;
  if (!strands || queries || cellsOf(run, run.incumbent.plan) > MOST_CELLS) return false;
  return sum(problem.size.map((amount, task) => amount / loads.topRate[task] || 0)) > 10 * problem.taskCount;
}

/** Offers the plan that comes of the best one's work, and these completions. */
export function* flowFrom(run: Run, completion: Float64Array, rounds: number): Steps {
  const { workspace, incumbent, budget } = run;
  const { plan } = incumbent;
  const pathsOf = pathsUsedBy(plan);
  // Whole ticks make a job a little late.
  const latest = workspace.keptDeadlines(plan).map((time) => time - 2);
  const state = new Fluid(workspace, waysAlong(workspace, pathsOf), plan, completion, latest);
  for (let round = 1; round <= rounds; round++) {
    const { spent } = budget;
    const progress = round / rounds;
    state.renew(RUN.firmness * 10 ** progress, budget);
    // The first overloads are large, and say little about the prices.
    for (let sweep = 0; sweep < RUN.sweeps; sweep++) {
      state.sweep(RUN.learning * Math.min(1, 5 * progress) ** 2, budget);
    }
    yield (budget.spent - spent) * (round < rounds ? 1 : 20);
  }
  const order = sortedBy(Float64Array.from(state.events.doneAt));
  incumbent.offerPlan(planBookings(workspace, order, pathsOf, follow(workspace, state, budget), budget));
}

function cellsOf({ workspace: { problem, strands } }: Run, { completion }: Plan): number {
  const { first, book } = strands as NonNullable<typeof strands>;
  const { times, ready, done } = timelineOf(problem, completion);
  const ofJob = completion.map(
    (_, job) =>
      (first[problem.firstTask[job + 1]] - first[problem.firstTask[job]]) * (done[job] - ready[job]),
  );
  return sum(ofJob) + book.structure.capacity.length * times.length;
}
