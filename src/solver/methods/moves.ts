import { OrderSearch } from '../priority/order-search.js';
import { hasSlowTasks, planOrder } from '../priority/targets.js';
import { offerEach, type Steps } from '../search/method.js';
import type { Run } from '../search/run.js';
import { hasRoom } from './room.js';

/** Moves one job at a time to its best place on the lanes: at first downhill, and then with ever slower cooling. */
export function* moves(run: Run): Steps {
  const { workspace, incumbent, budget, planWork } = run;
  // The lanes do not see what routes cost, and the search for those orders the jobs by itself.
  if (workspace.route) return;
  // Where slow tasks make the lanes a rough guide, both a wary and a bolder reading of them are searched.
  const searches = (hasSlowTasks(workspace) ? [1, 0.5] : [1]).map((caution) => ({
    search: new OrderSearch(workspace, caution, (incumbent.cheapest ?? incumbent.plan).order),
    planned: Infinity,
  }));
  for (let passes = 0, work = 0; ; passes = 2 * passes || 12) {
    for (const each of searches) {
      const { search } = each;
      for (let steps = search.cool(passes, budget), isDone = false; !isDone; yield 0) {
        const { spent } = budget;
        const step = steps.next();
        isDone = step.done === true;
        work += budget.spent - spent;
        // A long descent may not see its end.
        if (passes > 0 || !step.value || work < Math.max(planWork, 2e8)) continue;
        work = 0;
        yield planWork;
        incumbent.offerPlan(workspace.plan(search.best, budget));
      }
      // Planning is not to take more than the search. Where the lanes are rough, an order that ties on them may be better.
      const isBetter = search.cost < each.planned;
      if ((planWork > 1e8 && work < planWork / 4) || !(isBetter || hasRoom(run))) continue;
      [each.planned, work] = [search.cost, 0];
      yield planWork;
      yield* offerEach(run, planOrder(workspace, isBetter ? search.best : search.latest, budget));
    }
  }
}
