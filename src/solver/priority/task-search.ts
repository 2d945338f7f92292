import { indices, invert } from '../../graph/arrays.js';
import type { Meter } from '../../graph/meter.js';
import { seededRandom } from '../../graph/random.js';
import { sortedBy } from '../../graph/sorting.js';
import type { Plan, Workspace } from '../workspace.js';

/** The search ends after this many moves without a gain, for each task. */
const PATIENCE = 15;

/** For small instances: moves single tasks or whole jobs in a list of tasks, and costs each list by running it. */
export function* searchTaskOrders(workspace: Workspace, start: Plan, meter: Meter): Generator<Plan> {
  const { taskCount, jobOf } = workspace.problem;
  const random = seededRandom(2);
  const below = (limit: number): number => Math.floor(random() * limit);
  const rank = invert(start.order);
  let list = Array.from(indices(taskCount)).sort((a, b) => rank[jobOf[a]] - rank[jobOf[b]]);
  let cost = Infinity;
  for (let idle = 0; idle < PATIENCE * taskCount; idle++) {
    const from = below(taskCount);
    const wholeJob = random() < 0.5;
    const moves = (task: number): boolean =>
      task === list[from] || (wholeJob && jobOf[task] === jobOf[list[from]]);
    // Short moves are the likely gains, but any position can come up.
    const to = Math.max(0, from + Math.round((random() - 0.5) * 2 * taskCount ** random()));
    const tried = list.filter((task) => !moves(task));
    tried.splice(to, 0, ...list.filter(moves));
    const plan = workspace.plan(start.order, meter, {
      key: Float64Array.from(invert(Int32Array.from(tried))),
    });
    if (plan.cost < cost) {
      idle = 0;
      yield { ...plan, order: sortedBy(plan.completion, start.order) };
    }
    if (plan.cost <= cost) [list, cost] = [tried, plan.cost];
  }
}
