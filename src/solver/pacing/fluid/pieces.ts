import { firstAtLeast, floatColumn, intColumn } from '../../../graph/arrays.js';
import { membersOf } from '../../../graph/groups.js';
import type { Meter } from '../../../graph/meter.js';
import type { Problem } from '../../../models/problem.js';
import type { Plan } from '../../workspace/workspace.js';
import type { Events } from './events.js';
import type { Ways } from './ways.js';

/** A task is offered about this many new pieces at a time. */
const OFFERS = 6;

/** So much of a task goes one way in one interval. Task e has the pieces from `first[e]` up to `first[e + 1]`. */
export interface Pieces {
  readonly first: Int32Array;
  readonly way: Int32Array;
  readonly interval: Int32Array;
  readonly amount: Float64Array;
}

function collect(
  taskCount: number,
  list: (task: number, add: (way: number, interval: number, amount: number) => void) => void,
): Pieces {
  const first = new Int32Array(taskCount + 1);
  const [ways, intervals, amounts] = [intColumn(), intColumn(), floatColumn()];
  const add = (way: number, interval: number, amount: number): void => {
    ways.push(way);
    intervals.push(interval);
    amounts.push(amount);
  };
  for (let task = 0; task < taskCount; task++) {
    list(task, add);
    first[task + 1] = ways.length;
  }
  return { first, way: ways.view(), interval: intervals.view(), amount: amounts.view() };
}

/** The work as a plan does it, with each task on its paths in the same proportions throughout. */
export function piecesOf(
  { taskCount, size }: Problem,
  ways: Ways,
  { time, origin }: Events,
  plan: Plan,
): Pieces {
  const { timetable, carried, policy } = plan;
  const { first, path } = policy.strands as NonNullable<typeof policy.strands>;
  const segments = timetable.byTask(taskCount);
  return collect(taskCount, (task, add) => {
    for (let way = ways.first[task]; way < ways.first[task + 1]; way++) {
      let share = 0;
      for (let strand = first[task]; strand < first[task + 1]; strand++) {
        if (path[strand] === ways.path[way]) share += (carried as Float64Array)[strand] / size[task];
      }
      for (const segment of share > 0 ? membersOf(segments, task) : []) {
        const [start, end] = [
          timetable.start.values[segment] - origin,
          timetable.end.values[segment] - origin,
        ];
        for (let interval = Math.max(0, firstAtLeast(time, start) - 1); time[interval] < end; interval++) {
          const ticks = Math.min(end, time[interval + 1] ?? end) - Math.max(start, time[interval]);
          if (ticks > 0) add(way, interval, share * ticks * timetable.rate.values[segment]);
        }
      }
    }
  });
}

/**
 * The pieces that are in use, moved inside their jobs' times, and some empty ones that cost less than `worth`, which is by
 * task. `price` is by resource and then by interval.
 */
export function renewPieces(
  { taskCount, jobOf }: Problem,
  ways: Ways,
  { time, readyAt, doneAt }: Events,
  old: Pieces,
  price: Float64Array,
  worth: Float64Array,
  random: () => number,
  meter: Meter,
): Pieces {
  const count = time.length;
  const [cost, held] = [new Float64Array(count), new Float64Array(count)];
  return collect(taskCount, (task, add) => {
    const [from, to] = [readyAt[jobOf[task]], doneAt[jobOf[task]]];
    const [firstWay, endOfWays] = [ways.first[task], ways.first[task + 1]];
    const limit = worth[task] * (1 + 1e-9);
    for (let way = firstWay, piece = old.first[task]; way < endOfWays; way++) {
      for (let interval = from; interval < to; interval++) cost[interval] = held[interval] = 0;
      for (; piece < old.first[task + 1] && old.way[piece] === way; piece++) {
        held[Math.max(from, Math.min(to - 1, old.interval[piece]))] += old.amount[piece];
      }
      for (let at = ways.limits.first[way]; at < ways.limits.first[way + 1]; at++) {
        if (ways.limits.items[at] >= ways.resourceCount) continue;
        const row = ways.limits.items[at] * count;
        const take = ways.take[at];
        for (let interval = from; interval < to; interval++) cost[interval] += take * price[row + interval];
      }
      let cheap = 0;
      for (let interval = from; interval < to; interval++) {
        if (held[interval] === 0 && cost[interval] <= limit) cheap++;
      }
      const chance = OFFERS / (endOfWays - firstWay) / cheap;
      let luck = random();
      for (let interval = from; interval < to; interval++) {
        const isOffered = held[interval] === 0 && cost[interval] <= limit && (luck += chance) >= 1;
        if (isOffered) luck--;
        if (isOffered || held[interval] > 0 || (interval === to - 1 && way === firstWay)) {
          add(way, interval, held[interval]);
        }
      }
      meter.spend(40 + (to - from) * (3 + ways.limits.first[way + 1] - ways.limits.first[way]));
    }
  });
}
