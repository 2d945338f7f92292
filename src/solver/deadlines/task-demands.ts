import { membersOf } from '../../graph/groups.js';
import type { Problem } from '../../models/problem.js';
import { byTask } from '../dispatch/keys.js';
import type { Workspace } from '../workspace.js';
import type { Demands } from './demands.js';

/** By job: when it is ready, if those that it waits for complete at these times. */
export function readyTimes({ release, stages }: Problem, completion: Float64Array): Float64Array {
  if (!stages) return release;
  return release.map(
    (time, job) =>
      membersOf(stages.before, job).reduce((last, other) => Math.max(last, completion[other]), time) +
      stages.delay[job],
  );
}

/** One demand for each task, or an empty one where its stage has no deadline (Infinity). */
export function demandsFor({ staging, loads }: Workspace, deadline: Float64Array): Demands {
  const { problem } = staging.stages;
  const { jobOf, size, horizon } = problem;
  return {
    site: problem.siteOf,
    amount: size.map((amount, task) => (deadline[jobOf[task]] < Infinity ? amount : 0)),
    rate: loads.topRate,
    start: byTask(problem, readyTimes(problem, deadline)),
    end: size.map((_, task) => Math.min(horizon, deadline[jobOf[task]])),
  };
}
