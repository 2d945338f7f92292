import { discoverBottlenecks } from '../bottlenecks/discover.js';
import { smithOrder } from '../priority/orders.js';
import { promisedFlow } from '../priority/targets.js';
import { offerStandaloneBound, type Run } from '../run.js';

const WORK = 3e8;
/** Pairs of a task and a bottleneck: plenty for a small instance, and a few for each task of a large one. */
const roomFor = (tasks: number): number => Math.min(20_000 + 40 * tasks, 150_000 + 3 * tasks);

/** Adds the bottlenecks that the model's structure hides, on which the orders and the bounds depend. */
export function findBottlenecks(run: Run): void {
  const { workspace, budget } = run;
  const { problem, matroid } = workspace;
  if (problem.bottlenecksAreComplete || !matroid) return;
  budget.attempt({ work: WORK, share: 0.2 }, (portion) => {
    const flow = promisedFlow(workspace, smithOrder(workspace), 1, portion);
    const completion = flow.map((ticks, job) => problem.release[job] + ticks);
    workspace.useBottlenecks(
      discoverBottlenecks(workspace, matroid, completion, roomFor(problem.taskCount), portion),
    );
  });
  offerStandaloneBound(run);
}
