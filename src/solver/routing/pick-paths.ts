import { firstAtLeast } from '../../graph/arrays.js';
import { groupBy, membersOf } from '../../graph/groups.js';
import type { Meter } from '../../graph/meter.js';
import { sortedBy } from '../../graph/sorting.js';
import type { Policy } from '../dispatch/dispatcher.js';
import type { Strands } from '../dispatch/paths/strands.js';
import type { Workspace } from '../workspace/workspace.js';
import type { Outlook } from './rank-strands.js';

/**
 * Gives each task one path ahead of time, the best jobs first and their largest tasks first. It takes the path on which
 * it would end soonest behind the earlier ones, counting `thrift` times the time that it takes from all its links.
 */
export function pickPaths(
  workspace: Workspace,
  strands: Strands,
  { order, flow, thrift }: Outlook,
  meter: Meter,
): Pick<Policy, 'key' | 'strands'> {
  const { release, size, jobOf, jobCount } = workspace.problem;
  const { book, first, path } = strands;
  const { capacity } = book.structure;
  const backlog = Array.from(capacity, () => new Backlog());
  const smallestFirst = groupBy(jobOf, jobCount, sortedBy(size));
  const setback = new Float64Array(path.length).fill(Infinity);
  let due = 0;
  for (const job of order) {
    due = Math.max(due, release[job] + flow[job]);
    for (const task of membersOf(smallestFirst, job).toReversed()) {
      if (size[task] === 0) continue;
      let [best, least] = [first[task], Infinity];
      for (let strand = first[task]; strand < first[task + 1]; strand++) {
        let [end, taken] = [0, 0];
        for (const resource of book.resourcesOf(path[strand])) {
          end = Math.max(end, (backlog[resource].dueFrom(release[job]) + size[task]) / capacity[resource]);
          taken += size[task] / capacity[resource];
        }
        if (end + thrift * taken < least) [best, least] = [strand, end + thrift * taken];
      }
      setback[best] = 0;
      for (const resource of book.resourcesOf(path[best])) backlog[resource].add(due, size[task]);
      meter.spend(200 * (first[task + 1] - first[task]));
    }
  }
  return { key: workspace.keysFor(order), strands: { ...strands, setback } };
}

/** The work on one resource, in the order in which it is due. */
class Backlog {
  private readonly due: number[] = [];
  private readonly before = [0];

  add(due: number, work: number): void {
    this.before.push(this.before[this.due.push(due) - 1] + work);
  }

  dueFrom(time: number): number {
    return this.before[this.due.length] - this.before[firstAtLeast(this.due, time)];
  }
}
