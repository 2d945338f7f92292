import { intColumn, invert } from '../../graph/arrays.js';
import { groupBy, membersOf } from '../../graph/groups.js';
import { Heaps } from '../../graph/heaps.js';
import type { Lanes } from '../loads/lanes.js';
import { LaneOrder } from '../priority/lane-order.js';
import { warmOrder } from '../priority/orders.js';
import type { Run } from './run.js';

/** How many places a job moves back at most. */
const MOST_STEPS = 200;

/** Where the request has an earlier answer's priorities, undoes the changes to them that have gained nothing. */
export function keepSteady({ workspace, incumbent, budget, planWork }: Run): void {
  if (!workspace.problem.priority) return;
  const earlier = warmOrder(workspace);
  const rank = invert(earlier);
  const order = nearestOrder(workspace.loads.lanes, incumbent.plan.order, rank);
  // Routes, and the stages of a query, can meet outside the lanes.
  if (!workspace.route && !workspace.queries) incumbent.offerTie({ ...incumbent.plan, order });
  if (isSame(incumbent.plan.order, earlier)) return;
  // Rivals may tie too. That takes another plan to tell, which a large part that is out of time does without.
  if (budget.cutShortBy && planWork > 1e7) return;
  const lanes = new LaneOrder(workspace, 1);
  lanes.reset(order, budget);
  for (const job of earlier) {
    let steps = 0;
    while (steps < MOST_STEPS && rank[lanes.order[lanes.rank[job] - steps - 1]] > rank[job]) steps++;
    steps = lanes.sweep(job, -1, steps, Infinity, false, budget);
    while (steps > 0 && lanes.changes[steps] > 1e-12 * lanes.cost) steps--;
    if (steps > 0) lanes.sweep(job, -1, steps, Infinity, true, budget);
  }
  if (!isSame(lanes.order, incumbent.plan.order)) incumbent.offerTie(workspace.plan(lanes.order, budget));
}

const isSame = (a: Int32Array, b: Int32Array): boolean => a.every((job, place) => job === b[place]);

/** The order that is the same on every lane, and otherwise goes by `rank`. */
function nearestOrder(lanes: Lanes, order: Int32Array, rank: Int32Array): Int32Array {
  const [leader, follower] = [intColumn(), intColumn()];
  const lastOn = new Int32Array(lanes.count).fill(-1);
  const leaders = new Int32Array(order.length);
  const free = Heaps.single(order.length);
  for (const job of order) {
    for (const entry of membersOf(lanes.entriesOfJob, job)) {
      const lane = lanes.laneOf[entry];
      if (lastOn[lane] >= 0) {
        leader.push(lastOn[lane]);
        follower.push(job);
        leaders[job]++;
      }
      lastOn[lane] = job;
    }
    if (leaders[job] === 0) free.set(job, rank[job]);
  }
  const pairsOf = groupBy(leader.view(), order.length);
  return order.map(() => {
    const job = free.pop();
    for (const pair of membersOf(pairsOf, job)) {
      const next = follower.values[pair];
      if (--leaders[next] === 0) free.set(next, rank[next]);
    }
    return job;
  });
}
