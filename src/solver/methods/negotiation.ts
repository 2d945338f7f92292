import { seededRandom } from '../../graph/random.js';
import { negotiateDeadlines } from '../deadlines/negotiation.js';
import type { Matroid } from '../paper/intersect/demands.js';
import { promisedFlow } from '../priority/targets.js';
import type { Steps } from '../search/method.js';
import type { Run } from '../search/run.js';
import { awaitRoom, awaitSlack } from './room.js';

/** The most that a job hopes to gain, as a share of its flow time. */
const HOPE = 0.08;

/** On a matroid: hopes for what the lanes promise, and lets the intersection's conflicts push that back until it can be met. */
export function* negotiation(run: Run): Steps {
  const { workspace, incumbent, budget } = run;
  if (!workspace.isExact) return;
  yield* awaitRoom(run);
  yield* awaitSlack(run);
  yield intersectionWork(run);
  const promise = promisedFlow(workspace, incumbent.plan.order, 0.5, budget);
  yield* negotiate(run, promise, workspace.problem.jobCount > 50 ? 2 : 0.7);
}

/** The same again and again, with hopes drawn at random below the best plan's flow times. */
export function* renegotiation(run: Run): Steps {
  const { workspace, incumbent } = run;
  if (!workspace.isExact) return;
  for (const random = seededRandom(7); ;) {
    yield* awaitRoom(run);
    yield 10 * intersectionWork(run);
    const hope = workspace.flowsOf(incumbent.plan.completion).map((ticks) => ticks * (1 - HOPE * random()));
    yield* negotiate(run, hope, 0.7);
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
