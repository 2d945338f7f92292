import { indices } from '../../graph/arrays.js';
import { membersOf } from '../../graph/groups.js';
import { sortedBy } from '../../graph/sorting.js';
import { LaneMachine } from '../loads/lane-machine.js';
import { overloadedWindow } from '../paper/intersect/shortage.js';
import { earliestTimes } from '../stages/critical-path.js';
import type { Plan, Workspace } from '../workspace/workspace.js';

/** Why a job of the request is late: it cannot end sooner even alone, or a bottleneck is taken by jobs that are on time. */
export type Obstacle = { readonly job: number } & (
  | { readonly earliest: number }
  | { readonly rivals: number[]; readonly rivalCount: number; readonly shortfall: number }
);

const RIVALS_LISTED = 20;
/** Entries of lanes that may be read. Past this, the lighter jobs go without their rivals. */
const MOST_ENTRIES = 500_000;

export function findObstacles(workspace: Workspace, plan: Plan): Obstacle[] {
  const { given, loads, staging, queries } = workspace;
  if (!given.deadline) return [];
  const earliest = queries
    ? staging.asGiven(earliestTimes(staging.stages, queries.staged.stages).completion)
    : given.release.map((time, job) => time + loads.standalone[job]);
  const obstacles = new Map<number, Obstacle>();
  given.deadline.forEach(
    (time, job) => earliest[job] > time && obstacles.set(job, { job, earliest: earliest[job] }),
  );
  for (const obstacle of crowdedJobs(workspace, plan, (job) => obstacles.has(job))) {
    obstacles.set(obstacle.job, obstacle);
  }
  return [...obstacles.values()];
}

/** Tries each late job, the heaviest first, beside those that are on time. */
function* crowdedJobs(
  { problem, loads, queries }: Workspace,
  { completion }: Plan,
  isKnown: (job: number) => boolean,
): Generator<Obstacle> {
  const { lanes } = loads;
  const deadline = problem.deadline as Float64Array;
  const asGiven = (query: number): number => (queries ? queries.givenJob[queries.lastStage[query]] : query);
  const late = indices(problem.jobCount).filter(
    (job) => completion[job] > deadline[job] && !isKnown(asGiven(job)),
  );
  const dueAt = (entry: number): number =>
    deadline[lanes.jobOf[entry]] - problem.release[lanes.jobOf[entry]] + lanes.arrival[entry];
  const due = lanes.arrival.map((_, entry) =>
    completion[lanes.jobOf[entry]] > deadline[lanes.jobOf[entry]] ? Infinity : dueAt(entry),
  );
  const machine = new LaneMachine(lanes);
  let read = 0;
  for (const job of sortedBy(problem.weight, late).reverse()) {
    for (const entry of membersOf(lanes.entriesOfJob, job)) {
      const lane = lanes.laneOf[entry];
      if ((read += lanes.first[lane + 1] - lanes.first[lane]) > MOST_ENTRIES) return;
      due[entry] = dueAt(entry);
      const shortage = overloadedWindow(lanes, machine, lane, due);
      due[entry] = Infinity;
      if (!shortage) continue;
      const rivals = shortage.jobs.filter((other) => other !== job).map(asGiven);
      const shortfall = shortage.demand - shortage.capacity;
      yield {
        job: asGiven(job),
        rivals: rivals.slice(0, RIVALS_LISTED),
        rivalCount: rivals.length,
        shortfall,
      };
      break;
    }
  }
}
