import { invert } from '../graph/arrays.js';
import type { Jobs } from '../instance/jobs.js';
import type { Job, ScheduledJob, ScheduledTask, Segment } from '../instance/types.js';
import type { Timetable } from './timetable.js';

/** A finished schedule. */
export interface Schedule {
  readonly timetable: Timetable;
  readonly completion: Float64Array;
  /** The jobs from the highest priority down. */
  readonly order: Int32Array;
  readonly lpDeadline?: Float64Array;
}

export type DetailedJob = ScheduledJob & { tasks: ScheduledTask[] };

/** The schedule as the API shows it, with adjoining equal segments merged. */
export function describeJobs(requested: readonly Job[], jobs: Jobs, schedule: Schedule): DetailedJob[] {
  const { timetable, completion, lpDeadline } = schedule;
  const { first, items } = timetable.byTask(jobs.taskCount);
  const priority = invert(schedule.order);

  const segmentsOf = (task: number): Segment[] => {
    const segments: Segment[] = [];
    /** Segments that may yet be continued. */
    let open: Segment[] = [];
    for (let at = first[task]; at < first[task + 1]; at++) {
      const next = segmentAt(timetable, items[at]);
      open = open.filter(({ end }) => end >= next.start);
      const continued = open.find((segment) => isContinuedBy(segment, next));
      if (continued) continued.end = next.end;
      else open.push(segments[segments.push(next) - 1]);
    }
    // A copy has no room to grow, which for a million short lists saves most of their memory.
    return segments.slice();
  };

  return requested.map(({ id, tasks }, job) => ({
    id,
    completion: completion[job],
    ...(jobs.deadline && completion[job] > jobs.deadline[job] && { late: true }),
    priority: priority[job],
    ...(lpDeadline && { lpDeadline: lpDeadline[job] }),
    tasks: tasks.map((task, k) => ({ id: task.id ?? k, segments: segmentsOf(jobs.firstTask[job] + k) })),
  }));
}

/** V8 stores a small whole number inline, but only if it is not handed over as a double. */
const compact = (value: number): number => (value < 2 ** 30 ? value | 0 : value);

function segmentAt(timetable: Timetable, index: number): Segment {
  const start = compact(timetable.start.values[index]);
  const end = compact(timetable.end.values[index]);
  const rate = compact(timetable.rate.values[index]);
  const route = timetable.routes.at(index);
  // Literals, because a spread makes each of a million objects several times larger.
  if (!route) return { start, end, rate };
  return route.path ? { start, end, rate, path: route.path } : { start, end, rate, machine: route.machine };
}

function isContinuedBy(a: Segment, b: Segment): boolean {
  return a.end === b.start && a.rate === b.rate && a.machine === b.machine && a.path === b.path;
}
