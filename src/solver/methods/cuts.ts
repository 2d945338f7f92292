import { classicFlows } from '../bounds/classic-bound.js';
import { CutBound } from '../bounds/cut-bound.js';
import { isOutdone, WAIT, type Steps } from '../search/method.js';
import type { Run } from '../search/run.js';

/** The steps are halved, a few times, whenever this many of them have gained less than this share. */
const STAGE = { steps: 50, gain: 1e-3 };

/** Each bottleneck as one machine: first the cases that have an exact solution, and then any split of the weights. */
export function* cuts(run: Run): Steps {
  const { workspace, incumbent, budget } = run;
  budget.spend(100 * workspace.loads.lanes.jobOf.length);
  incumbent.offerFloor('cuts', workspace.endsOf(classicFlows(workspace)));
  yield 0;
  yield* climb(run, new CutBound(workspace), false);
}

/** If all weight that can be on time alone is so together, every schedule that does as well meets the very same deadlines. */
export function* cutsWithDeadlines(run: Run): Steps {
  const { workspace, incumbent } = run;
  const { problem, loads } = workspace;
  if (!problem.deadline) return;
  const allowed = workspace
    .flowsOf(problem.deadline)
    .map((ticks, job) => (problem.weight[job] > 0 && ticks >= loads.standalone[job] ? ticks : Infinity));
  while (workspace.flowsOf(incumbent.plan.completion).some((ticks, job) => ticks > allowed[job])) yield WAIT;
  while (incumbent.best === incumbent.cheapest) yield WAIT;
  yield* climb(run, new CutBound(workspace, allowed), true);
}

function* climb(run: Run, bound: CutBound, heedsDeadlines: boolean): Steps {
  const { workspace, incumbent, budget } = run;
  for (let pace = 1; pace > 0.1;) {
    const before = bound.value;
    for (let step = 0; step < STAGE.steps; step++) {
      bound.step(pace, budget);
      incumbent.offerBound('cuts', workspace.boundOnCost(bound.value), heedsDeadlines);
      yield bound.work;
    }
    if (isOutdone(run, before, bound.value)) return;
    if (bound.value <= before * (1 + STAGE.gain)) pace /= 2;
  }
}
