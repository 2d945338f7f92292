import type { Entry } from '../search/method.js';
import { admission } from './admission.js';
import { baselines } from './baselines.js';
import { boxes } from './boxes.js';
import { cuts, cutsWithDeadlines } from './cuts.js';
import { diving } from './diving.js';
import { dues } from './dues.js';
import { fluid } from './fluid.js';
import { latecomers } from './latecomers.js';
import { lp } from './lp.js';
import { mostMet } from './most-met.js';
import { moves } from './moves.js';
import { negotiation, renegotiation } from './negotiation.js';
import { pacing } from './pacing.js';
import { pairs } from './pairs.js';
import { prices } from './prices.js';
import { punctual } from './punctual.js';
import { routes } from './routes.js';
import { sequences } from './sequences.js';
import { shares } from './shares.js';
import { subsets } from './subsets.js';
import { swaps } from './swaps.js';
import { tasks } from './tasks.js';
import { tightening } from './tightening.js';

// The hopes are highest for methods that usually pay where they apply, but only at the end of a long run.
const SEARCHES: Entry[] = [
  { method: moves, hope: 0.004 },
  { method: swaps, hope: 0.01 },
  { method: baselines, hope: 0.001 },
  { method: routes, hope: 0.05 },
  { method: dues, hope: 0.003 },
  { method: tasks, hope: 0.01 },
  { method: tightening, hope: 0.005 },
  { method: shares, hope: 0.05 },
  { method: negotiation, hope: 0.05 },
  { method: renegotiation, hope: 0.002 },
  { method: fluid, hope: 0.008 },
  { method: diving, hope: 0.06 },
  { method: pacing, hope: 0.002 },
  { method: admission, hope: 0.02 },
  { method: punctual, hope: 0.03 },
  { method: latecomers, hope: 0.02 },
  { method: cutsWithDeadlines, hope: 0.002 },
  { method: sequences, hope: 0.02 },
  { method: boxes, hope: 0.02 },
];

const CUTS = { method: cuts, hope: 0.002 };
const BOUNDS: Entry[] = [
  CUTS,
  { method: pairs, hope: 0.01 },
  { method: prices, hope: 0.004 },
  { method: subsets, hope: 0.01 },
];
const LP = { method: lp, hope: 0.001 };
const MOST_MET = { method: mostMet, hope: 0.01 };

/** The methods that the loop runs for each purpose. A `certificate` is the quick one for a given algorithm's plan. */
export const METHODS = {
  search: [...SEARCHES, ...BOUNDS],
  paper: [LP],
  bounds: [...BOUNDS, LP, MOST_MET],
  certificate: [CUTS, MOST_MET],
};
