import { firstAtLeast, floatColumn, intColumn } from '../../../graph/arrays.js';
import { MaxFlow } from '../../../graph/max-flow.js';
import type { Meter } from '../../../graph/meter.js';
import { SINK, type SinkNetwork } from '../../../graph/sink-network.js';
import { sortedBy } from '../../../graph/sorting.js';
import { splitEvenly } from '../../../graph/split-evenly.js';
import type { Timetable } from '../../../schedule/timetable.js';
import { listConflicts } from './conflicts.js';
import { breakpoints, type Conflict, type Demands } from './demands.js';
import { TooLarge } from '../../limits/too-large.js';

/** About 500 MB while the arrays grow. */
const MOST_ARCS = 8_000_000;

/**
 * A maximum flow from some demands, through a copy of the network for each interval between their starts
 * and ends. In the copy for L ticks, every capacity is multiplied by L.
 */
export class TimeExpansion {
  private readonly graph = new MaxFlow();
  /** The demands by end, so that the earliest push first. The i-th is node i + 1. */
  private readonly block: Int32Array;
  private readonly times: Float64Array;
  /** Interval i has the arcs from `firstArc[i]` up to `firstArc[i + 1]`. */
  private readonly firstArc: Int32Array;

  constructor(
    private readonly network: SinkNetwork,
    private readonly demands: Demands,
    chosen: Int32Array,
    arcsElsewhere: number,
    private readonly meter: Meter,
  ) {
    const { graph } = this;
    const { start, end, amount } = demands;
    const block = (this.block = sortedBy(end, chosen));
    const times = (this.times = breakpoints(demands, block));
    const pairs = block.reduce(
      (all, d) => all + firstAtLeast(times, end[d]) - firstAtLeast(times, start[d]),
      0,
    );
    if (arcsElsewhere + pairs > MOST_ARCS) throw new TooLarge();

    graph.addNodes(block.length);
    this.firstArc = new Int32Array(times.length);
    const arrivals = sortedBy(Float64Array.from(block, (demand) => start[demand]));
    let present: number[] = [];
    for (let interval = 0, next = 0; interval + 1 < times.length; interval++) {
      while (next < block.length && start[block[arrivals[next]]] <= times[interval]) {
        present.push(arrivals[next++]);
      }
      present = present.filter((i) => end[block[i]] > times[interval]);
      this.addInterval(present, times[interval + 1] - times[interval]);
      this.firstArc[interval + 1] = graph.arcCount;
      meter.spend(500 + 60 * (graph.arcCount - this.firstArc[interval]));
      if (arcsElsewhere + graph.arcCount > MOST_ARCS) throw new TooLarge();
    }
    graph.solve(
      Float64Array.from(block, (demand) => amount[demand]),
      meter,
    );
  }

  get arcCount(): number {
    return this.graph.arcCount;
  }

  conflicts(most: number): Conflict[] {
    const { graph, block, meter } = this;
    const { excess } = graph;
    // Nodes are made interval by interval, so these come in the order of time, after the demands' own.
    const unmet: number[] = [];
    for (let node = 1; node < graph.nodeCount; node++) if (excess[node] > 0) unmet.push(node);
    if (unmet.length === 0) return [];
    const explored = new Uint8Array(graph.nodeCount);
    const explore = (origin: number): number =>
      graph
        .explore([origin], explored, meter)
        .reduce((count, node) => count + (node <= block.length ? 1 : 0), 0);
    const conflictOf = (origins: readonly number[]): Conflict => {
      const isReached = new Uint8Array(graph.nodeCount);
      const shortfall = graph.explore(origins, isReached, meter).reduce((all, node) => all + excess[node], 0);
      const demands = Array.from(block.filter((_, i) => isReached[i + 1]));
      return { demands, shortfall, jams: this.jams(isReached) };
    };
    return listConflicts({ unmet, explore, conflictOf }, most);
  }

  /** Splits each interval's whole amounts into ticks. */
  writeTicks(timetable: Timetable, meter: Meter): void {
    const { graph, times, firstArc } = this;
    for (let interval = 0; interval + 1 < times.length; interval++) {
      // Demands and the sink become one node, which closes the flow into a circulation.
      const localNode = new Map<number, number>([[MaxFlow.SINK, 0]]);
      const local = (node: number): number =>
        localNode.get(node) ?? localNode.set(node, localNode.size).size - 1;
      const ends = intColumn();
      const amounts = floatColumn();
      const served: (number | undefined)[] = [];
      for (let arc = firstArc[interval]; arc < firstArc[interval + 1]; arc++) {
        if (graph.flow(arc) === 0) continue;
        const demand = this.demandAt(graph.tail(arc));
        served.push(demand);
        ends.push(demand === undefined ? local(graph.tail(arc)) : 0);
        ends.push(local(graph.head(arc)));
        amounts.push(graph.flow(arc));
      }
      const circulation = { nodeCount: localNode.size, ends: ends.view(), amounts: amounts.view() };
      const from = times[interval];
      meter.spend(5000);
      splitEvenly(circulation, times[interval + 1] - from, meter, (arc, start, end, rate) => {
        if (served[arc] !== undefined) timetable.add(served[arc], from + start, from + end, rate);
      });
    }
  }

  private demandAt(node: number): number | undefined {
    return node <= this.block.length ? this.block[node - 1] : undefined;
  }

  /** Copies only what the demands that are present can reach. */
  private addInterval(present: number[], length: number): void {
    const { graph, block } = this;
    const { entries, arcsFrom, head, capacity } = this.network;
    const copies = new Map<number, number>();
    const copyOf = (node: number): number => {
      let copy = copies.get(node);
      if (copy === undefined) copies.set(node, (copy = graph.addNodes(1)));
      return copy;
    };
    const doors = new Map<number, number>();
    const addDoor = (site: number): number => {
      const hasChoice = entries.first[site + 1] - entries.first[site] > 1;
      const door = hasChoice ? graph.addNodes(1) : copyOf(entries.items[entries.first[site]]);
      for (let at = entries.first[site]; hasChoice && at < entries.first[site + 1]; at++) {
        graph.addArc(door, copyOf(entries.items[at]), Infinity);
      }
      doors.set(site, door);
      return door;
    };
    for (const i of present) {
      const site = this.demands.site[block[i]];
      graph.addArc(i + 1, doors.get(site) ?? addDoor(site), this.demands.rate[block[i]] * length);
    }
    // A Map's iterator also visits the entries that are added on the way.
    for (const [node, copy] of copies) {
      for (let at = arcsFrom.first[node]; at < arcsFrom.first[node + 1]; at++) {
        const arc = arcsFrom.items[at];
        graph.addArc(copy, head[arc] === SINK ? MaxFlow.SINK : copyOf(head[arc]), capacity[arc] * length);
      }
    }
  }

  private jams(isReached: Uint8Array): Conflict['jams'] {
    const { graph, times, firstArc } = this;
    const jams: Conflict['jams'] = [];
    this.meter.spend(4 * graph.arcCount);
    for (let interval = 0; interval + 1 < times.length; interval++) {
      const sites = new Set<number>();
      for (let arc = firstArc[interval]; arc < firstArc[interval + 1]; arc++) {
        if (!isReached[graph.tail(arc)] || !isReached[graph.head(arc)]) continue;
        const demand = this.demandAt(graph.tail(arc));
        if (demand !== undefined) sites.add(this.demands.site[demand]);
      }
      if (sites.size > 0) jams.push({ start: times[interval], end: times[interval + 1], sites: [...sites] });
    }
    return jams;
  }
}
