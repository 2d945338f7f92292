import { negotiateDeadlines } from '../deadlines/negotiation.js';
import type { Matroid } from '../paper/intersect/demands.js';
import { promisedFlow } from '../priority/targets.js';
import { fromEach, type Steps } from '../search/method.js';
import type { Run } from '../search/run.js';

/** On a matroid: hopes for sooner completions, and lets the intersection's conflicts push them back until they can be met. */
export function* negotiation(run: Run): Steps {
  const { workspace, budget } = run;
  if (!workspace.isExact) return;
  let isFirst = true;
  yield* fromEach(run, 'best', 1 * intersectionWork(run), function* (best) {
    if (!hasRoom(run)) return;
    // The first hope is that of the lanes, and the pushes are hard, for a quick answer.
    if (isFirst && best.missed === 0 && best === run.incumbent.cheapest) {
      isFirst = false;
      return yield* negotiate(
        run,
        promisedFlow(workspace, best.order, 0.5, budget).map((t) => t * 1),
        2,
      );
    }
    yield* negotiate(
      run,
      workspace.flowsOf(best.completion).map((ticks) => 0.96 * ticks),
      0.7,
    );
  });
}

/** Offers the plan that comes of hoping for these flow times. The best plan's deadlines stay met. */
export function* negotiate(run: Run, hope: Float64Array, haste: number): Steps {
  const { workspace, matroid, incumbent, budget } = run;
  const talks = negotiateDeadlines(
    workspace,
    matroid as Matroid,
    hope,
    workspace.keptDeadlines(incumbent.plan),
    haste,
    budget,
  );
  let step = talks.next();
  for (; !step.done; step = talks.next()) yield intersectionWork(run);
  if (step.value) incumbent.offerPlan(step.value);
}

/** Whether the best plan is dearer than the lanes promise, so that sharing the fabric in a better way could gain. */
export function hasRoom({ workspace, incumbent, budget }: Run): boolean {
  const promise = promisedFlow(workspace, (incumbent.cheapest ?? incumbent.plan).order, 0, budget);
  return incumbent.cost > 1.01 * workspace.costOf((job) => Math.ceil(promise[job]));
}

export const intersectionWork = ({ workspace, planWork }: Run): number =>
  planWork * (1 + workspace.problem.jobCount / 40);
