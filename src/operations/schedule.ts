import { acceptRequest } from '../instance/accept.js';
import { withDefaults } from '../instance/options.js';
import { scaleOf } from '../instance/scale.js';
import type { Instance, Progress, ScheduleAnswer } from '../instance/types.js';
import { compileProblem, type Problem } from '../models/problem.js';
import { describeBound, metricsOf } from '../schedule/metrics.js';
import { ratioOf, type Incumbent } from '../solver/search/incumbent.js';
import { solve } from '../solver/solve.js';
import type { Plan } from '../solver/workspace/workspace.js';
import { deadlinesOf } from './answer-deadlines.js';
import { answerJobs } from './answer-jobs.js';
import { addObstacles } from './answer-obstacles.js';
import { unitsOf, withClockTimes } from './answer-units.js';
import { conditionsFor, elapsedSince, type Context } from './context.js';
import { requireExact } from './unsupported.js';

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
  const { startedAt = performance.now(), stopBy } = context;
  const { request: instance, clock } = acceptRequest('Instance', body);
  const problem = prepare(instance);
  const standingOf = standingFinder(problem);
  const progressOf = (incumbent: Incumbent): Progress => {
    const { metrics, certificate, deadlines } = standingOf(incumbent);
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
  const { incumbent, lp, obstacles, stoppedBy } = solve(problem, {
    ...(await conditionsFor(instance, startedAt, stopBy)),
    onProgress: (changed) => context.onProgress?.(progressOf(changed)),
  });
  if (!incumbent.best) throw new Error('The solver ended without a schedule.');

  const jobs = answerJobs(instance, problem, incumbent.workspace.scheduleOf(incumbent.best.plan));
  addObstacles(jobs, obstacles, scaleOf(clock?.units));
  return {
    status: incumbent.isOptimal ? 'optimal' : 'feasible',
    algorithm: incumbent.best.maker,
    ...standingOf(incumbent),
    ...(lp && { lp }),
    ...unitsOf(clock),
    jobs: withClockTimes(jobs, clock),
    stats: { elapsedMs: elapsedSince(startedAt), stoppedBy },
  };
}

/** How good the best plan is. Bounds rise in many small steps, so what depends on the plan alone is kept. */
function standingFinder(
  problem: Problem,
): (incumbent: Incumbent) => Pick<ScheduleAnswer, 'metrics' | 'certificate' | 'deadlines'> {
  const boundOf = describeBound(problem);
  let known: { plan: Plan; completion: Float64Array; metrics: ScheduleAnswer['metrics'] } | undefined;
  return (incumbent) => {
    const plan = incumbent.best?.plan as Plan;
    if (known?.plan !== plan) {
      const completion = incumbent.workspace.staging.asGiven(plan.stageCompletion);
      known = { plan, completion, metrics: metricsOf(problem, completion) };
    }
    const { metrics, completion } = known;
    const { lowerBound, flowTimeLowerBound } = boundOf(Math.min(metrics.weightedFlowTime, incumbent.bound));
    const certificate = {
      lowerBound,
      ratio: ratioOf(metrics.weightedCompletionTime, lowerBound),
      flowTimeLowerBound,
      flowTimeRatio: ratioOf(metrics.weightedFlowTime, flowTimeLowerBound),
    };
    return { metrics, certificate, ...deadlinesOf(incumbent, completion) };
  };
}
