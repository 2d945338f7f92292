import { acceptRequest } from '../instance/accept.js';
import type { LowerBoundAnswer } from '../instance/types.js';
import { compileProblem } from '../models/problem.js';
import { describeBound } from '../schedule/metrics.js';
import { bound } from '../solver/solve.js';
import { mostMetWeightOf } from './answer-deadlines.js';
import { unitsOf } from './answer-units.js';
import { conditionsFor, elapsedSince, type Context } from './context.js';

/** POST /lower-bound. */
export async function lowerBound(
  body: unknown,
  { startedAt = performance.now(), stopBy }: Context = {},
): Promise<LowerBoundAnswer> {
  const { request: instance, clock } = acceptRequest('Instance', body);
  const problem = compileProblem(instance);
  const { incumbent, stoppedBy } = bound(problem, await conditionsFor(instance, startedAt, stopBy));
  const boundOf = describeBound(problem);
  const mostMetWeight = mostMetWeightOf(incumbent);
  const bounds = Object.entries(incumbent.bounds).map(([name, value]) => [name, boundOf(value).lowerBound]);
  return {
    ...boundOf(incumbent.bound),
    bounds: Object.fromEntries(bounds) as LowerBoundAnswer['bounds'],
    ...(mostMetWeight !== undefined && { deadlines: { mostMetWeight } }),
    ...unitsOf(clock),
    stats: { elapsedMs: elapsedSince(startedAt), stoppedBy },
  };
}
