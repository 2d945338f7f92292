import { firstAtLeast, invert } from '../../graph/arrays.js';
import type { Meter } from '../../graph/meter.js';
import { seededRandom } from '../../graph/random.js';
import { sortedBy } from '../../graph/sorting.js';
import { isBetter } from '../workspace/score.js';
import type { Plan, Workspace } from '../workspace/workspace.js';

/** The search ends after this many tries without a gain, for each job. */
const PATIENCE = 3;
/** A try scales the flow times of one job, or of up to this many, each by at most e to this power. */
const MOST_MOVED = 3;
const LARGEST_STEP = 0.8;

/** The jobs by their releases plus these flow times. */
export const orderByDue = ({ problem }: Workspace, flow: Float64Array, ties: Int32Array): Int32Array =>
  sortedBy(
    flow.map((ticks, job) => problem.release[job] + ticks),
    ties,
  );

/** Flow times that are about those of the plan, and give about its order. */
function flowsBehind({ problem, loads }: Workspace, { order, completion }: Plan): Float64Array {
  const [rank, ends] = [invert(order), completion.toSorted()];
  return problem.release.map((time, job) => Math.max(loads.standalone[job], ends[rank[job]] - time));
}

/**
 * Where the lanes are only a rough guide: makes a few jobs due sooner or later, those that cost most the most often,
 * and costs each order by running it.
 */
export function* searchDues(workspace: Workspace, start: Plan, meter: Meter): Generator<Plan> {
  const { weight, release, jobCount } = workspace.problem;
  const random = seededRandom(5);
  let [best, flow] = [start, start.flow ?? flowsBehind(workspace, start)];
  for (let idle = 0; idle < PATIENCE * jobCount && best.cost > 0; idle++) {
    let total = 0;
    const costBefore = best.completion.map((time, job) => (total += weight[job] * (time - release[job])));
    const tried = flow.slice();
    for (let left = MOST_MOVED * random() ** 2; left > 0; left--) {
      tried[firstAtLeast(costBefore, total * random())] *= Math.exp(LARGEST_STEP * (2 * random() - 1));
    }
    meter.spend(200 * jobCount);
    const order = orderByDue(workspace, tried, best.order);
    if (!workspace.route && order.every((job, position) => job === best.order[position])) continue;
    const plan = { ...workspace.plan(order, meter, workspace.route?.(order, meter, tried)), flow: tried };
    if (isBetter(best, plan)) continue;
    if (isBetter(plan, best)) {
      idle = 0;
      yield plan;
    }
    [best, flow] = [plan, tried];
  }
}
