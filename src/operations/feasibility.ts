import { quote, refusal } from '../instance/errors.js';
import { withDefaults } from '../instance/options.js';
import type { Conflict, DeadlineJob, FeasibilityAnswer } from '../instance/types.js';
import { validateRequest } from '../instance/validate.js';
import { compileProblem } from '../models/problem.js';
import { metricsOf } from '../schedule/metrics.js';
import { Budget } from '../solver/budget.js';
import { TooLarge } from '../solver/too-large.js';
import { meetDeadlines } from '../solver/deadlines/meet-deadlines.js';
import type { Shortage } from '../solver/deadlines/shortage.js';
import { requireMatroid } from '../solver/deadlines/matroid.js';
import { Workspace, type Plan } from '../solver/workspace.js';
import { answerJobs } from './answer-jobs.js';
import type { Context } from './context.js';

const JOBS_NAMED = 5;

/** POST /feasibility. */
export function feasibility(
  body: unknown,
  { startedAt = performance.now(), stopBy = Infinity }: Context = {},
): FeasibilityAnswer {
  const request = validateRequest('FeasibilityRequest', body);
  const problem = compileProblem(request);
  const { timeLimitMs } = withDefaults(request.options);
  const deadline = Float64Array.from(request.jobs, (job) => Math.abs(job.deadline ?? Infinity));
  const verdict = decide(
    new Workspace(problem),
    deadline,
    new Budget(Math.min(stopBy, startedAt + timeLimitMs)),
  );
  if (!verdict) {
    const message = `The deadlines could not be decided within ${timeLimitMs} ms. Raise timeLimitMs.`;
    throw refusal('time-limit', '/options/timeLimitMs', message);
  }
  if (!('timetable' in verdict)) {
    return { feasible: false, conflict: describeConflict(request.jobs, verdict) };
  }
  return {
    feasible: true,
    jobs: answerJobs(request, problem, verdict),
    metrics: metricsOf(problem, verdict.completion),
  };
}

function decide(workspace: Workspace, deadline: Float64Array, budget: Budget): Plan | Shortage | undefined {
  const matroid = requireMatroid(workspace.problem, 'feasibility');
  try {
    return budget.attempt({}, (portion) => meetDeadlines(workspace, matroid, deadline, portion));
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
    const cause = 'Too many tasks span too many distinct releases and deadlines to decide in memory.';
    throw refusal('limit-exceeded', '/jobs', `${cause} Round these to fewer values, or send fewer jobs.`);
  }
}

function describeConflict(requested: readonly DeadlineJob[], { jobs, demand, capacity }: Shortage): Conflict {
  const ids = jobs.map((job) => requested[job].id);
  const others = ids.length > JOBS_NAMED ? ` and ${ids.length - JOBS_NAMED} more` : '';
  const named = `${ids.length > 1 ? 'jobs' : 'job'} ${ids.slice(0, JOBS_NAMED).map(quote).join(', ')}${others}`;
  const message =
    capacity < 0
      ? `The deadline of ${named} is before its release. Move it to the release or later.`
      : `Tasks of ${named} need ${demand} units between release and deadline, where only ${capacity} fit. ` +
        'Move a deadline later, or add capacity.';
  return { jobs: ids, demand, capacity, message };
}
