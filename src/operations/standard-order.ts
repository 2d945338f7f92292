import { indices, invert } from '../graph/arrays.js';
import { sortedBy } from '../graph/sorting.js';
import type { Instance, Job, ScheduledJob, Task } from '../instance/types.js';
import { compileProblem, type Problem } from '../models/problem.js';

/** Sorting more tasks than this would take a noticeable part of the solve. */
const MOST_TASKS = 50_000;

interface Ordered {
  readonly instance: Instance;
  readonly problem: Problem;
  /** The jobs of an answer, and their tasks, as the request lists them. */
  readonly asListed: (jobs: ScheduledJob[]) => ScheduledJob[];
}

/**
 * The instance with its jobs and tasks sorted by what they are, so that the way in which they are listed breaks no tie.
 * `problem` is that of the request, whose refusals point into it. To `fifo`, the listing says who came first.
 */
export function inStandardOrder(request: Instance, problem: Problem): Ordered {
  if (problem.taskCount > MOST_TASKS || request.options?.algorithm === 'fifo') {
    return { instance: request, problem, asListed: (jobs) => jobs };
  }
  const sorted = request.jobs.map((job, index) => {
    const keys = job.tasks.map((task, k) => keyOf(task, problem.size[problem.firstTask[index] + k]));
    const taskOrder = orderOf(keys);
    const traits = [
      problem.release[index],
      problem.weight[index],
      job.deadline,
      job.delay ?? 0,
      job.after?.length ?? 0,
    ];
    return {
      job,
      taskOrder,
      key: JSON.stringify([...traits, Array.from(taskOrder, (k) => keys[k]), String(job.id)]),
    };
  });
  const jobOrder = sortedBy(problem.release, orderOf(sorted.map(({ key }) => key)));
  const jobs = Array.from(jobOrder, (index): Job => {
    const { job, taskOrder } = sorted[index];
    return { ...job, tasks: Array.from(taskOrder, (k) => ({ ...job.tasks[k], id: job.tasks[k].id ?? k })) };
  });
  const instance = { ...request, jobs };
  const asListed = (answered: ScheduledJob[]): ScheduledJob[] =>
    Array.from(invert(jobOrder), (place, index) => {
      const { tasks } = answered[place];
      return {
        ...answered[place],
        ...(tasks && { tasks: Array.from(invert(sorted[index].taskOrder), (k) => tasks[k]) }),
      };
    });
  return { instance, problem: compileProblem(instance), asListed };
}

/** The same for tasks that differ only in their ids, or in the order of their fields. */
function keyOf(task: Task, size: number): string {
  const fields = Object.keys(task).filter((field) => field !== 'id' && field !== 'size');
  return JSON.stringify(task, fields.sort()) + size;
}

const orderOf = (keys: readonly string[]): Int32Array =>
  indices(keys.length).sort((a, b) => (keys[a] < keys[b] ? -1 : Number(keys[a] > keys[b])));
