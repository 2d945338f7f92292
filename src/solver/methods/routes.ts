import { searchRoutes } from '../routing/route-search.js';
import { offerEach, type Steps } from '../search/method.js';
import type { Run } from '../search/run.js';
import type { Plan } from '../workspace/workspace.js';

/** Where tasks have a choice of paths that matters, chooses them together with the order. */
export function* routes(run: Run): Steps {
  const { workspace, incumbent, budget } = run;
  const { strands, route } = workspace;
  if (!strands || !route) return;
  const cheapest = (): Plan => incumbent.cheapest as Plan;
  yield* offerEach(
    run,
    searchRoutes(workspace, strands, cheapest().order, () => cheapest().cost, budget),
  );
}
