import { OrderSearch } from '../priority/order-search.js';
import { smithOrder } from '../priority/orders.js';
import { searchRoutes } from '../routing/route-search.js';
import { offerEach, type Steps } from '../search/method.js';
import type { Run } from '../search/run.js';
import type { Plan } from '../workspace/workspace.js';

const cheapestOf = ({ incumbent }: Run): Plan => incumbent.cheapest as Plan;

/** Where tasks have a choice of paths that matters, chooses them together with the order. */
export function* routes(run: Run): Steps {
  if (run.workspace.route) yield* searchFrom(run, cheapestOf(run).order);
}

/** That search soon settles, and where depends much on its start. So this starts it again and again, from annealed orders. */
export function* rerouting(run: Run): Steps {
  const { workspace, incumbent, budget } = run;
  if (!workspace.route) return;
  for (let seed = 0; ; seed++) {
    const start = seed === 0 ? cheapestOf(run).order : smithOrder(workspace);
    const search = new OrderSearch(workspace, 1 - (seed % 2), start, seed);
    for (const pass = search.cool(24, budget); !pass.next().done;) yield 0;
    yield run.planWork;
    incumbent.offerPlan(workspace.plan(search.best, budget));
    const before = cheapestOf(run);
    yield* searchFrom(run, search.best);
    if (cheapestOf(run) !== before) yield* searchFrom(run, cheapestOf(run).order);
  }
}

function* searchFrom(run: Run, order: Int32Array): Steps {
  const { workspace, budget } = run;
  if (!workspace.strands) return;
  yield* offerEach(
    run,
    searchRoutes(workspace, workspace.strands, order, () => cheapestOf(run).cost, budget),
  );
}
