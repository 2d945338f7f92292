import { smallest } from '../graph/arrays.js';
import type { Instance, Job } from '../instance/types.js';
import { compileProblem, type Problem } from '../models/problem.js';
import { assignClasses } from '../schedule/classes.js';
import type { DetailedJob, Schedule } from '../schedule/describe-jobs.js';
import { keepsToOnePath, waysOf } from '../schedule/ways.js';
import { readyTimes } from '../solver/paper/intersect/task-demands.js';

/** By task: its queue for the start of this schedule. `described` is the schedule as the answer has it. */
export function classesFor(
  { model, jobs }: Instance,
  problem: Problem,
  { order, completion }: Schedule,
  described: readonly DetailedJob[],
  count: number,
): Int32Array {
  const pinned = (job: Job, j: number): Job => ({
    ...job,
    tasks: job.tasks.map((task, k) => ({ ...task, path: described[j].tasks[k].segments.at(0)?.path })),
  });
  const routed = keepsToOnePath(problem) ? compileProblem({ model, jobs: jobs.map(pinned) }) : problem;
  const ready = readyTimes(problem, completion);
  const start = smallest(ready.filter((time, job) => completion[job] > time));
  const doneByStart = completion.map((time) => (time <= start ? time : Infinity));
  const wait = readyTimes(problem, doneByStart).map((time) => time - start);
  return assignClasses({ ...problem, ways: waysOf(routed), wait }, order, count);
}
