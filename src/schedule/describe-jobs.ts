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
  const open: Segment[] = [];

  const segmentsOf = (task: number): Segment[] => {
    if (first[task + 1] - first[task] === 1) return [segmentAt(timetable, items[first[task]])];
    const segments: Segment[] = [];
    // The first `openCount` of `open` may yet be continued.
    for (let at = first[task], openCount = 0; at < first[task + 1]; at++) {
      const next = segmentAt(timetable, items[at]);
      let continued: Segment | undefined;
      let kept = 0;
      for (let i = 0; i < openCount; i++) {
        if (open[i].end >= next.start) open[kept++] = open[i];
        if (!continued && isContinuedBy(open[i], next)) continued = open[i];
      }
      openCount = kept;
      if (continued) continued.end = next.end;
      else segments.push((open[openCount++] = next));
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
  const route = timetable.routes.length > 0 ? timetable.routes[index] : undefined;
  // Literals, because a spread makes each of a million objects several times larger.
  if (!route) return { start, end, rate };
  return route.path ? { start, end, rate, path: route.path } : { start, end, rate, machine: route.machine };
}

function isContinuedBy(a: Segment, b: Segment): boolean {
  return a.end === b.start && a.rate === b.rate && a.machine === b.machine && a.path === b.path;
}
