import { DisjointSets } from './disjoint-sets.js';
import { groupBy, packLists, type Groups } from './groups.js';
import { indices } from './arrays.js';
import { WorkList } from './work-list.js';

/** As the head of an arc: the one sink. */
export const SINK = -1;

export interface Arc {
  readonly tail: number;
  readonly head: number;
  readonly capacity: number;
}

/**
 * A network into one sink, whose sources each enter it at any of a few nodes. Arcs and entries that lead
 * nowhere are dropped, so a source that cannot reach the sink has no entries.
 */
export class SinkNetwork {
  /** For each arc that was kept, its index among those given. */
  readonly givenArc: Int32Array;
  readonly tail: Int32Array;
  readonly head: Int32Array;
  readonly capacity: Float64Array;
  readonly arcsFrom: Groups;
  /** Without the arcs into the sink. */
  readonly arcsInto: Groups;
  readonly entries: Groups;
  /** Parts share nothing but the sink. Each is numbered by one of its nodes. */
  readonly partOf: Int32Array;
  readonly exitsOfPart: Groups;

  constructor(
    readonly nodeCount: number,
    arcs: readonly Arc[],
    entryLists: readonly (readonly number[])[],
  ) {
    const live = nodesThatReachSink(nodeCount, arcs);
    this.givenArc = indices(arcs.length).filter((arc) => {
      const { tail, head, capacity } = arcs[arc];
      return capacity > 0 && tail !== head && (head === SINK || live.has(head));
    });
    const tail = (this.tail = this.givenArc.map((arc) => arcs[arc].tail));
    const head = (this.head = this.givenArc.map((arc) => arcs[arc].head));
    this.capacity = Float64Array.from(this.givenArc, (arc) => arcs[arc].capacity);
    const exits = indices(head.length).filter((arc) => head[arc] === SINK);
    const inner = indices(head.length).filter((arc) => head[arc] !== SINK);
    this.arcsFrom = groupBy(tail, nodeCount);
    this.arcsInto = groupBy(head, nodeCount, inner);
    const liveEntries = entryLists.map((nodes) => nodes.filter((node) => live.has(node)));
    this.entries = packLists(liveEntries);

    const parts = new DisjointSets(nodeCount);
    for (const arc of inner) parts.join(tail[arc], head[arc]);
    for (const nodes of liveEntries) for (const node of nodes) parts.join(node, nodes[0]);
    this.partOf = indices(nodeCount).map((node) => parts.find(node));
    const partOfArc = tail.map((node) => this.partOf[node]);
    this.exitsOfPart = groupBy(partOfArc, nodeCount, exits);
  }

  /** The part that a source belongs to. For one without entries, any part. */
  partOfSource(source: number): number {
    return this.partOf[this.entries.items.at(this.entries.first[source]) ?? 0];
  }
}

function nodesThatReachSink(nodeCount: number, arcs: readonly Arc[]): WorkList {
  // The sink is group 0 here.
  const { first, items } = groupBy(
    arcs.map((arc) => arc.head + 1),
    nodeCount + 1,
  );
  const live = new WorkList(nodeCount);
  for (let i = -1; i < live.size; i++) {
    const group = i < 0 ? 0 : live.at(i) + 1;
    for (let at = first[group]; at < first[group + 1]; at++) {
      if (arcs[items[at]].capacity > 0) live.add(arcs[items[at]].tail);
    }
  }
  return live;
}
