import { PriceBound } from '../bounds/price-bound.js';
import { smithOrder } from '../priority/orders.js';
import { promisedFlow } from '../priority/targets.js';
import { isOutdone, type Steps } from '../search/method.js';
import type { Run } from '../search/run.js';

/** The LP's bound by prices, on ever finer grids, until a level gains nothing. */
export function* prices(run: Run): Steps {
  const { workspace, incumbent, budget, planWork } = run;
  const { lanes } = workspace.loads;
  if (lanes.count === 0) return;
  yield planWork;
  const bound = new PriceBound(workspace);
  const expected = (): Float64Array =>
    incumbent.cheapest?.completion ??
    workspace.endsOf(promisedFlow(workspace, smithOrder(workspace), 1, budget).map(Math.ceil));
  const mostCells = Math.min(bound.mostCells, PriceBound.FEWEST_CELLS + 8 * workspace.problem.jobCount);
  let [cells, steps, pace] = [PriceBound.FEWEST_CELLS, 100, PriceBound.FIRST_PACE];
  for (let [value, before] = [0, -1]; value > before * 1.0005 && cells <= mostCells; pace *= 0.75) {
    bound.useGrid(cells, expected());
    before = value;
    for (let step = 0; step <= steps; step++) {
      if (step === steps / 2) bound.startMean();
      if (step === steps) bound.settle();
      value = Math.max(value, bound.step(pace, budget));
      incumbent.offerBound('prices', workspace.boundOnCost(value));
      yield bound.work;
    }
    if (isOutdone(run, before, value)) return;
    if (2 * cells <= mostCells) cells *= 2;
    else steps *= 2;
  }
}
