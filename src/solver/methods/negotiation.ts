import { seededRandom } from '../../graph/random.js';
import { negotiateDeadlines } from '../deadlines/negotiation.js';
import type { Matroid } from '../paper/intersect/demands.js';
import { promisedFlow } from '../priority/targets.js';
import type { Steps } from '../search/method.js';
import type { Run } from '../search/run.js';
import { awaitRoom } from './room.js';

/** The most that a job hopes to gain, as a share of its flow time. */
const HOPE = 0.08;

/**
 * On a matroid: hopes for sooner completions, and lets the intersection's conflicts push them back until they can be met.
 * The first hopes are the lanes' promises, and the later ones are drawn at random.
 */
export function* negotiation(run: Run): Steps {
  const { workspace, incumbent, budget } = run;
  if (!workspace.isExact) return;
  const random = seededRandom(7);
  for (let round = 0; ; round++) {
    yield* awaitRoom(run);
    yield intersectionWork(run);
    const { order, completion } = incumbent.plan;
    // The lanes take no account of the deadlines.
    const hope =
      round === 0 && incumbent.best === incumbent.cheapest
        ? promisedFlow(workspace, order, 0.5, budget)
        : workspace.flowsOf(completion).map((ticks) => ticks * (1 - HOPE * random()));
    yield* negotiate(run, hope, round === 0 && workspace.problem.jobCount > 50 ? 2 : 0.7);
  }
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

/** Exchanges through an oracle take far longer than a flow. */
export function intersectionWork({ workspace: { problem }, planWork }: Run): number {
  return planWork * (1 + problem.jobCount / 40) ** (problem.structure.kind === 'oracle' ? 3 : 1);
}
