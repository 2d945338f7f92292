import type { Method } from '../search/method.js';
import { admission } from './admission.js';
import { baselines } from './baselines.js';
import { boxes } from './boxes.js';
import { cuts, cutsWithDeadlines } from './cuts.js';
import { dues } from './dues.js';
import { lp } from './lp.js';
import { mostMet } from './most-met.js';
import { moves } from './moves.js';
import { negotiation } from './negotiation.js';
import { pacing } from './pacing.js';
import { pairs } from './pairs.js';
import { prices } from './prices.js';
import { punctual } from './punctual.js';
import { routes } from './routes.js';
import { subsets } from './subsets.js';
import { swaps } from './swaps.js';
import { tasks } from './tasks.js';
import { tightening } from './tightening.js';

const BOUNDS: Method[] = [cuts, pairs, prices, subsets];

const SEARCHES: Method[] = [
  moves,
  swaps,
  baselines,
  routes,
  dues,
  tasks,
  negotiation,
  tightening,
  pacing,
  admission,
  punctual,
  cutsWithDeadlines,
  boxes,
];

/** The methods that the loop runs for each purpose. A `certificate` is the quick one for a given algorithm's plan. */
export const METHODS = {
  auto: [...SEARCHES, ...BOUNDS, lp],
  priority: [...SEARCHES, ...BOUNDS],
  bounds: [...BOUNDS, lp, mostMet],
  certificate: [cuts, mostMet],
};
