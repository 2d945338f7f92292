import { PairBound } from '../bounds/pair-bound.js';
import type { Steps } from '../search/method.js';
import type { Run } from '../search/run.js';

/** The table of pairs then takes 72 MB. */
const MOST_JOBS = 3000;
/** The blur narrows in stages, each by this factor. */
const BLUR = { first: 0.3, last: 0.002, factor: 0.65, steps: 10 };

/** The pair bound, where most jobs that meet are released together. */
export function* pairs({ workspace, incumbent, budget }: Run): Steps {
  const { arrival } = workspace.loads.lanes;
  const later = arrival.filter(Boolean).length;
  if (workspace.problem.jobCount > MOST_JOBS || 4 * later >= arrival.length) return;
  yield PairBound.workFor(workspace);
  const bound = new PairBound(workspace);
  for (let blur = BLUR.first; blur > BLUR.last; blur *= BLUR.factor) {
    for (let step = 0; step < BLUR.steps; step++) {
      bound.step(blur, 40 * blur, budget);
      incumbent.offerBound('pairs', workspace.boundOnCost(bound.value));
      yield bound.work;
    }
  }
}
