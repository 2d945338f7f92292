import { groupBy, membersOf } from '../../graph/groups.js';
import { NONE } from '../../graph/heaps.js';
import type { Stages } from '../../instance/stages.js';
import { ticksFor, type LoadedProblem } from '../loads/loads.js';
import { heirsOf } from './heirs.js';

/** By job, the ticks before which no schedule has it ready, and complete. */
export interface Earliest {
  readonly ready: Float64Array;
  readonly completion: Float64Array;
}

/** The work of a job and some of its ancestors: none starts before `from`, and one bottleneck needs `ticks` for it. */
interface Heritage {
  from: number;
  ticks: number;
  readonly loadAt: Map<number, number>;
}

/**
 * A job waits for its longest chain of ancestors, and for all their loads on each bottleneck. Each job hands its loads
 * to one heir only, so that none counts twice, and the smaller heritage joins the larger.
 */
export function earliestTimes({ problem, loads }: LoadedProblem, stages: Stages): Earliest {
  const { release, weight, jobCount } = problem;
  const { visits, bottlenecks, standalone } = loads;
  const heir = heirsOf(weight, stages);
  const visitsOf = groupBy(visits.job.view(), jobCount);
  const inherited = new Map<number, Heritage>();
  const add = (heritage: Heritage, bottleneck: number, load: number): void => {
    const total = (heritage.loadAt.get(bottleneck) ?? 0) + load;
    heritage.loadAt.set(bottleneck, total);
    heritage.ticks = Math.max(heritage.ticks, ticksFor(total, bottlenecks[bottleneck].capacity));
  };
  const endOf = ({ from, ticks }: Heritage): number => (ticks > 0 ? from + ticks : 0);

  const [ready, completion] = [release.slice(), release.slice()];
  for (const job of stages.sequence) {
    const own = inherited.get(job) ?? { from: Infinity, ticks: 0, loadAt: new Map<number, number>() };
    inherited.delete(job);
    for (const other of membersOf(stages.before, job)) ready[job] = Math.max(ready[job], completion[other]);
    ready[job] = Math.max(ready[job], endOf(own)) + stages.delay[job];
    completion[job] = ready[job] + standalone[job];
    if (heir[job] === NONE) continue;
    if (standalone[job] > 0) own.from = Math.min(own.from, ready[job]);
    for (const visit of membersOf(visitsOf, job)) {
      add(own, visits.bottleneck.values[visit], visits.load.values[visit]);
    }
    const other = inherited.get(heir[job]);
    const [large, small] = other && other.loadAt.size > own.loadAt.size ? [other, own] : [own, other];
    for (const [bottleneck, load] of small?.loadAt ?? []) add(large, bottleneck, load);
    large.from = Math.min(large.from, small?.from ?? Infinity);
    inherited.set(heir[job], large);
  }
  return { ready, completion };
}
