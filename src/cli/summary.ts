import { jobTimesOf, lateJobs, type JobTimes } from '../formats/job-times.js';
import { describeMet, describeMetWeight } from '../formats/wording.js';
import { inTicks } from '../instance/physical.js';
import { figure, scaleOf, type Scale } from '../instance/scale.js';
import type { Deadlines, Instance, Metrics, ScheduledJob, Units } from '../instance/types.js';
import { printable, printTable } from './output.js';

const JOBS_SHOWN = 20;

/** Prints the jobs of the highest priority, and then those that are late. */
export function printJobs(written: Instance, scheduled: readonly ScheduledJob[]): void {
  const { request, clock } = inTicks(written);
  const scale = scaleOf(clock?.units);
  const { time } = scale;
  const jobs = jobTimesOf(request.jobs, scheduled);
  const shown: JobTimes[] = [];
  const queues: (string | undefined)[] = [];
  scheduled.forEach(({ priority, tasks = [] }, job) => {
    if (priority >= JOBS_SHOWN) return;
    shown[priority] = jobs[job];
    const used = new Set(tasks.flatMap((task) => task.class ?? []));
    queues[priority] = [...used].sort((a, b) => a - b).join(', ') || undefined;
  });
  /** One whose cells are all undefined is left out. */
  const columns: Record<string, (job: JobTimes, priority: number) => string | undefined> = {
    job: ({ id }) => id,
    priority: (_, priority) => figure(priority),
    classes: (_, priority) => queues[priority],
    weight: ({ weight }) => figure(weight),
    release: ({ release }) => time(release),
    completion: ({ completion }) => time(completion),
    'flow time': ({ completion, release }) => time(completion - release),
    deadline: ({ deadline, lateBy }) =>
      deadline === undefined ? undefined : `${lateBy > 0 ? 'missed ' : ''}${time(deadline)}`,
    'waited for': ({ awaited }) => (awaited === undefined ? undefined : jobs[awaited].id),
    'completes at': ({ completesAt }) => completesAt,
  };
  const filled = Object.entries(columns).filter(([, cellOf]) =>
    shown.some((job, priority) => cellOf(job, priority) !== undefined),
  );
  if (shown.length === 0) return;
  console.log();
  printTable([
    filled.map(([header]) => header),
    ...shown.map((job, priority) => filled.map(([, cellOf]) => cellOf(job, priority) ?? '')),
  ]);
  printRest(jobs.length);
  printLateJobs(lateJobs(jobs), scale);
}

function printLateJobs(late: readonly JobTimes[], { time }: Scale): void {
  if (late.length === 0) return;
  console.log('\nLate jobs');
  for (const { id, weight, lateBy, obstacle } of late.slice(0, JOBS_SHOWN)) {
    console.log(
      printable(`  ${id}, of weight ${figure(weight)}, by ${time(lateBy)}.${obstacle ? ` ${obstacle}` : ''}`),
    );
  }
  printRest(late.length);
}

function printRest(total: number): void {
  if (total > JOBS_SHOWN) console.log(`… and ${figure(total - JOBS_SHOWN)} more; --json lists all.`);
}

export function deadlineRows(deadlines?: Deadlines): string[][] {
  if (!deadlines) return [];
  return [
    ['Deadlines met', describeMet(deadlines)],
    ['Weight on time', describeMetWeight(deadlines)],
  ];
}

export function metricRows(metrics: Metrics, units?: Units): string[][] {
  const { time } = scaleOf(units);
  return [
    ['Weighted completion time', time(metrics.weightedCompletionTime)],
    ['Weighted flow time', time(metrics.weightedFlowTime)],
    ['Makespan', time(metrics.makespan)],
  ];
}
