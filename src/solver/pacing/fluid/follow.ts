import { groupBy, membersOf, ownersOf } from '../../../graph/groups.js';
import type { Meter } from '../../../graph/meter.js';
import { sortedBy } from '../../../graph/sorting.js';
import type { Strands } from '../../dispatch/paths/strands.js';
import type { Workspace } from '../../workspace/workspace.js';
import { isBipartite, takeTurns, type Booking } from '../bookings.js';
import type { Fluid } from './fluid.js';

/** Bookings in whole ticks and rates that keep as close to a fluid schedule as they can. */
export function follow(workspace: Workspace, fluid: Fluid, meter: Meter): Booking[] {
  return new Follower(workspace, fluid).run(meter);
}

/**
 * Goes through the intervals, and gives each way what it is owed, the jobs that are due soonest first. What does not fit
 * stays owed, and the room that is left goes to work that was planned for later.
 */
class Follower {
  private readonly taskOf: Int32Array;
  private readonly left: Float64Array;
  /** By way: the work that it is behind the fluid schedule, and what it has been given in the present stretch. */
  private readonly owed: Float64Array;
  private readonly given: Float64Array;
  /** By limit, what it carries in a tick and what it has been given; the last ones are the tasks' rates. */
  private readonly capacity: Float64Array;
  private readonly used: Float64Array;
  /** On a switch, ports can take turns, and so carry any whole amounts. Elsewhere rates are steady within a stretch. */
  private readonly takesTurns: boolean;
  private readonly bookings: Booking[] = [];
  private now: number;

  constructor(
    private readonly workspace: Workspace,
    private readonly fluid: Fluid,
  ) {
    const { size, maxRate } = workspace.problem;
    const { book } = workspace.strands as Strands;
    const { first, path } = fluid.ways;
    this.taskOf = ownersOf(first);
    this.left = size.slice();
    this.owed = new Float64Array(path.length);
    this.given = new Float64Array(path.length);
    this.capacity = Float64Array.from([...book.structure.capacity, ...maxRate]);
    this.used = new Float64Array(this.capacity.length);
    this.takesTurns = isBipartite(
      Array.from(path, (each, way) => ({ task: this.taskOf[way], path: each })),
      book,
    );
    this.now = fluid.events.origin;
  }

  run(meter: Meter): Booking[] {
    const { taskOf, left, owed } = this;
    const { events, pieces } = this.fluid;
    const { time, origin, readyAt, doneAt } = events;
    const { jobOf } = this.workspace.problem;
    const dueOf = Float64Array.from(taskOf, (task) => doneAt[jobOf[task]]);
    const byDue = sortedBy(dueOf);
    const piecesIn = groupBy(pieces.interval, time.length);
    for (let interval = 0; interval + 1 < time.length; interval++) {
      const ways = byDue.filter((way) => left[taskOf[way]] > 0 && readyAt[jobOf[taskOf[way]]] <= interval);
      const end = origin + Math.round(time[interval + 1]);
      const stretches = this.takesTurns ? 1 : Math.max(1, Math.min(2, end - this.now));
      for (let stretch = stretches; stretch > 0; stretch--) {
        for (const piece of membersOf(piecesIn, interval)) {
          owed[pieces.way[piece]] += pieces.amount[piece] / stretches;
        }
        const isDue = (way: number): boolean => dueOf[way] <= interval + (stretch === 1 ? 1 : 0);
        this.book(ways, isDue, Math.max(0, Math.ceil((end - this.now) / stretch)), meter);
        meter.spend(4 * byDue.length + 40 * ways.length);
      }
    }
    return this.bookings;
  }

  /** Books about this many ticks from now. */
  private book(ways: Int32Array, isDue: (way: number) => boolean, wanted: number, meter: Meter): void {
    const { taskOf, owed, given, used } = this;
    const due = ways.filter(isDue);
    const ticks = this.takesTurns ? Math.max(wanted, this.ticksFor(due)) : wanted;
    if (ticks === 0) return;
    const unit = this.takesTurns ? 1 : ticks;
    for (const way of due) this.give(way, Math.ceil(owed[way] / unit) * unit, ticks, unit);
    for (const way of due) this.give(way, Infinity, ticks, unit);
    for (const way of ways) this.give(way, Math.round(owed[way] / unit) * unit, ticks, unit);
    for (const way of ways) if (owed[way] > 0) this.give(way, unit, ticks, unit);
    for (const way of ways) this.give(way, Infinity, ticks, unit);

    const pieces = Array.from(
      ways.filter((way) => given[way] > 0),
      (way) => ({
        task: taskOf[way],
        path: this.fluid.ways.path[way],
        amount: given[way],
      }),
    );
    const { book } = this.workspace.strands as Strands;
    const bookings = this.takesTurns
      ? takeTurns(pieces, book, ticks, meter)
      : pieces.map(({ task, path, amount }) => ({ task, path, start: 0, end: ticks, rate: amount / ticks }));
    for (const { task, path, start, end, rate } of bookings) {
      this.bookings.push({ task, path, start: this.now + start, end: this.now + end, rate });
    }
    for (const way of ways) given[way] = 0;
    used.fill(0);
    this.now += ticks;
  }

  /** The least time in which these ways can do all that their tasks have left. */
  private ticksFor(ways: Int32Array): number {
    const { used, capacity } = this;
    let ticks = 0;
    for (const way of ways) {
      for (const limit of membersOf(this.fluid.ways.limits, way)) {
        ticks = Math.max(ticks, Math.ceil((used[limit] += this.left[this.taskOf[way]]) / capacity[limit]));
      }
    }
    used.fill(0);
    return ticks;
  }

  /** Gives a way up to this much, in multiples of the unit. */
  private give(way: number, most: number, ticks: number, unit: number): void {
    const { used, capacity, left } = this;
    const { first, items } = this.fluid.ways.limits;
    let amount = Math.min(most, Math.ceil(left[this.taskOf[way]] / unit) * unit);
    for (let at = first[way]; at < first[way + 1] && amount > 0; at++) {
      amount = Math.min(amount, capacity[items[at]] * ticks - used[items[at]]);
    }
    if (!(amount > 0)) return;
    for (let at = first[way]; at < first[way + 1]; at++) used[items[at]] += amount;
    this.given[way] += amount;
    this.owed[way] -= amount;
    left[this.taskOf[way]] -= amount;
  }
}
