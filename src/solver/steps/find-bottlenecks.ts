import { discoverBottlenecks, type Jams } from '../bottlenecks/discover.js';
import { matroidJams } from '../bottlenecks/matroid-jams.js';
import { pathJams } from '../bottlenecks/path-jams.js';
import { smithOrder } from '../priority/orders.js';
import { promisedFlow } from '../priority/targets.js';
import { offerStandaloneBound, type Run } from '../search/run.js';
import type { Workspace } from '../workspace/workspace.js';
import { findPaths } from './find-paths.js';

const WORK = 3e8;
/** Pairs of a task and a bottleneck: plenty for a small instance, and a few for each task of a large one. */
const roomFor = (tasks: number): number => Math.min(20_000 + 40 * tasks, 150_000 + 3 * tasks);

/** Adds the paths and the bottlenecks that the model's structure hides, on which the orders and the bounds depend. */
export function findBottlenecks(run: Run): void {
  const { workspace, budget } = run;
  const { problem } = workspace;
  findPaths(run);
  const jams = jamsOf(workspace);
  if (!jams) return;
  budget.attempt({ work: WORK, share: 0.2 }, (portion) => {
    const flow = promisedFlow(workspace, smithOrder(workspace), 1, portion);
    const completion = flow.map((ticks, job) => problem.release[job] + ticks);
    workspace.useBottlenecks(
      discoverBottlenecks(workspace, jams, completion, roomFor(problem.taskCount), portion),
    );
  });
  offerStandaloneBound(run);
}

function jamsOf({ problem, matroid, strands }: Workspace): Jams | undefined {
  if (problem.bottlenecksAreComplete) return undefined;
  if (matroid) return matroidJams(matroid);
  const routing = strands?.book.structure.routing;
  return routing && pathJams(problem, routing, strands.book.paths);
}
