import { acceptRequest } from '../instance/accept.js';
import type { ScheduleAnswer } from '../instance/types.js';
import { compileProblem } from '../models/problem.js';
import { describeBound, metricsOf, toCompletionTime } from '../schedule/metrics.js';
import { ratioOf } from '../solver/incumbent.js';
import { solve } from '../solver/solve.js';
import { answerJobs } from './answer-jobs.js';
import { unitsOf, withClockTimes } from './answer-units.js';
import { conditionsFor, elapsedSince, type Context } from './context.js';

/** POST /schedule. */
export async function schedule(body: unknown, context: Context = {}): Promise<ScheduleAnswer> {
  const { startedAt = performance.now(), stopBy } = context;
  const { request: instance, clock } = acceptRequest('Instance', body);
  const problem = compileProblem(instance);
  const releaseCost = toCompletionTime(problem, 0);
  const boundOf = describeBound(problem);
  const onProgress = (cost: number, bound: number): void =>
    context.onProgress?.({
      weightedCompletionTime: cost + releaseCost,
      weightedFlowTime: cost,
      ...boundOf(bound),
      flowTimeRatio: ratioOf(cost, bound),
      elapsedMs: elapsedSince(startedAt),
      ...unitsOf(clock),
    });
  const { incumbent, lp, stoppedBy } = solve(problem, {
    ...(await conditionsFor(instance, startedAt, stopBy)),
    onProgress,
  });
  if (!incumbent.best) throw new Error('The solver ended without a schedule.');

  const { plan, maker } = incumbent.best;
  const metrics = metricsOf(problem, plan.completion);
  const { lowerBound, flowTimeLowerBound } = boundOf(incumbent.bound);
  return {
    status: incumbent.isOptimal ? 'optimal' : 'feasible',
    algorithm: maker,
    metrics,
    certificate: {
      lowerBound,
      ratio: ratioOf(metrics.weightedCompletionTime, lowerBound),
      flowTimeLowerBound,
      flowTimeRatio: ratioOf(plan.cost, flowTimeLowerBound),
    },
    ...(lp && { lp }),
    ...unitsOf(clock),
    jobs: withClockTimes(answerJobs(instance, problem, plan), clock),
    stats: { elapsedMs: elapsedSince(startedAt), stoppedBy },
  };
}
