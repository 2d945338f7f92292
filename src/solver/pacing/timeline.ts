import { distinctSorted, firstAtLeast } from '../../graph/arrays.js';
import type { Problem } from '../../models/problem.js';
import { readyTimes } from '../deadlines/task-demands.js';

/** The sequence in which the jobs get ready and complete. Interval i lies between the events i and i + 1. */
export interface Timeline {
  /** By event: when it is, for now. */
  readonly times: Float64Array;
  /** By job, its two events. */
  readonly ready: Int32Array;
  readonly done: Int32Array;
}

/** Jobs that get ready or complete at the same time share the event. */
export function timelineOf(problem: Problem, completion: Float64Array): Timeline {
  const ready = readyTimes(problem, completion);
  const times = distinctSorted([...ready, ...completion]);
  const eventsAt = (ticks: Float64Array): Int32Array =>
    Int32Array.from(ticks, (tick) => firstAtLeast(times, tick));
  return { times, ready: eventsAt(ready), done: eventsAt(completion) };
}
