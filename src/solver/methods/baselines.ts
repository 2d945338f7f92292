import { BASELINES } from '../priority/orders.js';
import type { Steps } from '../search/method.js';
import type { Run } from '../search/run.js';

/** Runs the published orders themselves, so that the answer is no worse than any of them. */
export function* baselines({ workspace, incumbent, budget, planWork }: Run): Steps {
  // A baseline takes the usual routes, whatever the search has found since.
  const { route } = workspace;
  for (const rule of Object.values(BASELINES)) {
    yield planWork;
    const order = rule(workspace, budget);
    incumbent.offerPlan(workspace.plan(order, budget, route?.(order, budget)));
  }
}
