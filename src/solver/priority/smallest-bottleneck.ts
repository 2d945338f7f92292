import { Heaps } from '../../graph/heaps.js';
import type { Meter } from '../../graph/meter.js';
import { sortedBy } from '../../graph/sorting.js';
import { WorkList } from '../../graph/work-list.js';
import type { Workspace } from '../workspace/workspace.js';

/**
 * Varys's Smallest Effective Bottleneck First: the job that could finish soonest alone goes first, judged
 * at each arrival by the work that is left. The rule is played out on the bottlenecks, and the order in
 * which it finishes the jobs is returned. Times are divided by `weight`; Varys has none.
 */
export function smallestBottleneckOrder(
  { problem, loads }: Workspace,
  weight: Float64Array,
  meter: Meter,
): Int32Array {
  const { release, jobCount } = problem;
  const { standalone, lanes } = loads;
  const { first, items } = lanes.entriesOfJob;
  const perWeight = (ticks: number, job: number): number => (ticks > 0 ? ticks / weight[job] : 0);
  const bySize = sortedBy(standalone.map(perWeight));
  if (release.every((time) => time === release[0])) return bySize;

  const left = lanes.duration.slice();
  const completion = release.map((time, job) => time + standalone[job]);
  const queues = new Heaps(lanes.laneOf, lanes.count);
  const served = new WorkList(jobCount);
  let busyLanes: number[] = [];
  let now = 0;

  const rank = (job: number): void => {
    let ticks = release[job] + standalone[job] - now;
    for (let at = first[job]; at < first[job + 1]; at++) ticks = Math.max(ticks, left[items[at]]);
    for (let at = first[job]; at < first[job + 1]; at++) {
      if (left[items[at]] === 0) continue;
      if (queues.size(lanes.laneOf[items[at]]) === 0) busyLanes.push(lanes.laneOf[items[at]]);
      queues.set(items[at], perWeight(ticks, job));
    }
    meter.spend(30 + 25 * (first[job + 1] - first[job]));
  };
  const serveUntil = (until: number): void => {
    for (const lane of busyLanes) {
      for (let elapsed = 0; elapsed < until - now && queues.size(lane) > 0;) {
        const entry = queues.top(lane);
        const ticks = Math.min(left[entry], until - now - elapsed);
        const job = lanes.jobOf[entry];
        served.add(job);
        if ((left[entry] -= ticks) > 0) break;
        queues.pop(lane);
        completion[job] = Math.max(completion[job], now + (elapsed += ticks));
      }
    }
    busyLanes = busyLanes.filter((lane) => queues.size(lane) > 0);
    now = until;
    while (served.size > 0) rank(served.pop());
  };

  for (const job of sortedBy(release)) {
    if (release[job] > now) serveUntil(release[job]);
    rank(job);
  }
  serveUntil(Infinity);
  return sortedBy(completion, bySize);
}
