import { pace } from '../pacing/pace.js';
import { fromEach, type Steps } from '../search/method.js';
import type { Run } from '../search/run.js';

/** On paths: the exact LP for the best plan's sequence of completions. */
export function* pacing(run: Run): Steps {
  const { workspace, incumbent, lpSolvers, budget } = run;
  if (!workspace.strands) return;
  yield* fromEach(run, 'best', 2e6 + 3000 * workspace.problem.taskCount ** 2, function* (best) {
    const due = workspace.staging.dueOfStages(workspace.keptDeadlines(best));
    const { plan } = pace(workspace, best, best.stageCompletion, due, lpSolvers.program, budget);
    if (plan) incumbent.offerPlan(plan);
    yield 0;
  });
}
