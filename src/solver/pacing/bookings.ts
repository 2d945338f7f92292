import type { Meter } from '../../graph/meter.js';
import { splitEvenly } from '../../graph/split-evenly.js';
import { ticksFor } from '../loads/loads.js';
import type { PathBook } from '../dispatch/paths/path-book.js';
import type { Piece } from './interval-lp.js';

/** A rate that is kept for a task on one path, from the tick `start` up to `end`. */
export interface Booking {
  readonly task: number;
  readonly path: number;
  readonly start: number;
  readonly end: number;
  readonly rate: number;
}

/** The pieces of one interval, in whole rates from tick 0. */
export interface Stretch {
  readonly ticks: number;
  readonly bookings: Booking[];
}

/** Steady rates are rounded up, and may lengthen an interval by this share and a tick. */
const ROUNDING = 1e-3;

/**
 * In fine units, each piece runs at a steady rate. In coarse ones they must take turns, which can be done exactly where
 * each path is one sender and one receiver. That takes more segments, so it replaces a slightly longer interval only
 * if `isPressed`. Undefined where neither works.
 */
export function bookInterval(
  pieces: readonly Piece[],
  book: PathBook,
  maxRate: Float64Array,
  isPressed: boolean,
  meter: Meter,
): Stretch | undefined {
  const { capacity } = book.structure;
  /** The fewest ticks in which these amounts, by piece, fit all limits. */
  const ticksOf = (amountOf: (piece: Piece) => number): number => {
    const [loads, sent] = [new Map<number, number>(), new Map<number, number>()];
    for (const piece of pieces) {
      for (const resource of book.resourcesOf(piece.path)) {
        loads.set(resource, (loads.get(resource) ?? 0) + amountOf(piece));
      }
      sent.set(piece.task, (sent.get(piece.task) ?? 0) + amountOf(piece));
    }
    meter.spend(300 * pieces.length);
    let ticks = 1;
    for (const [resource, load] of loads) ticks = Math.max(ticks, ticksFor(load, capacity[resource]));
    for (const [task, amount] of sent) {
      ticks = Math.max(ticks, ticksFor(amount, Math.min(amount, maxRate[task])));
    }
    return ticks;
  };
  const least = ticksOf(({ amount }) => amount);
  const canTakeTurns = isBipartite(pieces, book);
  const mostExtra = isPressed && canTakeTurns ? 0 : 1 + ROUNDING * least;
  for (let extra = 0; extra <= mostExtra; extra = 2 * extra || 1) {
    const ticks = least + extra;
    const rateOf = ({ amount }: Piece): number => ticksFor(amount, ticks);
    if (ticksOf(rateOf) > 1) continue;
    return {
      ticks,
      bookings: pieces.map((piece) => ({ ...piece, start: 0, end: ticks, rate: rateOf(piece) })),
    };
  }
  return canTakeTurns ? { ticks: least, bookings: takeTurns(pieces, book, least, meter) } : undefined;
}

/** Whether each task has one path, from one sender to one receiver. */
export function isBipartite(pieces: readonly Pick<Piece, 'task' | 'path'>[], book: PathBook): boolean {
  const senders = new Set(pieces.map(({ path }) => book.resourcesOf(path)[0]));
  return (
    new Set(pieces.map(({ task }) => task)).size === pieces.length &&
    pieces.every(({ path }) => book.resourcesOf(path).length === 2 && !senders.has(book.resourcesOf(path)[1]))
  );
}

/** The pieces, closed to a circulation through one hub, are split into whole ticks. */
export function takeTurns(
  pieces: readonly Omit<Piece, 'interval'>[],
  book: PathBook,
  ticks: number,
  meter: Meter,
): Booking[] {
  const HUB = 0;
  const nodeOf = new Map<number, number>();
  const ends: number[] = [];
  const spokes: { ends: number[]; amount: number }[] = [];
  for (const { path, amount } of pieces) {
    book.resourcesOf(path).forEach((resource, side) => {
      const node = nodeOf.get(resource) ?? spokes.length + 1;
      nodeOf.set(resource, node);
      (spokes[node - 1] ??= { ends: side === 0 ? [HUB, node] : [node, HUB], amount: 0 }).amount += amount;
      ends.push(node);
    });
  }
  const circulation = {
    nodeCount: spokes.length + 1,
    ends: Int32Array.from([...ends, ...spokes.flatMap((spoke) => spoke.ends)]),
    amounts: Float64Array.from([...pieces, ...spokes], ({ amount }) => amount),
  };
  const bookings: Booking[] = [];
  splitEvenly(circulation, ticks, meter, (arc, start, end, rate) => {
    if (arc < pieces.length) bookings.push({ ...pieces[arc], start, end, rate });
  });
  return bookings;
}
