import { indices } from './arrays.js';
import { groupBy, ownersOf } from './groups.js';
import { Heaps, NONE } from './heaps.js';
import { SINK, type SinkNetwork } from './sink-network.js';
import { WorkList } from './work-list.js';

/**
 * A flow into the sink of a network, kept as senders raise and lower their rates. A sender has one tap for
 * each node at which it may enter. Edges number the arcs first and the taps after them.
 */
export class LiveFlow {
  readonly arcCount: number;
  /** Sender s owns the taps from `firstTap[s]` up to `firstTap[s + 1]`, counted from 0. */
  readonly firstTap: Int32Array;
  readonly senderOfTap: Int32Array;
  readonly nodeOfTap: Int32Array;
  readonly flow: Float64Array;
  /** The nodes that the last search reached. */
  readonly reached: WorkList;
  /** The edges that the last `trace` found. */
  readonly path: Int32Array;
  /** Steps taken so far, for a Meter. */
  work = 0;
  onChange: (edge: number, change: number) => void = () => {};

  private readonly rate: Float64Array;
  /**
   * The residual network, laid out for searching. Node n has the sides from `firstSide[n]` up to `firstSide[n + 1]`. Each
   * leads to a node, has room or not, and is arc a forwards, 2a, or backwards, 2a + 1.
   */
  private readonly firstSide: Int32Array;
  private readonly beyond: Int32Array;
  private readonly room: Uint8Array;
  private readonly edgeOfSide: Int32Array;
  private readonly sideOfEdge: Int32Array;
  /** By node: how many of its arcs into the sink have room. */
  private readonly openExits: Int32Array;
  /** By node: the taps of senders that are sending and have a choice of taps. */
  private readonly movableTaps: Heaps;
  /** The search came to a node by raising one edge, by lowering one, or by both when a sender moves. */
  private readonly raisedEdge: Int32Array;
  private readonly loweredEdge: Int32Array;
  private readonly previous: Int32Array;
  /** The senders whose taps the last search has been through. */
  private readonly expanded: WorkList;

  constructor(
    readonly network: SinkNetwork,
    sourceOfSender: Int32Array,
  ) {
    const { nodeCount, entries } = network;
    const firstTap = (this.firstTap = new Int32Array(sourceOfSender.length + 1));
    sourceOfSender.forEach((source, sender) => {
      firstTap[sender + 1] = firstTap[sender] + entries.first[source + 1] - entries.first[source];
    });
    this.arcCount = network.tail.length;
    this.senderOfTap = ownersOf(firstTap);
    this.nodeOfTap = this.senderOfTap.map(
      (sender, tap) => entries.items[entries.first[sourceOfSender[sender]] + tap - firstTap[sender]],
    );
    this.flow = new Float64Array(this.arcCount + this.nodeOfTap.length);
    this.rate = new Float64Array(sourceOfSender.length);
    this.movableTaps = new Heaps(this.nodeOfTap, nodeCount);
    this.reached = new WorkList(nodeCount);
    this.raisedEdge = new Int32Array(nodeCount);
    this.loweredEdge = new Int32Array(nodeCount);
    this.expanded = new WorkList(sourceOfSender.length);
    this.previous = new Int32Array(nodeCount);
    this.path = new Int32Array(nodeCount + 1);

    const { tail, head } = network;
    const edges = indices(2 * tail.length);
    const startOf = edges.map((edge) => (edge & 1 ? head : tail)[edge >> 1]);
    const inner = edges.filter((edge) => head[edge >> 1] !== SINK);
    ({ first: this.firstSide, items: this.edgeOfSide } = groupBy(startOf, nodeCount, inner));
    this.beyond = this.edgeOfSide.map((edge) => startOf[edge ^ 1]);
    this.room = Uint8Array.from(this.edgeOfSide, (edge) => 1 - (edge & 1));
    this.sideOfEdge = new Int32Array(edges.length);
    this.edgeOfSide.forEach((edge, side) => (this.sideOfEdge[edge] = side));
    this.openExits = new Int32Array(nodeCount);
    for (const arc of network.exitsOfPart.items) this.openExits[tail[arc]]++;
  }

  /** Raises the sender's rate by up to `amount`, lowering no other's. Returns by how much. */
  raise(sender: number, amount: number): number {
    let sent = 0;
    while (sent < amount) {
      const exit = this.searchFrom(sender);
      if (exit === NONE) break;
      const spare = this.network.capacity[exit] - this.flow[exit];
      const pushed = this.push(this.network.tail[exit], Math.min(amount - sent, spare));
      this.change(exit, pushed);
      sent += pushed;
    }
    return sent;
  }

