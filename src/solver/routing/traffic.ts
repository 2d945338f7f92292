import { floats, sum } from '../../graph/arrays.js';
import { membersOf } from '../../graph/groups.js';
import { sortedBy } from '../../graph/sorting.js';
import { addVisit, emptyVisits, type Visits } from '../loads/lanes.js';
import type { PathBook } from '../dispatch/paths/path-book.js';
import type { Strands } from '../dispatch/paths/strands.js';
import type { Plan, Workspace } from '../workspace/workspace.js';

/** What each job has put on each resource in a plan, detours and all. `carried` is by strand. */
export function trafficOf(
  { problem }: Workspace,
  { book, first, path }: Strands,
  carried: Float64Array,
): Visits {
  const { release, firstTask } = problem;
  const visits = emptyVisits(0);
  const visitAt = new Int32Array(book.structure.capacity.length).fill(-1);
  for (const job of sortedBy(release)) {
    const firstVisit = visits.job.length;
    for (let strand = first[firstTask[job]]; strand < first[firstTask[job + 1]]; strand++) {
      if (carried[strand] === 0) continue;
      for (const resource of membersOf(book.paths.resources, path[strand])) {
        if (visitAt[resource] < firstVisit) visitAt[resource] = addVisit(visits, job, resource);
        visits.load.values[visitAt[resource]] += carried[strand];
      }
    }
  }
  return visits;
}

/** By resource, against the mean: the weighted flow time of the jobs for which it is one of the busiest. */
export function demandAfter(
  { problem }: Workspace,
  book: PathBook,
  plan: Plan,
  traffic: Visits,
): Float64Array {
  const { weight, release, jobCount } = problem;
  const { capacity } = book.structure;
  const [jobOf, resourceOf] = [traffic.job.view(), traffic.bottleneck.view()];
  const busy = floats(jobOf.length, (visit) => traffic.load.values[visit] / capacity[resourceOf[visit]]);
  const busiest = new Float64Array(jobCount);
  jobOf.forEach((job, visit) => (busiest[job] = Math.max(busiest[job], busy[visit])));
  const waiting = new Float64Array(capacity.length);
  jobOf.forEach((job, visit) => {
    waiting[resourceOf[visit]] +=
      weight[job] * (plan.completion[job] - release[job]) * (busy[visit] / busiest[job]) ** 2;
  });
  const mean = sum(waiting) / waiting.length || 1;
  return waiting.map((each) => each / mean);
}
