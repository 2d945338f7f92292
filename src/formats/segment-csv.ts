import { stringify } from 'csv-stringify/sync';
import type { ScheduledJob } from '../instance/types.js';

/** One row for each segment, a job at a time. Text that a spreadsheet would run as a formula gets a leading '. */
export function* segmentCsv(jobs: readonly ScheduledJob[]): Generator<string> {
  const routeColumn = (['machine', 'path'] as const).filter((field) =>
    jobs.some(({ tasks = [] }) => tasks.some(({ segments }) => segments[0]?.[field] !== undefined)),
  );
  yield stringify([['job', 'task', 'start', 'end', 'rate', ...routeColumn]]);
  for (const { id, tasks = [] } of jobs) {
    const rows = tasks.flatMap((task) =>
      task.segments.map(({ start, end, rate, machine, path }) => {
        const route = machine ?? path?.join(' > ');
        return [id, task.id, start, end, rate, ...(route === undefined ? [] : [route])];
      }),
    );
    // Other locales split at semicolons, which would start a new cell in the middle of a name.
    yield stringify(rows, { escape_formulas: true, quoted_match: /[;\t\r]/ });
  }
}
