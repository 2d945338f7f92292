import type { Meter } from '../../graph/meter.js';
import type { Workspace } from '../workspace/workspace.js';
import { PriceBound } from './price-bound.js';

/** The cells of the grid for each job, in a first dive, and the strength of the tether. Fewer cells or steps do not settle. */
const LEVELS = [
  { cells: 0.15, strength: 0 },
  { cells: 0.3, strength: 0 },
  { cells: 0.6, strength: 1 },
  { cells: 0.6, strength: 3 },
  { cells: 1.2, strength: 10 },
  { cells: 1.2, strength: 30 },
];

/**
 * Flow times that are cheap and can nearly be met. The LP lets a job complete in fractions at very different times. So
 * while the prices move, each job is tied ever more firmly to the mean of its choices, until it has just one. Before each
 * step, this yields the work of the last. `completion` is that of any plan. `doublings` buy more steps and finer grids in turn.
 */
export function* dive(
  workspace: Workspace,
  completion: Float64Array,
  doublings: number,
  meter: Meter,
): Generator<number, Float64Array> {
  const prices = new PriceBound(workspace);
  const { horizon, release } = workspace.problem;
  const centre = workspace.loads.standalone.slice();
  const steps = 100 * 2 ** Math.ceil(doublings / 2);
  const fineness = Math.max(100, centre.length) * 2 ** Math.floor(doublings / 2);
  let pace = PriceBound.FIRST_PACE;
  for (const { cells, strength } of LEVELS) {
    const expected = strength > 0 ? workspace.endsOf(centre.map(Math.ceil)) : completion;
    prices.useGrid(Math.max(PriceBound.FEWEST_CELLS, cells * fineness), expected);
    for (let step = 0; step < steps; step++) {
      if (step === steps / 2) prices.startMean();
      prices.step(pace, meter, strength > 0 ? { centre, strength } : undefined);
      for (let job = 0; job < centre.length; job++) {
        // A job that is light against the prices would wait for ever.
        const chosen = Math.min(prices.flow[job], horizon - release[job]);
        centre[job] += (4 / steps) * (chosen - centre[job]);
      }
      yield prices.work;
    }
    prices.settle();
    pace *= 0.92;
  }
  return centre;
}
