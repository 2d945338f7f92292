import { floatColumn, floats, intColumn, sum } from '../../graph/arrays.js';
import { packLists, transpose, type Groups } from '../../graph/groups.js';
import { sortedBy } from '../../graph/sorting.js';
import type { Bottleneck } from '../../models/model.js';
import type { Problem } from '../../models/problem.js';
import { formLanes, type Lanes, type Visits } from './lanes.js';

/** How the jobs of a problem load its known bottlenecks. */
export interface Loads {
  readonly bottlenecks: readonly Bottleneck[];
  readonly bottlenecksOfSite: Groups;
  /** By task: its `maxRate`, or less where a bottleneck allows no more. */
  readonly topRate: Float64Array;
  /** By task: the capacity of its narrowest bottleneck. */
  readonly siteRate: Float64Array;
  /** By task: how long its own job occupies the busiest bottleneck that the task is in. */
  readonly urgency: Float64Array;
  /** By job: it needs at least this many ticks, even alone. */
  readonly standalone: Float64Array;
  readonly visits: Visits;
  readonly lanes: Lanes;
}

/** ⌈amount / rate⌉ for whole numbers, exact even where the quotient would round to a whole one. */
function ticksFor(amount: number, rate: number): number {
  const rest = amount % rate;
  return (amount - rest) / rate + (rest > 0 ? 1 : 0);
}

export function measureLoads(problem: Problem, bottlenecks: readonly Bottleneck[]): Loads {
  const { jobCount, taskCount, firstTask, size, siteOf, siteCount } = problem;
  const bottlenecksOfSite = transpose(packLists(bottlenecks.map(({ sites }) => sites)), siteCount);
  const { first, items } = bottlenecksOfSite;
  const capacity = Float64Array.from(bottlenecks, (bottleneck) => bottleneck.capacity);
  const rateOfSite = new Float64Array(siteCount).fill(Infinity);
  for (const bottleneck of bottlenecks) {
    for (const site of bottleneck.sites) rateOfSite[site] = Math.min(rateOfSite[site], bottleneck.capacity);
  }
  const siteRate = floats(taskCount, (task) => rateOfSite[siteOf[task]]);
  const topRate = floats(taskCount, (task) => Math.min(problem.maxRate[task], siteRate[task]));

  const urgency = new Float64Array(taskCount);
  const standalone = new Float64Array(jobCount);
  // Pages that are never written cost nothing, where growing would copy.
  const room = sum(floats(taskCount, (task) => first[siteOf[task] + 1] - first[siteOf[task]]));
  const visits = {
    job: intColumn(room),
    bottleneck: intColumn(room),
    load: floatColumn(room),
    spread: floatColumn(room),
    longest: floatColumn(room),
    serialTicks: floatColumn(room),
  };
  const visitAt = new Int32Array(bottlenecks.length).fill(-1);
  for (const job of sortedBy(problem.release)) {
    const firstVisit = visits.job.length;
    for (let task = firstTask[job]; task < firstTask[job + 1]; task++) {
      if (size[task] === 0) continue;
      standalone[job] = Math.max(standalone[job], ticksFor(size[task], topRate[task]));
      for (let at = first[siteOf[task]]; at < first[siteOf[task] + 1]; at++) {
        if (visitAt[items[at]] < firstVisit) {
          visitAt[items[at]] = visits.job.length;
          visits.job.push(job);
          visits.bottleneck.push(items[at]);
          for (const column of [visits.load, visits.spread, visits.longest, visits.serialTicks]) {
            column.push(0);
          }
        }
        const visit = visitAt[items[at]];
        const serialTicks = visits.serialTicks.values;
        visits.load.values[visit] += size[task];
        visits.spread.values[visit] += size[task] ** 2 / (2 * topRate[task]);
        visits.longest.values[visit] = Math.max(visits.longest.values[visit], size[task] / topRate[task]);
        if (topRate[task] === 1) serialTicks[visit] = Math.max(serialTicks[visit], size[task]);
      }
    }
    const load = visits.load.values;
    for (let visit = firstVisit; visit < visits.job.length; visit++) {
      standalone[job] = Math.max(
        standalone[job],
        ticksFor(load[visit], capacity[visits.bottleneck.values[visit]]),
      );
    }
    for (let task = firstTask[job]; task < firstTask[job + 1]; task++) {
      if (size[task] === 0) continue;
      for (let at = first[siteOf[task]]; at < first[siteOf[task] + 1]; at++) {
        urgency[task] = Math.max(urgency[task], load[visitAt[items[at]]] / capacity[items[at]]);
      }
    }
  }
  const lanes = formLanes(problem, capacity, visits);
  return { bottlenecks, bottlenecksOfSite, topRate, siteRate, urgency, standalone, visits, lanes };
}
