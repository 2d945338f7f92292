import { Selection } from '../admission/selection.js';
import type { Run } from '../search/run.js';
import { WEIGHTLESS } from '../workspace/score.js';

const WORK_PER_MS = 6e4;

/** Bounds the weight that can be on time. */
export function boundDeadlines(run: Run, share: number): void {
  const { deadline } = run.workspace.problem;
  if (deadline) choose(run, selectionFor(run, deadline), share);
}

export function selectionFor({ workspace, lpSolvers, incumbent }: Run, deadline: Float64Array): Selection {
  const selection = new Selection(workspace, deadline, lpSolvers.program);
  incumbent.offerMostMet(selection.mostMet);
  return selection;
}

/** The best choice that the program finds in its share of the time. Its bound counts either way. */
export function choose(
  { incumbent, budget, settings }: Run,
  selection: Selection,
  share: number,
): Float64Array | undefined {
  let last: Float64Array | undefined;
  budget.attempt({ work: WORK_PER_MS * settings.timeLimitMs, share }, (portion) => {
    for (const choice of selection.choices(portion)) {
      last = choice;
      incumbent.offerMostMet(selection.mostMet);
      if (incumbent.meetsMost && incumbent.best?.plan.missed !== WEIGHTLESS) return;
    }
  });
  return last;
}
