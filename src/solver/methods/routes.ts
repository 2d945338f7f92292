import { searchRoutes } from '../routing/route-search.js';
import { fromEach, offerEach, type Steps } from '../search/method.js';
import type { Run } from '../search/run.js';

/** Where tasks have a choice of paths that matters, chooses them together with the order. */
export function* routes(run: Run): Steps {
  const { workspace, budget, planWork } = run;
  const { strands, route } = workspace;
  if (!strands || !route) return;
  yield* fromEach(run, 'cheapest', 10 * planWork, (start) =>
    offerEach(run, searchRoutes(workspace, strands, start, budget)),
  );
}
