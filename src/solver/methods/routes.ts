import { OrderSearch } from '../priority/order-search.js';
import { smithOrder } from '../priority/orders.js';
import { searchRoutes } from '../routing/route-search.js';
import { offerEach, type Steps } from '../search/method.js';
import type { Run } from '../search/run.js';
import type { Plan } from '../workspace/workspace.js';

/**
 * Where tasks have a choice of paths that matters, chooses them together with the order. The search soon settles, and where
 * depends much on its start. So it starts in turn from the cheapest plan, and from a newly annealed order.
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
  for (let seed = 0, last: Plan | undefined; ; seed++) {
    if (last !== cheapest()) yield* searchFrom(cheapest().order);
    last = cheapest();
    const search = new OrderSearch(workspace, seed % 2, smithOrder(workspace), seed);
    for (const pass = search.cool(12, budget); !pass.next().done;) yield 0;
    yield* searchFrom(search.best);
  }
}
