import { floats, indices, invert } from '../../graph/arrays.js';
import { ownersOf } from '../../graph/groups.js';
import type { Meter } from '../../graph/meter.js';
import { seededRandom } from '../../graph/random.js';
import { sortedBy } from '../../graph/sorting.js';
import type { Strands } from '../dispatch/paths/strands.js';
import type { Plan, Workspace } from '../workspace.js';

/** The search ends after this many moves without a gain, for each strand. */
const PATIENCE = 15;

/**
 * For small instances on paths: moves a strand, a task or a job in one list of all strands, and costs each list by
 * running it. Where a task may take one path only, that is the path of its first strand.
 */
export function* searchTaskOrders(workspace: Workspace, start: Plan, meter: Meter): Generator<Plan> {
  const { taskCount, jobOf } = workspace.problem;
  const strands = start.policy.strands as Strands;
  const taskOf = ownersOf(strands.first);
  const count = taskOf.length;
  const isSingle = strands.book.structure.routing?.allowsSplitting === false;
  const random = seededRandom(2);
  const key = new Float64Array(taskCount);
  const planOf = (list: number[]): Plan => {
    meter.spend(30 * count);
    const setback = Float64Array.from(invert(Int32Array.from(list)));
    const hasPath = new Uint8Array(taskCount);
    for (const strand of isSingle ? list : []) {
      if (hasPath[taskOf[strand]]) setback[strand] = Infinity;
      hasPath[taskOf[strand]] = 1;
    }
    return workspace.plan(start.order, meter, { ...start.policy, key, strands: { ...strands, setback } });
  };

  const isIdle = (strand: number): boolean => isSingle && start.carried?.[strand] === 0;
  const place = floats(count, (strand) =>
    isIdle(strand) ? Infinity : start.policy.key[taskOf[strand]] + strands.setback[strand],
  );
  let list = Array.from(sortedBy(place, indices(count)));
  let cost = planOf(list).cost;
  for (let idle = 0; idle < PATIENCE * count; idle++) {
    const from = Math.floor(random() * count);
    const task = taskOf[list[from]];
    const scope = random();
    // Of a task or a job, the strands up to this one move: those behind it are likely to be dearer.
    const moves = (strand: number, at: number): boolean =>
      at === from ||
      (scope < 0.25 && jobOf[taskOf[strand]] === jobOf[task]) ||
      (scope < 0.5 && jobOf[taskOf[strand]] === jobOf[task] && (at < from || count === taskCount));
    // Short moves are the likely gains, but any position can come up.
    const to = Math.max(0, from + Math.round((random() - 0.5) * 2 * count ** random()));
    const tried = list.filter((strand, at) => !moves(strand, at));
    tried.splice(to, 0, ...list.filter(moves));
    const plan = planOf(tried);
    if (plan.cost < cost) {
      idle = 0;
      yield { ...plan, order: sortedBy(plan.completion, start.order) };
    }
    if (plan.cost <= cost) [list, cost] = [tried, plan.cost];
  }
}
