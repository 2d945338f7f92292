import { indices, largest } from '../../graph/arrays.js';
import { membersOf, ownersOf } from '../../graph/groups.js';
import { signaturesOf, type Sketch } from './sketch.js';

const MOST_TIERS = 5;
const MOST_SHARE_WITHIN_TIERS = 0.25;

/**
 * Each node's distance from the hosts, if the graph looks like a datacenter's: few tiers, the hosts the widest,
 * and few links within one. Hosts are the ends of tasks, the nodes with their neighbours, and dead ends.
 */
export function tiersOf(sketch: Sketch, ends: Iterable<number>): Int32Array | undefined {
  const { count, neighbours } = sketch;
  const signatures = signaturesOf(sketch);
  const ofEnds = new Set(Array.from(ends, (node) => signatures[node]));
  const queue = Array.from(indices(count)).filter(
    (node) => ofEnds.has(signatures[node]) || neighbours.first[node + 1] - neighbours.first[node] <= 1,
  );
  const tier = new Int32Array(count).fill(-1);
  for (const host of queue) tier[host] = 0;
  for (const node of queue) {
    for (const next of membersOf(neighbours, node)) {
      if (tier[next] >= 0) continue;
      tier[next] = tier[node] + 1;
      queue.push(next);
    }
  }
  if (queue.length < count || largest(tier) >= MOST_TIERS) return undefined;

  const widths = widthsOf(tier);
  const within = ownersOf(neighbours.first).filter((node, i) => tier[node] === tier[neighbours.items[i]]);
  const isTiered =
    widths[0] === largest(widths) &&
    within.length <= MOST_SHARE_WITHIN_TIERS * neighbours.items.length &&
    within.every((node) => tier[node] > 0);
  return isTiered ? tier : undefined;
}

/** The number of nodes in each tier. */
export function widthsOf(tier: Int32Array): Int32Array {
  const widths = new Int32Array(largest(tier) + 1);
  for (const level of tier) widths[level]++;
  return widths;
}
