import { indices } from '../../graph/arrays.js';
import { sortedBy } from '../../graph/sorting.js';
import type { Meter } from '../../graph/meter.js';
import type { Workspace } from '../workspace/workspace.js';
import { primalDualOrder } from './primal-dual.js';
import { smallestBottleneckOrder } from './smallest-bottleneck.js';

export type Baseline = 'fifo' | 'sebf' | 'primal-dual';

/** The published orders, which the answers are compared with and the search starts from. */
export const BASELINES: Record<Baseline, (workspace: Workspace, meter: Meter) => Int32Array> = {
  sebf: (workspace, meter) =>
    smallestBottleneckOrder(
      workspace,
      workspace.problem.weight.map(() => 1),
      meter,
    ),
  'primal-dual': primalDualOrder,
  fifo: ({ problem }) => sortedBy(problem.release),
};

/** Good orders to start a search from, the first of equals first. */
export const STARTS: ((workspace: Workspace, meter: Meter) => Int32Array)[] = [
  warmOrder,
  (workspace, meter) => smallestBottleneckOrder(workspace, workspace.loads.pull, meter),
  ...Object.values(BASELINES),
];

/** Smith's rule on standalone times: no more than a sort, and rarely far off. */
export function smithOrder(workspace: Workspace): Int32Array {
  return sortedBy(ticksPerWeight(workspace));
}

const ticksPerWeight = ({ loads }: Workspace): Float64Array =>
  loads.standalone.map((ticks, job) => (ticks > 0 ? ticks / loads.pull[job] : 0));

/** The order of an earlier answer, or else Smith's. Each new job goes before the first that Smith's rule would put behind it. */
export function warmOrder(workspace: Workspace): Int32Array {
  const { priority } = workspace.problem;
  const key = ticksPerWeight(workspace);
  if (!priority) return sortedBy(key);
  const jobs = indices(priority.length);
  const known = sortedBy(
    priority,
    jobs.filter((job) => priority[job] >= 0),
  );
  known.reduce((most, job) => (key[job] = Math.max(most, key[job])), 0);
  return sortedBy(key, Int32Array.from([...known, ...jobs.filter((job) => !(priority[job] >= 0))]));
}
