import { intColumn } from '../../graph/arrays.js';
import { groupBy, membersOf, type Groups } from '../../graph/groups.js';

/** An undirected graph without loops or parallel edges, and the tier of each node where it has tiers. */
export interface Sketch {
  readonly count: number;
  readonly neighbours: Groups;
  /** The hosts are tier 0. */
  readonly tier?: Int32Array;
}

/** Edge i joins `tails[i]` and `heads[i]`. */
export function sketchOf(count: number, tails: Int32Array, heads: Int32Array): Sketch {
  const [near, far] = [new Int32Array(2 * tails.length), new Int32Array(2 * tails.length)];
  near.set(tails);
  near.set(heads, tails.length);
  far.set(heads);
  far.set(tails, tails.length);
  const edges = groupBy(near, count);
  const first = new Int32Array(count + 1);
  const items = intColumn(near.length);
  const seenFrom = new Int32Array(count).fill(-1);
  for (let node = 0; node < count; node++) {
    seenFrom[node] = node;
    for (const edge of membersOf(edges, node)) {
      if (seenFrom[far[edge]] !== node) items.push(far[edge]);
      seenFrom[far[edge]] = node;
    }
    first[node + 1] = items.length;
  }
  return { count, neighbours: { first, items: items.view() } };
}

/** A number for each node. Two share it, but for a chance of 2^−53, only if they have the same such neighbours. */
export function signaturesOf(
  { count, neighbours: { first, items } }: Sketch,
  counts: (node: number, neighbour: number) => boolean = () => true,
): Float64Array {
  const signatures = new Float64Array(count);
  for (let node = 0; node < count; node++) {
    let [low, high] = [0, 0];
    for (let i = first[node]; i < first[node + 1]; i++) {
      if (!counts(node, items[i])) continue;
      low ^= scramble(2 * items[i] + 1);
      high ^= scramble(2 * items[i] + 2);
    }
    signatures[node] = (high >>> 11) * 2 ** 32 + (low >>> 0);
  }
  return signatures;
}

function scramble(value: number): number {
  for (let round = 0; round < 3; round++) value = Math.imul(value ^ (value >>> 15), 0x9e3779b1);
  return value;
}
