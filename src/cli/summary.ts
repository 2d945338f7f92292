import { figure } from '../formats/wording.js';
import type { Job, Metrics, ScheduledJob } from '../instance/types.js';
import { printTable } from './output.js';

const JOBS_SHOWN = 20;

/** Prints the jobs of the highest priority. */
export function printJobs(requested: readonly Job[], scheduled: readonly ScheduledJob[]): void {
  const rows: string[][] = [];
  scheduled.forEach(({ id, priority, completion }, job) => {
    const { weight = 1, release = 0 } = requested[job];
    if (priority < JOBS_SHOWN) {
      rows[priority] = [
        String(id),
        ...[priority, weight, release, completion, completion - release].map(figure),
      ];
    }
  });
  console.log();
  printTable([['job', 'priority', 'weight', 'release', 'completion', 'flow time'], ...rows]);
  if (scheduled.length > JOBS_SHOWN) {
    console.log(`… and ${figure(scheduled.length - JOBS_SHOWN)} more; --json lists all.`);
  }
}

export function metricRows({ weightedCompletionTime, weightedFlowTime, makespan }: Metrics): string[][] {
  return [
    ['Weighted completion time', figure(weightedCompletionTime)],
    ['Weighted flow time', figure(weightedFlowTime)],
    ['Makespan', figure(makespan)],
  ];
}
