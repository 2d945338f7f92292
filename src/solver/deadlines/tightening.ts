import type { Meter } from '../../graph/meter.js';
import { seededRandom } from '../../graph/random.js';
import { sortedBy } from '../../graph/sorting.js';
import { weightedFlowTime } from '../../schedule/metrics.js';
import type { Plan, Workspace } from '../workspace.js';
import type { Matroid } from './demands.js';
import { planIntersection } from './meet-deadlines.js';
import { demandsFor } from './task-demands.js';

/** The search ends after this many tries without a gain, for each job. */
const PATIENCE = 4;

/**
 * For small instances: lets go of a few deadlines, makes every other one as early as it can be, and then
 * those few. With none let go, it finds the slack that a plan has left.
 */
export function* tightenDeadlines(
  workspace: Workspace,
  matroid: Matroid,
  start: Plan,
  meter: Meter,
): Generator<Plan> {
  const { problem } = workspace;
  const random = seededRandom(3);
  let { completion, cost } = start;
  for (let idle = 0, tries = 0; idle < PATIENCE * problem.jobCount; idle++, tries++) {
    const shuffled = sortedBy(completion.map(() => random()));
    const freed = shuffled.subarray(0, tries === 0 ? 0 : 1 + Math.floor(random() * 3));
    const deadline = completion.slice();
    for (const job of freed) deadline[job] = Infinity;
    for (const job of shuffled.reverse()) tighten(workspace, matroid, deadline, job, meter);
    if (weightedFlowTime(problem, deadline) >= cost) continue;
    const plan = planIntersection(
      workspace,
      deadline,
      matroid.intersect(demandsFor(workspace, deadline), 1, meter),
      meter,
    );
    ({ completion, cost } = plan);
    idle = 0;
    yield plan;
  }
}

/** Bisects for the job's earliest deadline, given the others'. Most are tight already, so that is tried first. */
function tighten(
  workspace: Workspace,
  matroid: Matroid,
  deadline: Float64Array,
  job: number,
  meter: Meter,
): void {
  const { release, horizon } = workspace.problem;
  const { standalone } = workspace.loads;
  let tooEarly = release[job] + standalone[job] - 1;
  let enough = standalone[job] > 0 ? Math.min(deadline[job], horizon) : release[job];
  for (let tried = deadline[job] < Infinity ? enough - 1 : tooEarly + 1; enough - tooEarly > 1;) {
    deadline[job] = tried;
    if (matroid.intersect(demandsFor(workspace, deadline), 1, meter).conflicts.length === 0) enough = tried;
    else tooEarly = tried;
    tried = tooEarly + Math.floor((enough - tooEarly) / 2);
  }
  deadline[job] = enough;
}
