import { Digraph } from '../../graph/digraph.js';
import type { Arc } from '../../graph/sink-network.js';
import { quote, refusal } from '../../instance/errors.js';
import { enforceLimit, LIMITS } from '../../instance/limits.js';
import { Names } from '../../instance/names.js';
import type { Name, TopologyModel } from '../../instance/types.js';
import { capacityOf, UNLIMITED } from '../parts/capacities.js';

/**
 * A topology as a digraph. A node's limit on sending is an arc into it from a node of its own, where its traffic
 * starts, and its limit on receiving is the same in reverse. So traffic that passes through meets neither.
 */
export class Layout {
  readonly names: Names;
  readonly network: Digraph;
  /** The arc that stands for no transfer at all. It joins nothing and has no limit. */
  readonly standstill: number;
  /** By named node: where its traffic starts, and where it ends. */
  private readonly start: number[];
  private readonly end: number[];
  private readonly arcBetween = new Map<number, number>();

  constructor({ links, nodes = [] }: TopologyModel) {
    enforceLimit(links.length, LIMITS.nodes, 'links', '/model/links', 'Merge parallel links.');
    const names = (this.names = Names.declared('node', nodes, '/model/nodes'));
    const arcs: Arc[] = [];
    const join = (tail: number, head: number, capacity: number): void => {
      if (capacity === 0 || tail === head) return;
      // Parallel links become one arc, so that one list of nodes is one path.
      const arc = this.arcBetween.get(pairOf(tail, head)) ?? arcs.length;
      arcs[arc] = { tail, head, capacity: Math.min(UNLIMITED, capacity + (arcs.at(arc)?.capacity ?? 0)) };
      this.arcBetween.set(pairOf(tail, head), arc);
    };
    for (const link of links) {
      const [from, to] = [names.add(link.from), names.add(link.to)];
      join(from, to, capacityOf(link));
      if (link.duplex) join(to, from, capacityOf(link));
    }
    let nodeCount = names.count;
    this.start = names.all.map((_, node) => node);
    this.end = this.start.slice();
    nodes.forEach(({ send, receive }, node) => {
      if (send !== undefined) join((this.start[node] = nodeCount++), node, send);
      if (receive !== undefined) join(node, (this.end[node] = nodeCount++), receive);
    });
    this.standstill = arcs.push({ tail: nodeCount++, head: nodeCount++, capacity: UNLIMITED }) - 1;
    this.network = new Digraph(nodeCount, arcs);
  }

  startOf(node: number): number {
    return this.start[node];
  }

  endOf(node: number): number {
    return this.end[node];
  }

  /** The arcs of a given path of at least one link, or a refusal at `pointer`. */
  arcsAlong(nodes: readonly number[], pointer: string): number[] {
    const [first, last] = [nodes[0], nodes[nodes.length - 1]];
    const nameOf = (node: number): string => quote(this.names.all[node]);
    const arcOf = (tail: number, head: number, lack: () => string, at = pointer): number => {
      const arc = this.arcBetween.get(pairOf(tail, head));
      if (arc === undefined) throw refusal('task-cannot-run', at, `The given path is not there: ${lack()}`);
      return arc;
    };
    const arcs = nodes.slice(1).map((to, i) => {
      const lack = (): string =>
        `no link with capacity leads from ${nameOf(nodes[i])} to ${nameOf(to)}. Add one, check \`duplex\`, or correct the path.`;
      return arcOf(nodes[i], to, lack, `${pointer}/${i + 1}`);
    });
    if (this.start[first] !== first) {
      arcs.unshift(
        arcOf(this.start[first], first, () => `${nameOf(first)} may send nothing. Raise its limit.`),
      );
    }
    if (this.end[last] !== last) {
      arcs.push(arcOf(last, this.end[last], () => `${nameOf(last)} may receive nothing. Raise its limit.`));
    }
    return arcs;
  }

  /** The named nodes that these arcs visit. */
  namesAlong(arcs: Int32Array): Name[] {
    const { tail, head } = this.network;
    const visited = [tail[arcs[0]], ...Array.from(arcs, (arc) => head[arc])];
    return visited.filter((node) => node < this.names.count).map((node) => this.names.all[node]);
  }
}

/** There are fewer than 2^22 nodes, with those of the limits. */
const pairOf = (tail: number, head: number): number => tail * 2 ** 22 + head;
