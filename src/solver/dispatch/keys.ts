import { invert, largest } from '../../graph/arrays.js';
import { groupBy } from '../../graph/groups.js';
import { sortedBy } from '../../graph/sorting.js';
import type { Problem } from '../../models/problem.js';
import type { Loads } from '../bottlenecks/loads.js';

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
    return values.map((value) => top - value);
  };
  const ticks = size.map((amount, task) => (amount > 0 ? amount / topRate[task] : 0));
  const pressure = urgency.map((value, task) => Math.max(value, ticks[task]));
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

export function priorityKeys({ jobOf }: Problem, order: Int32Array, withinJob: Float64Array): Float64Array {
  const rank = invert(order);
  return withinJob.map((place, task) => rank[jobOf[task]] + place);
}
