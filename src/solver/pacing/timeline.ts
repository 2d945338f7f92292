import { distinctSorted, firstAtLeast, indices } from '../../graph/arrays.js';
import type { Problem } from '../../models/problem.js';
import { readyTimes } from '../paper/intersect/task-demands.js';

/** The sequence in which some jobs get ready and complete. Interval i lies between the events i and i + 1. */
export interface Timeline {
  readonly jobs: Int32Array;
  /** By event: when it is, for now. */
  readonly times: Float64Array;
  /** By job, its two events. For a job that is left out, they are the same. */
  readonly ready: Int32Array;
  readonly done: Int32Array;
}

/** Of the jobs with a finite completion. Those that get ready or complete at the same time share the event. */
export function timelineOf(problem: Problem, completion: Float64Array): Timeline {
  const jobs = indices(completion.length).filter((job) => completion[job] < Infinity);
  const ready = readyTimes(problem, completion);
  const times = distinctSorted(Array.from(jobs).flatMap((job) => [ready[job], completion[job]]));
  const eventsAt = (ticks: Float64Array): Int32Array =>
    Int32Array.from(ticks, (tick, job) => (completion[job] < Infinity ? firstAtLeast(times, tick) : 0));
  return { jobs, times, ready: eventsAt(ready), done: eventsAt(completion) };
}
