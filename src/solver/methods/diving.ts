import { dive } from '../bounds/dive.js';
import type { Steps } from '../search/method.js';
import type { Run } from '../search/run.js';
import { canFlow, flowFrom, flowWork } from './fluid.js';
import { intersectionWork, negotiate } from './negotiation.js';
import { awaitRoom, awaitSlack } from './room.js';

/** Takes the completions from the LP's prices, in ever slower dives, and has a matroid or a switch meet them. */
export function* diving(run: Run): Steps {
  const { workspace, incumbent, budget } = run;
  // Elsewhere the bottlenecks leave out too much of what routes cost.
  if (!workspace.isExact && !(workspace.problem.bottlenecksAreComplete && canFlow(run))) return;
  // A few jobs are better served by the searches that try everything.
  if (workspace.problem.jobCount < 16) return;
  yield* awaitRoom(run);
  yield* awaitSlack(run);
  // No dive is begun whose end could not be afforded.
  yield workspace.isExact ? 10 * intersectionWork(run) : flowWork(run);
  for (let doublings = 0; ; doublings++) {
    const flow = yield* dive(workspace, incumbent.plan.completion, doublings, budget);
    if (!(workspace.costOf((job) => flow[job]) < incumbent.cost)) continue;
    yield* workspace.isExact ? negotiate(run, flow, 1) : flowFrom(run, workspace.endsOf(flow), 60);
  }
}
