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

/** Good orders to start a search from. */
export const STARTS: ((workspace: Workspace, meter: Meter) => Int32Array)[] = [
  smithOrder,
  (workspace, meter) => smallestBottleneckOrder(workspace, workspace.loads.pull, meter),
  ...Object.values(BASELINES),
];

/** Smith's rule on standalone times: no more than a sort, and rarely far off. */
export function smithOrder({ loads }: Workspace): Int32Array {
  return sortedBy(loads.standalone.map((ticks, job) => (ticks > 0 ? ticks / loads.pull[job] : 0)));
}
