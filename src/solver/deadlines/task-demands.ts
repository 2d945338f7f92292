import type { Workspace } from '../workspace.js';
import type { Demands } from './demands.js';

/** One demand for each task, or an empty one where its job has no deadline (Infinity). */
export function demandsFor({ problem, loads }: Workspace, deadline: Float64Array): Demands {
  const { jobOf, release, size, horizon } = problem;
  return {
    site: problem.siteOf,
    amount: size.map((amount, task) => (deadline[jobOf[task]] < Infinity ? amount : 0)),
    rate: loads.topRate,
    start: size.map((_, task) => release[jobOf[task]]),
    end: size.map((_, task) => Math.min(horizon, deadline[jobOf[task]])),
  };
}
