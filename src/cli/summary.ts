import { inTicks } from '../instance/physical.js';
import { figure, scaleOf } from '../instance/scale.js';
import type { Instance, Metrics, ScheduledJob, Units } from '../instance/types.js';
import { printTable } from './output.js';

const JOBS_SHOWN = 20;

/** Prints the jobs of the highest priority. */
export function printJobs(written: Instance, scheduled: readonly ScheduledJob[]): void {
  const { request, clock } = inTicks(written);
  const { time } = scaleOf(clock?.units);
  const rows: string[][] = [];
  scheduled.forEach(({ id, priority, completion, completesAt }, job) => {
    const { weight = 1, release = 0 } = request.jobs[job];
    if (priority < JOBS_SHOWN) {
      rows[priority] = [
        String(id),
        ...[priority, weight].map(figure),
        ...[release, completion, completion - release].map(time),
        ...(completesAt ? [completesAt] : []),
      ];
    }
  });
  const header = ['job', 'priority', 'weight', 'release', 'completion', 'flow time'];
  console.log();
  printTable([clock?.units.start ? [...header, 'completes at'] : header, ...rows]);
  if (scheduled.length > JOBS_SHOWN) {
    console.log(`… and ${figure(scheduled.length - JOBS_SHOWN)} more; --json lists all.`);
  }
}

export function metricRows(metrics: Metrics, units?: Units): string[][] {
  const { time } = scaleOf(units);
  return [
    ['Weighted completion time', time(metrics.weightedCompletionTime)],
    ['Weighted flow time', time(metrics.weightedFlowTime)],
    ['Makespan', time(metrics.makespan)],
  ];
}
