import type { Meter } from '../../graph/meter.js';
import { sortedBy } from '../../graph/sorting.js';
import type { LoadedProblem } from '../loads/loads.js';
import type { Plan, Workspace } from '../workspace/workspace.js';
import { LaneOrder } from './lane-order.js';

const MOST_ROUNDS = 6;
/** How far each target moves towards the completion that it led to. */
const YIELD = 0.3;

/** The flow times that the lanes promise for an order. */
export function promisedFlow(
  workspace: LoadedProblem,
  order: Int32Array,
  caution: number,
  meter: Meter,
): Float64Array {
  const lanes = new LaneOrder(workspace, caution);
  lanes.reset(order, meter);
  return lanes.flow;
}

/**
 * Plain priority leaves a job's long tasks to finish alone. So each job gets the completion that the lanes
 * promise as a target, which lets a task overtake once it has no slack left.
 */
export function* planWithTargets(
  workspace: Workspace,
  order: Int32Array,
  promised: Float64Array,
  meter: Meter,
): Generator<Plan> {
  const { release } = workspace.problem;
  let target = promised.map((flow, job) => release[job] + Math.ceil(flow - 1e-9));
  for (let round = 0, cost = Infinity; round < MOST_ROUNDS; round++) {
    const plan = workspace.plan(order, meter, { target: workspace.targetsFor(target) });
    if (plan.cost >= cost) return;
    yield plan;
    cost = plan.cost;
    target = target.map((time, job) => Math.ceil(time + YIELD * (plan.completion[job] - time)));
  }
}

/**
 * The lanes are optimistic, and a long job that runs late then holds up the short ones that were to come
 * after it. Padding each promise in proportion to its length puts those short ones first.
 */
export function paddedOrder(
  { problem }: Workspace,
  order: Int32Array,
  promised: Float64Array,
  factor: number,
): Int32Array {
  return sortedBy(
    promised.map((flow, job) => problem.release[job] + factor * flow),
    order,
  );
}
