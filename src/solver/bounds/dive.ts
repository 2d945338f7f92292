import type { Meter } from '../../graph/meter.js';
import type { Workspace } from '../workspace/workspace.js';
import { PriceBound } from './price-bound.js';

/** The cells of the grid for each job, at an effort of 1, and the strength of the tether. */
const LEVELS = [
  { cells: 0.075, strength: 0 },
  { cells: 0.15, strength: 0 },
  { cells: 0.3, strength: 1 },
  { cells: 0.3, strength: 3 },
  { cells: 0.6, strength: 10 },
  { cells: 0.6, strength: 30 },
];

/**
 * Flow times that are cheap and can nearly be met. The LP lets a job complete in fractions at very different times. So
 * while the prices move, each job is tied ever more firmly to the mean of its choices, until it has just one. Before each
 * step, this yields the work of the last. `completion` is that of any plan.
 */
export function* dive(
  workspace: Workspace,
  completion: Float64Array,
  effort: number,
  meter: Meter,
): Generator<number, Float64Array> {
  const prices = new PriceBound(workspace);
  const centre = workspace.loads.standalone.slice();
  // More effort buys finer grids and more steps in turn.
  const doublings = Math.log2(effort);
  const steps = 100 * 2 ** Math.floor(doublings / 2);
  const fineness = Math.max(100, centre.length) * 2 ** Math.ceil(doublings / 2);
  let pace = PriceBound.FIRST_PACE;
  for (const { cells, strength } of LEVELS) {
    const expected = strength > 0 ? workspace.endsOf(centre.map(Math.ceil)) : completion;
    prices.useGrid(Math.max(PriceBound.FEWEST_CELLS, cells * fineness), expected);
    for (let step = 0; step < steps; step++) {
      if (step === steps / 2) prices.startMean();
      prices.step(pace, meter, strength > 0 ? { centre, strength } : undefined);
      for (let job = 0; job < centre.length; job++) {
        centre[job] += (4 / steps) * (prices.flow[job] - centre[job]);
      }
      yield prices.work;
    }
    prices.settle();
    pace *= 0.92;
  }
  return centre;
}
