import { floats, sum } from '../../graph/arrays.js';
import { sortedBy } from '../../graph/sorting.js';
import { quote } from '../../instance/errors.js';
import { figure } from '../../instance/scale.js';
import type { Instance, Job, Warning } from '../../instance/types.js';
import type { Problem } from '../../models/problem.js';
import { MODELS } from '../../models/registry.js';

/** Much more room is a rate of at least this, where all tasks together could go this many times as fast. */
const MUCH_MORE = { rate: 8, times: 4 };

/** About the largest task that the default rate holds back. `problem` is that of `solved`, the request's jobs in any order. */
export function* limitedByDefault(
  request: Instance,
  solved: readonly Job[],
  problem: Problem,
): Generator<Warning> {
  const { size, siteOf, jobOf, firstTask, bottlenecks } = problem;
  if (MODELS[request.model.type].defaultMaxRate !== 1) return;
  if (bottlenecks.every(({ capacity }) => capacity < MUCH_MORE.rate)) return;
  const room = roomAtSites(problem);
  const taskAt = (task: number): Job['tasks'][number] =>
    solved[jobOf[task]].tasks[task - firstTask[jobOf[task]]];
  let largest = -1;
  size.forEach((amount, task) => {
    const isHeldBack =
      Math.min(amount, room[siteOf[task]]) >= MUCH_MORE.rate && taskAt(task).maxRate === undefined;
    if (isHeldBack && !(amount <= size[largest])) largest = task;
  });
  if (largest < 0) return;
  const [{ id }, held] = [solved[jobOf[largest]], taskAt(largest)];
  const j = request.jobs.findIndex((job) => job.id === id);
  const k = request.jobs[j].tasks.findIndex((task, index) => task === held || (task.id ?? index) === held.id);
  const rate = room[siteOf[largest]];
  const cause = `A task of job ${quote(id)} takes ${figure(size[largest])} ticks, because maxRate is 1 by default, where the fabric has room for ${figure(rate)}.`;
  const fix = `Give such tasks "maxRate": ${rate}, or "maxRate": 1 if that is meant.`;
  yield {
    code: 'rate-limited-by-default',
    message: `${cause} ${fix}`,
    pointer: `/jobs/${j}/tasks/${k}/maxRate`,
  };
}

/** By site: the most that a task could get, or 0 if other tasks take up much of that. */
function roomAtSites(problem: Problem): Float64Array {
  const { siteCount, bottlenecks, bottlenecksAreComplete } = problem;
  const peak = peakRates(problem);
  const all = sum(peak);
  const room = new Float64Array(siteCount).fill(Infinity);
  for (const { sites, capacity } of bottlenecks) {
    const wanted = bottlenecksAreComplete ? sum(Array.from(sites, (site) => peak[site])) : all;
    for (const site of sites) {
      room[site] = Math.min(room[site], MUCH_MORE.times * wanted <= capacity ? capacity : 0);
    }
  }
  return room;
}

/** By site: the highest rate that its tasks would have together, if none had to wait. */
function peakRates({ size, maxRate, release, jobOf, siteOf, siteCount, taskCount }: Problem): Float64Array {
  const rate = floats(taskCount, (task) => Math.min(size[task], maxRate[task]));
  const start = floats(taskCount, (task) => release[jobOf[task]]);
  const end = floats(taskCount, (task) => start[task] + (Math.ceil(size[task] / rate[task]) || 1));
  const [now, peak] = [new Float64Array(siteCount), new Float64Array(siteCount)];
  const byEnd = sortedBy(end);
  let ended = 0;
  for (const task of sortedBy(start)) {
    for (; end[byEnd[ended]] <= start[task]; ended++) now[siteOf[byEnd[ended]]] -= rate[byEnd[ended]];
    peak[siteOf[task]] = Math.max(peak[siteOf[task]], (now[siteOf[task]] += rate[task]));
  }
  return peak;
}
