import { firstAtLeast, floats, lookUp } from '../../graph/arrays.js';
import type { Meter } from '../../graph/meter.js';
import { totalAlong } from '../../models/parts/paths.js';
import type { Policy } from '../dispatch/dispatcher.js';
import type { PathBook } from '../dispatch/paths/path-book.js';
import type { Strands } from '../dispatch/paths/strands.js';
import type { Workspace } from '../workspace/workspace.js';

/** How the jobs are expected to go, and what paths are worth to them. */
export interface Outlook {
  readonly order: Int32Array;
  /** By job, the expected flow time. */
  readonly flow: Float64Array;
  /** By resource, what a unit on it costs the jobs that wait for it. */
  readonly price: Float64Array;
  /** 0 takes every detour as soon as it has room. The higher, the more jobs go before a dear one. */
  readonly thrift: number;
}

export type Router = typeof rankStrands;

/** Of a rank, the part for its own job's strands, before the detours of better jobs. */
const OWN_PART = 0.5;
/** Inside that, cheap paths go first, and the tasks' own order counts this little. */
const TASK_PART = 0.1;

/** Before anything is known of the traffic: thin links are the dearer, but they also attract less of it. */
export const plainPrices = ({ structure }: PathBook): Float64Array =>
  structure.capacity.map((rate) => rate ** -0.5);

export function pricesOfPaths({ paths, pathCount }: PathBook, price: Float64Array): Float64Array {
  return floats(pathCount, (path) => totalAlong(paths, path, price));
}

/**
 * A path that costs k times the task's cheapest ranks as if its job were k^thrift times as long. So a detour takes
 * links from the jobs that are far behind, and leaves them to those that would lose more than it gains.
 */
export function rankStrands(
  { problem, withinJob, staging }: Workspace,
  strands: Strands,
  { order, flow, price, thrift }: Outlook,
  meter: Meter,
): Pick<Policy, 'key' | 'strands'> {
  const { release, taskCount } = problem;
  const { first, path } = strands;
  const { rankOfStage, queryAt } = staging.rank(order);
  const rank = lookUp(rankOfStage, staging.stages.problem.jobOf);
  let latest = 0;
  const due = Float64Array.from(queryAt, (job) => (latest = Math.max(latest, release[job] + flow[job])));
  meter.spend(30 * path.length + 3 * strands.book.pathOfHop.length);
  const priceOfPath = pricesOfPaths(strands.book, price);
  const setback = new Float64Array(path.length);
  for (let task = 0; task < taskCount; task++) {
    const job = queryAt[rank[task]];
    let least = Infinity;
    for (let strand = first[task]; strand < first[task + 1]; strand++) {
      least = Math.min(least, priceOfPath[path[strand]]);
    }
    for (let strand = first[task]; strand < first[task + 1]; strand++) {
      const ratio = priceOfPath[path[strand]] / least;
      const dueAt = release[job] + flow[job] * (ratio > 1 ? ratio ** thrift : 0);
      const passed = dueAt > due[rank[task]] ? firstAtLeast(due, dueAt) - 1 - rank[task] : 0;
      const place = (1 - TASK_PART) * (1 - 1 / ratio) + TASK_PART * withinJob[task];
      setback[strand] = passed + (passed > 0 ? OWN_PART : 0) + OWN_PART * place;
    }
  }
  return { key: Float64Array.from(rank), strands: { ...strands, setback } };
}
