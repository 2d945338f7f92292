import { PriceBound } from '../bounds/price-bound.js';
import { smithOrder } from '../priority/orders.js';
import { promisedFlow } from '../priority/targets.js';
import type { Steps } from '../search/method.js';
import type { Run } from '../search/run.js';

/** Each level has twice the cells of the last, and a slower pace. */
const LEVELS = { cells: 32, steps: 100, pace: 0.18, slowing: 0.75 };
/** Of the tables, which then take about 100 MB. */
const MOST_PRICES = 4e6;

/** The LP's bound by prices, on ever finer grids, until a level gains nothing. */
export function* prices({ workspace, incumbent, budget, planWork }: Run): Steps {
  const { lanes } = workspace.loads;
  if (lanes.count === 0) return;
  yield planWork;
  const bound = new PriceBound(workspace);
  const expected = (): Float64Array =>
    incumbent.cheapest?.completion ??
    workspace.endsOf(promisedFlow(workspace, smithOrder(workspace), 1, budget).map(Math.ceil));
  const mostCells = Math.min(MOST_PRICES / bound.width, LEVELS.cells + 8 * workspace.problem.jobCount);
  let [value, before] = [0, -1];
  for (
    let { cells, pace, steps } = LEVELS;
    value > before * 1.0005 && mostCells >= LEVELS.cells;
    pace *= LEVELS.slowing
  ) {
    bound.useGrid(cells, expected());
    before = value;
    for (let step = 0; step <= steps; step++) {
      if (step === steps / 2) bound.startMean();
      if (step === steps) bound.settle();
      value = Math.max(value, bound.step(pace, budget));
      incumbent.offerBound('prices', workspace.boundOnCost(value));
      yield bound.work;
    }
    if (2 * cells <= mostCells) cells *= 2;
    else steps *= 2;
  }
}
