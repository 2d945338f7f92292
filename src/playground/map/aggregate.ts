import { indices, lookUp } from '../../graph/arrays.js';
import { groupBy, membersOf, ownersOf } from '../../graph/groups.js';
import { signaturesOf, sketchOf, type Sketch } from './sketch.js';
import { widthsOf } from './tiers.js';

const MOST_NODES = 64;
const MOST_EDGES = 256;
/** Alike nodes merge until a tier has about this many, and not into one, which would show nothing. */
const TIER_WIDTHS = [16, 8];
/** A merge must save this share of the nodes, which bounds the number of rounds. */
const LEAST_SAVING = 0.1;

/** For each node, the one that leads its group, and whether the groups still have tiers. */
type Merge = (sketch: Sketch) => { leaderOf: Int32Array; keepsTiers: boolean };

/** Those that lose the least come first. The last one always saves enough. */
const MERGES: Merge[] = [
  ...TIER_WIDTHS.flatMap((width): Merge[] => [
    (sketch) => mergeAlike(sketch, width, () => true),
    (sketch) => mergeAlike(sketch, width, (step) => step < 0),
    (sketch) => mergeAlike(sketch, width, (step) => step > 0),
  ]),
  foldDeadEnds,
  pairNeighbours,
];

/** Merges nodes until the graph is small enough to draw. */
export function aggregate(whole: Sketch): { sketch: Sketch; groupOf: Int32Array } {
  let [sketch, groupOf] = [whole, indices(whole.count)];
  while (sketch.count > MOST_NODES || sketch.neighbours.items.length > 2 * MOST_EDGES) {
    for (const merge of MERGES) {
      const { leaderOf, keepsTiers } = merge(sketch);
      const leaders = leaderOf.filter((leader, node) => leader === node);
      if (leaders.length > (1 - LEAST_SAVING) * sketch.count) continue;
      const numberOf = new Int32Array(sketch.count);
      leaders.forEach((leader, group) => (numberOf[leader] = group));
      const merged = lookUp(numberOf, leaderOf);
      const { first, items } = sketch.neighbours;
      sketch = {
        ...sketchOf(leaders.length, lookUp(merged, ownersOf(first)), lookUp(merged, items)),
        tier: keepsTiers ? sketch.tier && lookUp(sketch.tier, leaders) : undefined,
      };
      groupOf = lookUp(merged, groupOf);
      break;
    }
  }
  return { sketch, groupOf };
}

/** Nodes with the same neighbours, among those that `counts` picks by how many tiers higher they are. */
function mergeAlike(sketch: Sketch, width: number, counts: (step: number) => boolean): ReturnType<Merge> {
  const { count, tier = new Int32Array(count) } = sketch;
  // Without tiers, no neighbour is above or below.
  if (!sketch.tier && !counts(0)) return { leaderOf: indices(count), keepsTiers: true };
  const firstWith = new Map<number, number>();
  const kindOf = Int32Array.from(
    signaturesOf(sketch, (node, neighbour) => counts(tier[neighbour] - tier[node])),
    (signature, node) => {
      if (signature !== 0 && !firstWith.has(signature)) firstWith.set(signature, node);
      const first = firstWith.get(signature) ?? node;
      return tier[first] === tier[node] ? first : node;
    },
  );
  const kinds = groupBy(kindOf, count);
  const widths = widthsOf(tier);
  const leaderOf = indices(count);
  for (let kind = 0; kind < count; kind++) {
    if (widths[tier[kind]] <= width) continue;
    const members = membersOf(kinds, kind);
    // A kind is cut up only as far as it holds several groups' share of its tier.
    const groups = Math.floor(members.length / (1 + Math.floor(widths[tier[kind]] / width)));
    const size = Math.ceil(members.length / Math.max(1, groups));
    members.forEach((node, i) => (leaderOf[node] = members[i - (i % size)]));
  }
  return { leaderOf, keepsTiers: true };
}

/** A node with one neighbour joins it, as a host does its site. */
function foldDeadEnds({ count, neighbours: { first, items } }: Sketch): ReturnType<Merge> {
  const isDeadEnd = (node: number): boolean => first[node + 1] - first[node] === 1;
  const leaderOf = indices(count).map((node) =>
    isDeadEnd(node) && !isDeadEnd(items[first[node]]) ? items[first[node]] : node,
  );
  return { leaderOf, keepsTiers: false };
}

/** Each node joins a free neighbour, or else a neighbour's group, or else the last node that had none. */
function pairNeighbours({ count, neighbours }: Sketch): ReturnType<Merge> {
  const leaderOf = new Int32Array(count).fill(-1);
  let lonely: number | undefined;
  for (let node = 0; node < count; node++) {
    if (leaderOf[node] >= 0) continue;
    const around = membersOf(neighbours, node);
    const free = around.find((next) => leaderOf[next] < 0);
    if (free !== undefined) leaderOf[node] = leaderOf[free] = node;
    else if (around.length > 0) leaderOf[node] = leaderOf[around[0]];
    else [leaderOf[node], lonely] = lonely === undefined ? [node, node] : [lonely, undefined];
  }
  return { leaderOf, keepsTiers: false };
}
