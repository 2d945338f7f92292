import { distinctSorted, indices } from '../../graph/arrays.js';
import type { Meter } from '../../graph/meter.js';
import type { Workspace } from '../workspace/workspace.js';
import { SubsetBound } from './subset-bound.js';

/** An order of all releases and completions. No schedule that has it costs less than `floor`. */
export interface Sequence {
  /** By job: a time that stands for its place, or Infinity if it has no weight or no work. */
  readonly completion: Float64Array;
  readonly floor: number;
}

/** All sequences that, as far as the lanes can tell, may cost less than `most`, the cheapest first. */
export function listSequences(workspace: Workspace, most: number, meter: Meter): Sequence[] {
  const { weight, release, jobCount } = workspace.problem;
  const { standalone } = workspace.loads;
  const soonest = workspace.endsOf(standalone);
  const completion = release.map(() => Infinity);
  const counted = indices(jobCount).filter((job) => weight[job] > 0 && standalone[job] > 0);
  const subsets = new SubsetBound(workspace, counted, meter);
  subsets.solve(soonest, completion, meter);
  const { jobs, served, costAfter } = subsets;
  const releases = [...distinctSorted(Array.from(jobs, (job) => release[job])), Infinity];

  const found: Sequence[] = [];
  /** The jobs of `set` are complete, by `now` and at this cost, and `releases[next]` is the first that is yet to come. */
  const extend = (set: number, count: number, next: number, now: number, cost: number): void => {
    meter.spend(100);
    if ((cost + costAfter[set]) * (1 - 1e-12) >= most) return;
    if (count === jobs.length) {
      return void found.push({ completion: completion.slice(), floor: cost * (1 - 1e-12) });
    }
    if (releases[next] < Infinity) extend(set, count, next + 1, releases[next], cost);
    jobs.forEach((job, i) => {
      const end = Math.max(now, soonest[job], served[set | (1 << i)]);
      if (set & (1 << i) || end > releases[next]) return;
      completion[job] = Math.min(end, releases[next] - 1) + (count + 1) / (jobs.length + 1);
      extend(set | (1 << i), count + 1, next, end, cost + weight[job] * (end - release[job]));
    });
  };
  extend(0, 0, 0, 0, 0);
  return found.sort((a, b) => a.floor - b.floor);
}
