import { Selection } from '../admission/selection.js';
import type { Steps } from '../search/method.js';
import type { Run } from '../search/run.js';
import { WEIGHTLESS } from '../workspace/score.js';

/** For each solve of the integer program. */
export const CHOICE_WORK = 1.5e8;

/** Bounds the weight that can be on time. */
export function* mostMet(run: Run): Steps {
  const { deadline } = run.workspace.problem;
  if (deadline && !run.incumbent.meetsMost) {
    yield* choose(run, new Selection(run.workspace, deadline, run.lpSolvers.program), CHOICE_WORK);
  }
}

/** The best choice of jobs to be on time that the program finds with about this much work. Its bound counts either way. */
export function* choose(
  { incumbent, budget }: Run,
  selection: Selection,
  work: number,
): Generator<number, Float64Array | undefined> {
  let last: Float64Array | undefined;
  incumbent.offerMostMet(selection.mostMet);
  yield work;
  budget.attempt(4 * work, () => {
    for (const choice of selection.choices(budget)) {
      last = choice;
      incumbent.offerMostMet(selection.mostMet);
      if (incumbent.meetsMost && incumbent.plan.missed !== WEIGHTLESS) return;
    }
  });
  return last;
}
