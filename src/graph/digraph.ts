import { groupBy, type Groups } from './groups.js';
import type { Arc } from './sink-network.js';

/** Nodes and arcs with capacities, both numbered from 0. */
export class Digraph {
  readonly tail: Int32Array;
  readonly head: Int32Array;
  readonly capacity: Float64Array;
  readonly arcsFrom: Groups;
  readonly arcsInto: Groups;

  constructor(
    readonly nodeCount: number,
    arcs: readonly Arc[],
  ) {
    this.tail = Int32Array.from(arcs, (arc) => arc.tail);
    this.head = Int32Array.from(arcs, (arc) => arc.head);
    this.capacity = Float64Array.from(arcs, (arc) => arc.capacity);
    this.arcsFrom = groupBy(this.tail, nodeCount);
    this.arcsInto = groupBy(this.head, nodeCount);
  }
}

/** The part of a way that leaves a choice, from `entry` to `exit`, and the arcs that it must take around that. */
export interface Passage {
  readonly before: number[];
  readonly entry: number;
  readonly exit: number;
  readonly after: number[];
}

/** A host behind a limit is two arcs from its switch. */
const MOST_FORCED = 2;

/** Sets aside the only arcs out of the source and into the target, so that all hosts of a rack share one search. */
export function passageOf(
  { tail, head, arcsFrom, arcsInto }: Digraph,
  source: number,
  target: number,
): Passage {
  const hasOne = ({ first }: Groups, node: number): boolean => first[node + 1] - first[node] === 1;
  const [before, after]: number[][] = [[], []];
  let [entry, exit] = [source, target];
  while (before.length < MOST_FORCED && entry !== exit && hasOne(arcsFrom, entry)) {
    before.push(arcsFrom.items[arcsFrom.first[entry]]);
    entry = head[before[before.length - 1]];
  }
  while (after.length < MOST_FORCED && entry !== exit && hasOne(arcsInto, exit)) {
    after.unshift(arcsInto.items[arcsInto.first[exit]]);
    exit = tail[after[0]];
  }
  return { before, entry, exit, after };
}

/** No more paths than this can cross a passage without sharing an arc. */
export function fanOf(
  { arcsFrom, arcsInto }: Digraph,
  { entry, exit }: Pick<Passage, 'entry' | 'exit'>,
): number {
  return Math.min(
    arcsFrom.first[entry + 1] - arcsFrom.first[entry],
    arcsInto.first[exit + 1] - arcsInto.first[exit],
  );
}
