import { stringify } from 'csv-stringify/sync';
import type { Clock } from '../instance/clock.js';
import { inTicks } from '../instance/physical.js';
import type { Instance, Name, ScheduledJob, Segment, Task } from '../instance/types.js';

/** By header: the cell for a segment of a task. */
type Columns = Record<string, (segment: Segment, task: Task) => Name | undefined>;

const IN_TICKS: Columns = { start: ({ start }) => start, end: ({ end }) => end, rate: ({ rate }) => rate };

/** Each is printed if the model has it. A path tells which of several replicas sent. */
const PLACES: Columns = {
  machine: ({ machine }) => machine,
  path: ({ path }) => path?.join(' > '),
  from: ({ path }, task) => path?.at(0) ?? (task as { from?: Name }).from,
  to: ({ path }, task) => path?.at(-1) ?? (task as { to?: Name }).to,
};

function inSeconds(clock: Clock): Columns {
  const { tickSeconds, start } = clock.units;
  // Without it, 9 ticks of 1 ms would be 0.009000000000000001 s.
  const tidy = (value: number): number => Number(value.toPrecision(15));
  return {
    start_seconds: ({ start }) => tidy(start * tickSeconds),
    end_seconds: ({ end }) => tidy(end * tickSeconds),
    bits_per_second: ({ rate }) => tidy((8 * rate) / tickSeconds),
    bytes: ({ start, end, rate }) => (end - start) * rate,
    ...(start && { starts_at: ({ start }) => clock.timeAt(start), ends_at: ({ end }) => clock.timeAt(end) }),
  };
}

/** One row for each segment, and for a task that has only a class. Text that a spreadsheet would run as a formula gets a leading '. */
export function* segmentCsv(written: Instance, jobs: readonly ScheduledJob[]): Generator<string> {
  const { request, clock } = inTicks(written);
  const places = Object.entries(PLACES).filter(([, cellOf]) =>
    jobs.some(({ tasks = [] }, j) =>
      tasks.some(
        ({ segments: [first] }, k) => first && cellOf(first, request.jobs[j].tasks[k]) !== undefined,
      ),
    ),
  );
  const columns = [...Object.entries(clock ? inSeconds(clock) : IN_TICKS), ...places];
  const hasClasses = jobs.some(({ tasks = [] }) => tasks.at(0)?.class !== undefined);
  yield stringify([['job', 'task', ...(hasClasses ? ['class'] : []), ...columns.map(([header]) => header)]]);
  for (const [j, { id, tasks = [] }] of jobs.entries()) {
    const rows = tasks.flatMap((task, k) =>
      (hasClasses && task.segments.length === 0 ? [undefined] : task.segments).map((segment) => [
        id,
        task.id,
        ...(hasClasses ? [task.class] : []),
        ...columns.map(([, cellOf]) => segment && cellOf(segment, request.jobs[j].tasks[k])),
      ]),
    );
    // Other locales split at semicolons, which would start a new cell in the middle of a name.
    yield stringify(rows, { escape_formulas: true, quoted_match: /[;\t\r]/ });
  }
}
