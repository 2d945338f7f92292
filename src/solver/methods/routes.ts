import { OrderSearch } from '../priority/order-search.js';
import { smithOrder } from '../priority/orders.js';
import { searchRoutes } from '../routing/route-search.js';
import { offerEach, type Steps } from '../search/method.js';
import type { Run } from '../search/run.js';
import type { Plan } from '../workspace/workspace.js';

/**
 * Where tasks have a choice of paths that matters, chooses them together with the order. The search soon settles, and where
 * depends much on its start. So it starts again and again, from newly annealed orders.
 */
export function* routes(run: Run): Steps {
  const { workspace, incumbent, budget } = run;
  const { strands, route } = workspace;
  if (!strands || !route) return;
  const cheapest = (): Plan => incumbent.cheapest as Plan;
  const searchFrom = (order: Int32Array): Steps =>
    offerEach(
      run,
      searchRoutes(workspace, strands, order, () => cheapest().cost, budget),
    );
  for (let seed = 0; ; seed++) {
    const search = new OrderSearch(
      workspace,
      1 - (seed % 2),
      seed === 0 ? cheapest().order : smithOrder(workspace),
      seed,
    );
    for (const pass = search.cool(24, budget); !pass.next().done;) yield 0;
    yield run.planWork;
    incumbent.offerPlan(workspace.plan(search.best, budget));
    const before = cheapest();
    yield* searchFrom(search.best);
    if (seed > 0 && cheapest() !== before) yield* searchFrom(cheapest().order);
  }
}
