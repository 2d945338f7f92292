import { acceptRequest } from '../instance/accept.js';
import { refusal } from '../instance/errors.js';
import { withDefaults } from '../instance/options.js';
import { scaleOf, type Scale } from '../instance/scale.js';
import type { Conflict, Job, FeasibilityAnswer } from '../instance/types.js';
import { compileProblem } from '../models/problem.js';
import { metricsOf } from '../schedule/metrics.js';
import { Budget } from '../solver/limits/budget.js';
import { TooLarge } from '../solver/limits/too-large.js';
import { meetDeadlines } from '../solver/paper/intersect/meet-deadlines.js';
import type { Shortage } from '../solver/paper/intersect/shortage.js';
import type { Matroid } from '../solver/paper/intersect/demands.js';
import { matroidOf } from '../solver/paper/intersect/matroid.js';
import { endOfSearch } from '../solver/solve.js';
import { Workspace, type Plan } from '../solver/workspace/workspace.js';
import { answerJobs } from './answer-jobs.js';
import { nameJobs } from './answer-obstacles.js';
import { unitsOf, withClockTimes } from './answer-units.js';
import type { Context } from './context.js';
import { requireExact } from './unsupported.js';
import { warningsOf } from './warnings/warnings.js';

/** POST /feasibility. */
export function feasibility(
  body: unknown,
  { startedAt = performance.now(), stopBy }: Context = {},
): FeasibilityAnswer {
  const { request, clock } = acceptRequest('FeasibilityRequest', body);
  const problem = compileProblem(request);
  const settings = withDefaults(request.options);
  requireExact('feasibility', request.jobs, problem);
  const deadline = problem.deadline ?? problem.release.map(() => Infinity);
  const verdict = decide(
    new Workspace(problem),
    deadline,
    new Budget(endOfSearch({ settings, startedAt, stopBy })),
  );
  if (!verdict) {
    const message = `The deadlines could not be decided within ${settings.timeLimitMs} ms. Raise timeLimitMs.`;
    throw refusal('time-limit', '/options/timeLimitMs', message);
  }
  const notes = { ...unitsOf(clock), ...warningsOf(request, problem) };
  if (!('timetable' in verdict)) {
    return {
      feasible: false,
      conflict: describeConflict(request.jobs, verdict, scaleOf(clock?.units)),
      ...notes,
    };
  }
  return {
    feasible: true,
    jobs: withClockTimes(answerJobs(request, problem, verdict), clock),
    metrics: metricsOf(problem, verdict.completion),
    ...notes,
  };
}

function decide(workspace: Workspace, deadline: Float64Array, budget: Budget): Plan | Shortage | undefined {
  const matroid = matroidOf(workspace.problem) as Matroid;
  try {
    return budget.attempt(Infinity, () => meetDeadlines(workspace, matroid, deadline, budget));
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
    const cause = 'Too many tasks span too many distinct releases and deadlines to decide in memory.';
    throw refusal('limit-exceeded', '/jobs', `${cause} Round these to fewer values, or send fewer jobs.`);
  }
}

function describeConflict(
  requested: readonly Job[],
  { jobs, demand, capacity }: Shortage,
  { exact }: Scale,
): Conflict {
  const ids = jobs.map((job) => requested[job].id);
  const named = nameJobs(ids);
  const message =
    capacity < 0
      ? `The deadline of ${named} is before its release. Move it to the release or later.`
      : `Tasks of ${named} need ${exact.work(demand)} between release and deadline, where only ${exact.size(capacity)} fit. ` +
        'Move a deadline later, or add capacity.';
  return { jobs: ids, demand, capacity, message };
}
