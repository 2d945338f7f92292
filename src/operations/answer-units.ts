import type { Clock } from '../instance/clock.js';
import type { ScheduledJob, Units } from '../instance/types.js';

/** The `units` field of an answer about a physical instance. */
export const unitsOf = (clock?: Clock): { units?: Units } => (clock ? { units: clock.units } : {});

/** The jobs with `completesAt`, where the time of tick 0 is known. */
export function withClockTimes(jobs: ScheduledJob[], clock?: Clock): ScheduledJob[] {
  if (!clock?.units.start) return jobs;
  return jobs.map(({ id, completion, ...rest }) => ({
    id,
    completion,
    completesAt: clock.timeAt(completion),
    ...rest,
  }));
}
