import type { FeasibilityRequest, ScheduledJob } from '../instance/types.js';
import type { Problem } from '../models/problem.js';
import { describeJobs, type DetailedJob, type Schedule } from '../schedule/describe-jobs.js';
import { verifySchedule } from '../schedule/verify.js';
import { addRoutes } from '../solver/dispatch/router.js';
import { classesFor } from './answer-classes.js';

/** The jobs of an answer. No schedule leaves without passing the verifier: one that fails is a bug, and throws. */
export function answerJobs(
  request: FeasibilityRequest,
  problem: Problem,
  schedule: Schedule,
): ScheduledJob[] {
  const timetable = addRoutes(problem, schedule.timetable);
  const described = checked(request, describeJobs(request.jobs, problem, { ...schedule, timetable }));
  const jobs: ScheduledJob[] = described;
  const { detail, classes, horizon = Infinity } = request.options ?? {};
  if (detail === 'jobs' && !classes) for (const job of jobs) delete job.tasks;
  else if (classes || horizon < Infinity) {
    const classOf = classes ? classesFor(request, problem, schedule, described, classes) : undefined;
    const until = detail === 'jobs' ? 0 : horizon;
    jobs.forEach((job, j) => {
      job.tasks = job.tasks?.map(({ id, segments }, k) => ({
        id,
        ...(classOf && { class: classOf[problem.firstTask[j] + k] }),
        segments: segments.filter(({ start }) => start < until),
      }));
    });
  }
  return jobs;
}

function checked(request: FeasibilityRequest, jobs: DetailedJob[]): DetailedJob[] {
  const { violations } = verifySchedule({ ...request, schedule: { jobs } });
  // The pointer alone: the message may hold the caller's names, and this error is logged.
  if (violations.length > 0) {
    throw new Error(`The solver's schedule fails verification at ${violations[0].pointer}.`);
  }
  return jobs;
}
