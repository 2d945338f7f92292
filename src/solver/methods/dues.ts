import { firstAtLeast, invert } from '../../graph/arrays.js';
import { seededRandom } from '../../graph/random.js';
import { orderByDue } from '../priority/targets.js';
import { fromEach, type Steps } from '../search/method.js';
import type { Run } from '../search/run.js';
import { isBetter } from '../workspace/score.js';
import { hasRoom } from './room.js';
import type { Plan, Workspace } from '../workspace/workspace.js';

/** A try scales the flow times of one job, or of up to this many, each by at most e to this power. */
const MOST_MOVED = 3;
const LARGEST_STEP = 0.8;

/** Flow times that are about those of the plan, and give about its order. */
function flowsBehind({ problem, loads }: Workspace, { order, completion }: Plan): Float64Array {
  const [rank, ends] = [invert(order), completion.toSorted()];
  return problem.release.map((time, job) => Math.max(loads.standalone[job], ends[rank[job]] - time));
}

/**
 * Where the lanes are only a rough guide: makes a few jobs due sooner or later, those that cost most the most often,
 * and costs each order by running it.
 */
export function* dues(run: Run): Steps {
  // The intersection, or the search for routes, gets further at first.
  const { isExact, route, problem } = run.workspace;
  const work = run.planWork * (isExact ? problem.jobCount : route ? 30 : 1);
  const random = seededRandom(5);
  yield* fromEach(run, 'best', work, function* (start) {
    if (hasRoom(run) || start.missed > 0) yield* search(run, start, random);
  });
}

/** Goes on until another method has a better plan. */
function* search({ workspace, incumbent, budget, planWork }: Run, start: Plan, random: () => number): Steps {
  const { weight, release, jobCount } = workspace.problem;
  let [best, flow] = [start, start.flow ?? flowsBehind(workspace, start)];
  for (let known = start; incumbent.best === known && best.cost > 0; yield planWork) {
    let total = 0;
    const costBefore = best.completion.map((time, job) => (total += weight[job] * (time - release[job])));
    const tried = flow.slice();
    for (let left = MOST_MOVED * random() ** 2; left > 0; left--) {
      tried[firstAtLeast(costBefore, total * random())] *= Math.exp(LARGEST_STEP * (2 * random() - 1));
    }
    budget.spend(200 * jobCount);
    const order = orderByDue(workspace, tried, best.order);
    if (!workspace.route && order.every((job, position) => job === best.order[position])) continue;
    const plan = { ...workspace.plan(order, budget, workspace.route?.(order, budget, tried)), flow: tried };
    if (!isBetter(best, plan)) [best, flow] = [plan, tried];
    incumbent.offerPlan(plan);
    known = incumbent.plan;
  }
}
