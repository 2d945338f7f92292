import { floats, smallest, sum } from '../../graph/arrays.js';
import { groupBy, membersOf } from '../../graph/groups.js';
import type { Meter } from '../../graph/meter.js';
import { sortedBy } from '../../graph/sorting.js';
import type { Problem } from '../../models/problem.js';
import type { Budget } from '../limits/budget.js';
import { readyTime } from '../paper/intersect/task-demands.js';
import { WHOLE_TICKS } from '../dispatch/moments.js';
import type { PathBook } from '../dispatch/paths/path-book.js';
import type { Strands } from '../dispatch/paths/strands.js';
import type { ProgramSolver } from '../lp/program.js';
import type { Plan, Workspace } from '../workspace/workspace.js';
import { bookInterval, type Booking } from './bookings.js';
import { shareOut, type Piece } from './interval-lp.js';
import { timelineOf, type Timeline } from './timeline.js';

/** Of the LP, past which it is not tried. */
const MOST_PIECES = 40_000;

/**
 * Priority lets a flow take all that it can, also where it has time to spare and another has none. This shares the
 * paths by an LP instead, with the stages completing in the sequence of `completion` and by `due`; those with Infinity
 * are left out. Its rates are booked, and the dispatcher fills whatever room they leave.
 * `guide` tells the paths of tasks that may take only one.
 */
export function pace(
  workspace: Workspace,
  guide: Plan,
  completion: Float64Array,
  due: Float64Array,
  solve: ProgramSolver,
  budget: Budget,
): { plan?: Plan; leastCost?: number } {
  const { problem } = workspace.staging.stages;
  const strands = workspace.strands as Strands;
  const { book } = strands;
  const timeline = timelineOf(problem, completion);
  const pathsOf =
    book.structure.routing?.allowsSplitting === false
      ? pathsUsedBy(guide)
      : pathsOfStrands(strands, () => true);
  const spanOf = (task: number): number =>
    timeline.done[problem.jobOf[task]] - timeline.ready[problem.jobOf[task]];
  const count = sum(pathsOf.map((paths, task) => paths.length * Math.max(0, spanOf(task))));
  if (count === 0 || count > MOST_PIECES) return {};

  const sharing = shareOut(problem, book, pathsOf, timeline, due, solve, budget);
  const bookings =
    sharing && bookAll(problem, book, timeline, sharing.pieces, due.some(Number.isFinite), budget);
  const order = sortedBy(workspace.staging.ofQueries(completion), guide.order);
  return {
    plan: bookings && planBookings(workspace, order, pathsOf, bookings, budget),
    leastCost: sharing?.leastCost,
  };
}

/** Runs the bookings, and fills the room that they leave in this order. `pathsOf` is by task. */
export function planBookings(
  workspace: Workspace,
  order: Int32Array,
  pathsOf: readonly number[][],
  bookings: Booking[],
  meter: Meter,
): Plan {
  const { book } = workspace.strands as Strands;
  const strands = withBookings(book, pathsOf, bookings, workspace.staging.stages.problem.jobCount);
  meter.spend(200 * (strands.path.length + bookings.length));
  return workspace.plan(order, meter, { key: workspace.keysFor(order), strands, moments: WHOLE_TICKS });
}

/** By task: the paths that it takes in a plan. */
export const pathsUsedBy = ({ policy, carried }: Plan): number[][] =>
  pathsOfStrands(policy.strands as Strands, (strand) => (carried as Float64Array)[strand] > 0);

function pathsOfStrands({ first, path }: Strands, counts: (strand: number) => boolean): number[][] {
  return Array.from({ length: first.length - 1 }, (_, task) => [
    ...new Set(path.subarray(first[task], first[task + 1]).filter((_, i) => counts(first[task] + i))),
  ]);
}

/** Lays the intervals end to end, each as long as its whole units need and as early as its jobs are ready. */
function bookAll(
  problem: Problem,
  book: PathBook,
  timeline: Timeline,
  pieces: Piece[],
  isPressed: boolean,
  budget: Budget,
): Booking[] | undefined {
  const eventCount = timeline.times.length;
  const piecesOf = groupBy(
    pieces.map(({ interval }) => interval),
    eventCount,
  );
  const readyAt = groupBy(timeline.ready, eventCount, timeline.jobs);
  const times = new Float64Array(eventCount + 1);
  const bookings: Booking[] = [];
  for (let event = 0; event < eventCount; event++) {
    for (const job of membersOf(readyAt, event)) {
      const ready = readyTime(problem, job, (other) => times[timeline.done[other]]);
      times[event] = Math.max(times[event], ready);
    }
    const here = Array.from(membersOf(piecesOf, event), (piece) => pieces[piece]);
    const stretch =
      here.length > 0
        ? bookInterval(here, book, problem.maxRate, isPressed, budget)
        : { ticks: 0, bookings: [] };
    if (!stretch) return undefined;
    for (const booking of stretch.bookings) {
      bookings.push({ ...booking, start: times[event] + booking.start, end: times[event] + booking.end });
    }
    times[event + 1] = times[event] + stretch.ticks;
  }
  return bookings;
}

/**
 * A task has two strands on each path. One has its bookings, ahead of all ranks. The other takes what is left over, the
 * longer paths last.
 */
function withBookings(
  book: PathBook,
  pathsOf: readonly number[][],
  bookings: Booking[],
  ranks: number,
): Strands {
  const first = new Int32Array(pathsOf.length + 1);
  pathsOf.forEach((paths, task) => (first[task + 1] = first[task] + 2 * paths.length));
  const setback = pathsOf.flatMap((paths) => {
    const lengths = paths.map((path) => book.resourcesOf(path).length);
    return [...paths.map(() => -2 * ranks), ...lengths.map((length) => ranks * (length - smallest(lengths)))];
  });
  const strandOf = bookings.map(({ task, path }) => first[task] + pathsOf[task].indexOf(path));
  const stretches: Omit<Booking, 'task' | 'path'>[] = [...bookings];
  const always = { start: 0, end: Infinity, rate: Infinity };
  setback.forEach((each, strand) => each >= 0 && strandOf.push(strand) && stretches.push(always));
  const byStart = sortedBy(floats(stretches.length, (i) => stretches[i].start));
  const { first: firstStretch, items } = groupBy(strandOf, setback.length, byStart);
  const column = (field: keyof typeof always): Float64Array =>
    floats(items.length, (i) => stretches[items[i]][field]);
  return {
    book,
    first,
    path: Int32Array.from(pathsOf.flatMap((paths) => [...paths, ...paths])),
    setback: Float64Array.from(setback),
    limits: { first: firstStretch, start: column('start'), end: column('end'), rate: column('rate') },
  };
}
