import { acceptRequest } from '../instance/accept.js';
import { withDefaults } from '../instance/options.js';
import { scaleOf } from '../instance/scale.js';
import type { Instance, Progress, ScheduleAnswer } from '../instance/types.js';
import { compileProblem, type Problem } from '../models/problem.js';
import { describeBound, metricsOf } from '../schedule/metrics.js';
import { ratioOf, type Standing } from '../solver/search/standing.js';
import { solve } from '../solver/solve.js';
import { deadlinesOf } from './answer-deadlines.js';
import { answerJobs } from './answer-jobs.js';
import { addObstacles } from './answer-obstacles.js';
import { unitsOf, withClockTimes } from './answer-units.js';
import { conditionsFor, elapsedSince, type Context } from './context.js';
import { inStandardOrder } from './standard-order.js';
import { requireExact } from './unsupported.js';
import { warningsOf } from './warnings/warnings.js';

/** The problem of an instance, or whatever refusal comes before any solving. */
export function prepare(instance: Instance): Problem {
  const problem = compileProblem(instance);
  if (withDefaults(instance.options).algorithm === 'lp-rounding') {
    requireExact('lp-rounding', instance.jobs, problem);
  }
  return problem;
}

/** POST /schedule. */
export async function schedule(body: unknown, context: Context = {}): Promise<ScheduleAnswer> {
  const { startedAt = performance.now() } = context;
  const { request, clock } = acceptRequest('Instance', body);
  const { instance, problem, asListed } = inStandardOrder(request, prepare);
  const progressOf = (standing: Standing): Progress => {
    const { metrics, certificate, deadlines } = describe(standing);
    return {
      weightedCompletionTime: metrics.weightedCompletionTime,
      weightedFlowTime: metrics.weightedFlowTime,
      lowerBound: certificate.lowerBound,
      flowTimeLowerBound: certificate.flowTimeLowerBound,
      flowTimeRatio: certificate.flowTimeRatio,
      ...(deadlines && { deadlines }),
      elapsedMs: elapsedSince(startedAt),
      ...unitsOf(clock),
    };
  };
  const { standing, stoppedBy } = solve(problem, {
    ...(await conditionsFor(instance, startedAt, context)),
    onProgress: context.onProgress && ((changed) => context.onProgress?.(progressOf(changed))),
  });

  const jobs = answerJobs(instance, problem, standing.schedule());
  addObstacles(jobs, standing.obstacles(), scaleOf(clock?.units));
  const { algorithm, lp } = standing.origin;
  return {
    status: standing.isOptimal ? 'optimal' : 'feasible',
    algorithm,
    ...describe(standing),
    ...(lp && { lp }),
    ...unitsOf(clock),
    ...warningsOf(request, problem, instance),
    jobs: withClockTimes(asListed(jobs), clock),
    stats: { elapsedMs: elapsedSince(startedAt), stoppedBy },
  };
}

/** How good the best plan is. */
function describe(standing: Standing): Pick<ScheduleAnswer, 'metrics' | 'certificate' | 'deadlines'> {
  const completion = standing.completion();
  const metrics = metricsOf(standing.problem, completion);
  const bound = standing.isOptimal
    ? metrics.weightedFlowTime
    : Math.min(metrics.weightedFlowTime, standing.bound);
  const { lowerBound, flowTimeLowerBound } = describeBound(standing.problem)(bound);
  const certificate = {
    lowerBound,
    ratio: ratioOf(metrics.weightedCompletionTime, lowerBound),
    flowTimeLowerBound,
    flowTimeRatio: ratioOf(metrics.weightedFlowTime, flowTimeLowerBound),
  };
  return { metrics, certificate, ...deadlinesOf(standing, completion) };
}
