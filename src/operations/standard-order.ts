import { indices, invert } from '../graph/arrays.js';
import type { Instance, Job, ScheduledJob, ScheduledTask, Task } from '../instance/types.js';
import type { Problem } from '../models/problem.js';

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
 * To `fifo`, the listing says who came first.
 */
export function inStandardOrder(request: Instance, compile: (instance: Instance) => Problem): Ordered {
  const taskCount = request.jobs.reduce((all, { tasks }) => all + tasks.length, 0);
  if (taskCount > MOST_TASKS || request.options?.algorithm === 'fifo') {
    return { instance: request, problem: compile(request), asListed: (jobs) => jobs };
  }
  const compareTasks = taskComparer(request.jobs);
  const taskOrders = request.jobs.map(({ tasks }) => orderOf(tasks, compareTasks));
  const sorted = request.jobs.map((job, index): Job => {
    // A task's id is its place unless it has its own, and the two kinds must not come to clash.
    const hasIds = job.tasks.some(({ id }) => id !== undefined);
    const tasks = hasIds ? job.tasks.map((task, k) => ({ ...task, id: task.id ?? k })) : job.tasks;
    return { ...job, tasks: taskOrders[index].map((k) => tasks[k]) };
  });
  const jobOrder = orderOf(sorted, (a, b) => compareJobs(a, b, compareTasks));
  const instance = { ...request, jobs: jobOrder.map((index) => sorted[index]) };
  const asListed = (answered: ScheduledJob[]): ScheduledJob[] =>
    Array.from(invert(Int32Array.from(jobOrder)), (place, index) => {
      const job = answered[place];
      job.tasks?.slice().forEach((task, at) => {
        const k = taskOrders[index][at];
        task.id = request.jobs[index].tasks[k].id ?? k;
        (job.tasks as ScheduledTask[])[k] = task;
      });
      return job;
    });
  try {
    return { instance, problem: compile(instance), asListed };
  } catch (error) {
    // A refusal must point into the request as it was listed.
    compile(request);
    throw error;
  }
}

const orderOf = <Item>(items: readonly Item[], compare: (a: Item, b: Item) => number): number[] =>
  Array.from(indices(items.length)).sort((a, b) => compare(items[a], items[b]));

function compareValues(a: unknown, b: unknown): number {
  if (a === b) return 0;
  if (typeof a !== typeof b) return typeof a < typeof b ? -1 : 1;
  if (typeof a === 'object') return compareValues(JSON.stringify(a), JSON.stringify(b));
  return (a as number | string) < (b as number | string) ? -1 : 1;
}

/** Tasks are equal if they differ only in their ids, or in the order of their fields. */
function taskComparer(jobs: readonly Job[]): (a: Task, b: Task) => number {
  const used = new Set<string>();
  for (const { tasks } of jobs) for (const task of tasks) for (const field in task) used.add(field);
  used.delete('id');
  const fields = [...used].sort() as (keyof Task)[];
  return (a, b) => {
    for (const field of fields) {
      const sign = compareValues(a[field], b[field]);
      if (sign !== 0) return sign;
    }
    return 0;
  };
}

function compareJobs(a: Job, b: Job, compareTasks: (a: Task, b: Task) => number): number {
  let sign =
    (a.release ?? 0) - (b.release ?? 0) ||
    compareValues(a.priority, b.priority) ||
    (a.weight ?? 1) - (b.weight ?? 1) ||
    (a.delay ?? 0) - (b.delay ?? 0) ||
    (a.after?.length ?? 0) - (b.after?.length ?? 0) ||
    a.tasks.length - b.tasks.length;
  for (let k = 0; sign === 0 && k < a.tasks.length; k++) sign = compareTasks(a.tasks[k], b.tasks[k]);
  // Deadlines come late, so that those with room to spare change nothing.
  return sign || compareValues(a.deadline, b.deadline) || compareValues(String(a.id), String(b.id));
}
