import type { Digraph } from './digraph.js';
import { NONE } from './heaps.js';
import { WorkList } from './work-list.js';

/** Counts stop here, where they are still exact. */
const MOST_COUNTED = 2 ** 40;

/** The paths of the fewest arcs to one target at a time. The search goes only as far out as it is asked to. */
export class FewestHops {
  /** Arcs read so far. */
  work = 0;
  private readonly reached: WorkList;
  private readonly hops: Int32Array;
  private readonly paths: Float64Array;
  /** By node, a linked list of the arcs that lead one hop closer. */
  private readonly firstArc: Int32Array;
  private readonly nextArc: Int32Array;
  /** By arc: how many paths of the present sample take it. */
  private readonly uses: Int32Array;
  private expanded = 0;

  constructor(private readonly network: Digraph) {
    this.reached = new WorkList(network.nodeCount);
    this.hops = new Int32Array(network.nodeCount);
    this.paths = new Float64Array(network.nodeCount);
    this.firstArc = new Int32Array(network.nodeCount);
    this.uses = new Int32Array(network.tail.length);
    this.nextArc = new Int32Array(network.tail.length);
  }

  aimAt(target: number): void {
    if (this.reached.size > 0 && this.reached.at(0) === target) return;
    this.reached.clear();
    this.expanded = 0;
    this.reach(target, 0);
    this.paths[target] = 1;
  }

  /** How many paths there are from this node, or fewer if they are very many. */
  countFrom(source: number): number {
    const { reached, hops } = this;
    while (
      this.expanded < reached.size &&
      !(reached.has(source) && hops[reached.at(this.expanded)] >= hops[source])
    ) {
      this.expand(reached.at(this.expanded++));
    }
    return reached.has(source) ? Math.min(MOST_COUNTED, this.paths[source]) : 0;
  }

  /** After `countFrom`: all paths if there are at most `most`, or else up to so many that share little capacity. */
  pathsFrom(source: number, most: number, random: () => number): number[][] {
    const { head, capacity } = this.network;
    const { firstArc, nextArc, uses } = this;
    const walk = (choose: (node: number) => number): number[] => {
      const arcs: number[] = [];
      for (let node = source; this.hops[node] > 0; node = head[arcs[arcs.length - 1]]) {
        arcs.push(choose(node));
      }
      return arcs;
    };
    const pathNumber = (place: number): number[] =>
      walk((node) => {
        let arc = firstArc[node];
        for (; place >= this.paths[head[arc]]; arc = nextArc[arc]) place -= this.paths[head[arc]];
        return arc;
      });
    if (this.paths[source] <= most) {
      return Array.from({ length: this.paths[source] }, (_, place) => pathNumber(place));
    }

    const leastUsed = (node: number): number => {
      let [best, least] = [NONE, Infinity];
      for (let arc = firstArc[node]; arc !== NONE; arc = nextArc[arc]) {
        const crowding = (uses[arc] + random()) / capacity[arc];
        if (crowding < least) [best, least] = [arc, crowding];
      }
      uses[best]++;
      return best;
    };
    const paths = Array.from({ length: most }, () => walk(leastUsed));
    for (const arcs of paths) for (const arc of arcs) uses[arc] = 0;
    return [...new Map(paths.map((arcs) => [arcs.join(), arcs])).values()];
  }

  /** After `countFrom`: the arcs on each of the paths. */
  hopsFrom(source: number): number {
    return this.hops[source];
  }

  private reach(node: number, hops: number): void {
    this.reached.add(node);
    this.hops[node] = hops;
    this.paths[node] = 0;
    this.firstArc[node] = NONE;
  }

  private expand(node: number): void {
    const { arcsInto, tail } = this.network;
    for (let at = arcsInto.first[node]; at < arcsInto.first[node + 1]; at++) {
      const arc = arcsInto.items[at];
      const from = tail[arc];
      if (!this.reached.has(from)) this.reach(from, this.hops[node] + 1);
      if (this.hops[from] !== this.hops[node] + 1) continue;
      this.paths[from] += Math.min(MOST_COUNTED, this.paths[node]);
      this.nextArc[arc] = this.firstArc[from];
      this.firstArc[from] = arc;
    }
    this.work += arcsInto.first[node + 1] - arcsInto.first[node];
  }
}