  /** After a `raise` fell short: gives its sender up to `amount` of a reached tap's flow. Returns how much. */
  takeOver(tap: number, amount: number): number {
    const edge = this.arcCount + tap;
    const pushed = this.push(this.nodeOfTap[tap], Math.min(amount, this.flow[edge]));
    this.change(edge, -pushed);
    return pushed;
  }

  lower(sender: number, amount: number): void {
    const { path, flow } = this;
    while (amount > 0) {
      const length = this.trace(sender, flow);
      let taken = amount;
      for (let i = 0; i < length; i++) taken = Math.min(taken, flow[path[i]]);
      for (let i = 0; i < length; i++) this.change(path[i], -taken);
      amount -= taken;
    }
  }

  /**
   * Sets `path` to a tap of the sender and then arcs to the sink, all with positive `amounts`, which must form a flow.
   * Returns their number.
   */
  trace(sender: number, amounts: Float64Array): number {
    const { arcsFrom, head } = this.network;
    const { reached, path, previous, raisedEdge } = this;
    reached.clear();
    for (let tap = this.firstTap[sender]; tap < this.firstTap[sender + 1]; tap++) {
      if (amounts[this.arcCount + tap] > 0) this.reach(this.nodeOfTap[tap], NONE, this.arcCount + tap, NONE);
    }
    for (let i = 0; i < reached.size; i++) {
      const node = reached.at(i);
      for (let at = arcsFrom.first[node]; at < arcsFrom.first[node + 1]; at++) {
        const arc = arcsFrom.items[at];
        if (amounts[arc] <= 0) continue;
        if (head[arc] !== SINK) {
          this.reach(head[arc], node, arc, NONE);
          continue;
        }
        let length = 1;
        for (let back = node; back !== NONE; back = previous[back]) length++;
        path[length - 1] = arc;
        for (let back = node, place = length - 2; back !== NONE; back = previous[back]) {
          path[place--] = raisedEdge[back];
        }
        return length;
      }
    }
    throw new Error('The flow of a sender does not reach the sink.');
  }

  /** Sets `reached` to the nodes of a part that could send more to the sink. */
  findOpenNodes(part: number): void {
    const { exitsOfPart, arcsFrom, arcsInto, tail, head, capacity } = this.network;
    const { flow, reached, movableTaps, firstTap, arcCount } = this;
    reached.clear();
    this.expanded.clear();
    for (let at = exitsOfPart.first[part]; at < exitsOfPart.first[part + 1]; at++) {
      const arc = exitsOfPart.items[at];
      if (flow[arc] < capacity[arc]) reached.add(tail[arc]);
    }
    this.work += exitsOfPart.first[part + 1] - exitsOfPart.first[part];
    for (let i = 0; i < reached.size; i++) {
      const node = reached.at(i);
      for (let at = arcsInto.first[node]; at < arcsInto.first[node + 1]; at++) {
        const arc = arcsInto.items[at];
        if (flow[arc] < capacity[arc]) reached.add(tail[arc]);
      }
      for (let at = arcsFrom.first[node]; at < arcsFrom.first[node + 1]; at++) {
        const arc = arcsFrom.items[at];
        if (flow[arc] > 0 && head[arc] !== SINK) reached.add(head[arc]);
      }
      for (let k = 0; k < movableTaps.size(node); k++) {
        const sender = this.senderOfTap[movableTaps.at(node, k)];
        if (!this.expand(sender)) continue;
        for (let tap = firstTap[sender]; tap < firstTap[sender + 1]; tap++) {
          if (flow[arcCount + tap] > 0) reached.add(this.nodeOfTap[tap]);
        }
      }
      this.countVisit(node);
    }
  }

