import type { Meter } from '../../graph/meter.js';
import { sortedBy } from '../../graph/sorting.js';
import type { LoadedProblem } from '../loads/loads.js';
import type { Plan, Workspace } from '../workspace/workspace.js';
import { LaneOrder } from './lane-order.js';

const MOST_ROUNDS = 6;
/** How far each target moves towards the completion that it led to. */
const YIELD = 0.3;
/** Factors on the promised flow times, tried until one gains nothing. */
const PADDINGS = [1.15, 1.4, 2];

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
function* planWithTargets(
  workspace: Workspace,
  order: Int32Array,
  promised: Float64Array,
  meter: Meter,
): Generator<Plan> {
  const { release } = workspace.problem;
  let target = promised.map((flow, job) => release[job] + Math.ceil(flow - 1e-9));
  for (let round = 0, cost = Infinity; round < MOST_ROUNDS; round++) {
    const plan = workspace.plan(order, meter, { target: workspace.targetsFor(target) });
    yield plan;
    if (plan.cost >= cost) return;
    cost = plan.cost;
    target = target.map((time, job) => Math.ceil(time + YIELD * (plan.completion[job] - time)));
  }
}

/** The jobs by their releases plus these flow times. */
export const orderByDue = (workspace: Workspace, flow: Float64Array, ties: Int32Array): Int32Array =>
  sortedBy(workspace.endsOf(flow), ties);

/**
 * Runs an order, and where plain priority delivers less than the lanes promise, tries to make up for it. A long job that
 * runs late holds up the short ones that were to come after it, and padding each promise in proportion puts those first.
 */
export function* planOrder(workspace: Workspace, order: Int32Array, meter: Meter): Generator<Plan> {
  let best = workspace.plan(order, meter);
  yield best;
  const flow = promisedFlow(workspace, order, 0, meter);
  // The search for routes does this in its own way.
  if (workspace.route || best.cost <= workspace.costOf((job) => Math.ceil(flow[job]))) return;
  for (const factor of PADDINGS) {
    const padded = workspace.plan(
      orderByDue(
        workspace,
        flow.map((ticks) => factor * ticks),
        order,
      ),
      meter,
    );
    yield padded;
    if (padded.cost >= best.cost) break;
    best = padded;
  }
  // On paths, overtaking pays for its segments only where slow tasks are left to finish alone.
  if (workspace.strands && !hasSlowTasks(workspace)) return;
  yield* planWithTargets(workspace, order, flow, meter);
  if (best.order === order) return;
  yield* planWithTargets(
    workspace,
    best.order,
    flow.map((ticks) => PADDINGS[0] * ticks),
    meter,
  );
}

export const hasSlowTasks = ({ loads }: Workspace): boolean =>
  loads.lanes.overhang.some((ticks) => ticks > 0);
