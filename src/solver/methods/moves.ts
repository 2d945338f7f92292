import { OrderSearch } from '../priority/order-search.js';
import { hasSlowTasks, planOrder } from '../priority/targets.js';
import { offerEach, type Steps } from '../search/method.js';
import type { Run } from '../search/run.js';

/** Where the real cost is this far above the lanes' promise, their last percent is noise. */
const WORTH_ANNEALING = 1.15;

/** Moves one job at a time to its best place on the lanes: at first downhill, and then with ever slower cooling. */
export function* moves(run: Run): Steps {
  const { workspace, incumbent, budget, planWork } = run;
  // Where slow tasks make the lanes a rough guide, both a wary and a bolder reading of them are searched.
  const cautions = hasSlowTasks(workspace) ? [1, 0.5] : [1];
  const searches = cautions.map(
    (caution) => new OrderSearch(workspace, caution, (incumbent.cheapest ?? incumbent.plan).order),
  );
  for (let passes = 0; ; passes = 3 * passes || 12) {
    for (const search of searches) {
      const before = passes > 0 ? search.cost : Infinity;
      let plannedAt = budget.spent;
      for (const endsPass of search.cool(passes, budget)) {
        yield 0;
        // A long descent may not see its end.
        if (!endsPass || passes > 0 || budget.spent - plannedAt < Math.max(planWork, 2e8)) continue;
        incumbent.offerPlan(workspace.plan(search.best, budget));
        plannedAt = budget.spent;
      }
      if (search.cost >= before) continue;
      yield planWork;
      yield* offerEach(run, planOrder(workspace, search.best, budget));
    }
    if (
      (incumbent.cheapest?.cost as number) >
      WORTH_ANNEALING * (workspace.costOf(() => 0) + searches[0].cost)
    )
      return;
  }
}