  /** A breadth-first search of the residual network. Returns an arc into the sink with room, or NONE. */
  private searchFrom(sender: number): number {
    const { flow, reached, movableTaps, arcCount, openExits, firstSide, beyond, room, edgeOfSide } = this;
    reached.clear();
    this.expanded.clear();
    this.reachTapsOf(sender, NONE, NONE);
    for (let seen = 0, left = 0, moved = 0; moved < reached.size;) {
      for (; seen < reached.size; seen++) {
        if (openExits[reached.at(seen)] > 0) return this.exitFrom(reached.at(seen));
      }
      if (left < reached.size) {
        const node = reached.at(left++);
        for (let side = firstSide[node], end = firstSide[node + 1]; side < end; side++) {
          if (room[side] === 0 || reached.has(beyond[side])) continue;
          const edge = edgeOfSide[side];
          this.reach(beyond[side], node, edge & 1 ? NONE : edge >> 1, edge & 1 ? edge >> 1 : NONE);
        }
        this.countVisit(node);
        continue;
      }
      // Senders move only once the arcs lead no further: their tables are large, and slow to read.
      const node = reached.at(moved++);
      for (let k = movableTaps.size(node) - 1; k >= 0; k--) {
        const tap = movableTaps.at(node, k);
        if (flow[arcCount + tap] > 0) this.reachTapsOf(this.senderOfTap[tap], node, arcCount + tap);
      }
    }
    return NONE;
  }

  private exitFrom(node: number): number {
    const { arcsFrom, head, capacity } = this.network;
    let at = arcsFrom.first[node];
    while (
      head[arcsFrom.items[at]] !== SINK ||
      this.flow[arcsFrom.items[at]] >= capacity[arcsFrom.items[at]]
    ) {
      at++;
    }
    return arcsFrom.items[at];
  }

  private countVisit(node: number): void {
    const { first } = this.network.arcsInto;
    this.work += 8 + 2 * (first[node + 1] - first[node] + 2 * this.movableTaps.size(node));
  }

  /** Whether this is the search's first time at the sender. */
  private expand(sender: number): boolean {
    if (this.expanded.has(sender)) return false;
    this.expanded.add(sender);
    this.work += 2 * (this.firstTap[sender + 1] - this.firstTap[sender]);
    return true;
  }

  private reachTapsOf(sender: number, from: number, lowered: number): void {
    if (!this.expand(sender)) return;
    for (let tap = this.firstTap[sender]; tap < this.firstTap[sender + 1]; tap++) {
      this.reach(this.nodeOfTap[tap], from, this.arcCount + tap, lowered);
    }
  }

  private reach(node: number, from: number, raised: number, lowered: number): void {
    if (this.reached.has(node)) return;
    this.reached.add(node);
    this.previous[node] = from;
    this.raisedEdge[node] = raised;
    this.loweredEdge[node] = lowered;
  }

  /** Sends up to `amount` along the search's path to `last`. Returns how much. */
  private push(last: number, amount: number): number {
    const { flow, raisedEdge, loweredEdge, previous } = this;
    for (let node = last; node !== NONE; node = previous[node]) {
      const raised = raisedEdge[node];
      if (loweredEdge[node] !== NONE) amount = Math.min(amount, flow[loweredEdge[node]]);
      else if (raised < this.arcCount) {
        amount = Math.min(amount, this.network.capacity[raised] - flow[raised]);
      }
    }
    for (let node = last; node !== NONE; node = previous[node]) {
      if (raisedEdge[node] !== NONE) this.change(raisedEdge[node], amount);
      if (loweredEdge[node] !== NONE) this.change(loweredEdge[node], -amount);
    }
    return amount;
  }

  /** Changes the flow on one edge. The caller keeps it a flow. */
  change(edge: number, amount: number): void {
    const { tail, head, capacity } = this.network;
    const flow = (this.flow[edge] += amount);
    this.work += 50;
    if (edge >= this.arcCount) this.changeRate(this.senderOfTap[edge - this.arcCount], amount);
    else if (head[edge] === SINK) {
      this.openExits[tail[edge]] += +(flow < capacity[edge]) - +(flow - amount < capacity[edge]);
    } else {
      this.room[this.sideOfEdge[2 * edge]] = +(flow < capacity[edge]);
      this.room[this.sideOfEdge[2 * edge + 1]] = +(flow > 0);
    }
    this.onChange(edge, amount);
  }

  private changeRate(sender: number, amount: number): void {
    const wasSending = this.rate[sender] > 0;
    const isSending = (this.rate[sender] += amount) > 0;
    if (wasSending === isSending || this.firstTap[sender + 1] - this.firstTap[sender] < 2) return;
    for (let tap = this.firstTap[sender]; tap < this.firstTap[sender + 1]; tap++) {
      if (isSending) this.movableTaps.set(tap, 0);
      else this.movableTaps.delete(tap);
    }
  }
}
