import { floats, largest, pick } from '../../graph/arrays.js';
import { groupBy } from '../../graph/groups.js';
import { sortedBy } from '../../graph/sorting.js';
import type { Problem } from '../../models/problem.js';
import type { Loads } from '../loads/loads.js';

/**
 * Each task's place in its job, from 0 up to 1. Tasks on the job's worst bottleneck go first, since the job
 * cannot end before they do, and among them the longest.
 */
export function ranksWithinJobs(
  { size, jobOf, jobCount }: Problem,
  { topRate, urgency }: Loads,
): Float64Array {
  const descending = (values: Float64Array): Float64Array => {
    const top = largest(values);
    return floats(values.length, (task) => top - values[task]);
  };
  const ticks = floats(size.length, (task) => (size[task] > 0 ? size[task] / topRate[task] : 0));
  const pressure = floats(size.length, (task) => Math.max(urgency[task], ticks[task]));
  const { first, items } = groupBy(
    jobOf,
    jobCount,
    sortedBy(descending(pressure), sortedBy(descending(ticks))),
  );
  const place = new Float64Array(size.length);
  items.forEach((task, at) => {
    const job = jobOf[task];
    place[task] = (at - first[job]) / (first[job + 1] - first[job]);
  });
  return place;
}

export function byTask({ jobOf }: Problem, byJob: Float64Array): Float64Array {
  return pick(byJob, jobOf);
}
