import { groupBy, type Groups } from './groups.js';
import { Heaps, NONE } from './heaps.js';
import type { Meter } from './meter.js';
import { WorkList } from './work-list.js';

/** Whole amounts on arcs, with as much entering each node as leaving it. */
export interface Circulation {
  readonly nodeCount: number;
  /** Arc a runs from `ends[2a]` to `ends[2a + 1]`. */
  readonly ends: Int32Array;
  readonly amounts: Float64Array;
}

/** Arc `arc` carries `rate` in each of the rounds from `start` up to `end`. */
export type RunListener = (arc: number, start: number, end: number, rate: number) => void;

/**
 * Splits a circulation into `rounds` whole circulations, each between the floor and the ceiling of the
 * average. What is left after any round averages to a fractional circulation within the same bounds, so a
 * whole one exists. The pattern changes only when an arc runs out of rounds at one of its two values.
 */
export function splitEvenly(
  circulation: Circulation,
  rounds: number,
  meter: Meter,
  onRun: RunListener,
): void {
  new Splitter(circulation, rounds, meter, onRun).run();
}

class Splitter {
  private readonly ends: Int32Array;
  private readonly edgesFrom: Groups;
  private readonly floor: Float64Array;
  /** 1 while the arc is at its ceiling. It is also the side from which the arc can be flipped. */
  private readonly raised: Uint8Array;
  private readonly since: Float64Array;
  /** Rounds left, as of `since`, at the floor (2a) and at the ceiling (2a + 1). */
  private readonly left: Float64Array;
  private readonly expiries: Heaps;
  private readonly excess: Float64Array;
  private readonly unbalanced: WorkList;
  private readonly reached: WorkList;
  private readonly edgeInto: Int32Array;
  private now = 0;

  constructor(
    { nodeCount, ends, amounts }: Circulation,
    private readonly rounds: number,
    private readonly meter: Meter,
    private readonly onRun: RunListener,
  ) {
    this.ends = ends;
    this.edgesFrom = groupBy(ends, nodeCount);
    this.floor = amounts.map((amount) => (amount - (amount % rounds)) / rounds);
    this.raised = new Uint8Array(amounts.length);
    this.since = new Float64Array(amounts.length);
    this.left = new Float64Array(ends.length);
    this.expiries = Heaps.single(amounts.length);
    this.excess = new Float64Array(nodeCount);
    this.unbalanced = new WorkList(nodeCount);
    this.reached = new WorkList(nodeCount);
    this.edgeInto = new Int32Array(nodeCount);
    amounts.forEach((amount, arc) => {
      this.left[2 * arc + 1] = amount % rounds;
      this.left[2 * arc] = rounds - (amount % rounds);
      this.expiries.set(arc, this.left[2 * arc]);
      this.move(2 * arc, this.floor[arc]);
    });
  }

  run(): void {
    const { expiries, unbalanced, excess } = this;
    while (this.now < this.rounds) {
      while (expiries.topKey() === this.now) this.flip(expiries.top());
      while (unbalanced.size > 0) {
        const node = unbalanced.pop();
        if (excess[node] > 0) this.drain(node);
      }
      this.now = Math.min(expiries.topKey(), this.rounds);
    }
    for (let arc = 0; arc < this.floor.length; arc++) this.closeRun(arc);
  }

  private closeRun(arc: number): void {
    const rate = this.floor[arc] + this.raised[arc];
    if (rate > 0 && this.since[arc] < this.now) this.onRun(arc, this.since[arc], this.now, rate);
  }

  private move(edge: number, amount: number): void {
    this.excess[this.ends[edge]] -= amount;
    this.excess[this.ends[edge ^ 1]] += amount;
    this.unbalanced.add(this.ends[edge ^ 1]);
    this.unbalanced.add(this.ends[edge]);
  }

  private flip(arc: number): void {
    const edge = 2 * arc + this.raised[arc];
    this.closeRun(arc);
    this.left[edge] -= this.now - this.since[arc];
    this.since[arc] = this.now;
    this.raised[arc] ^= 1;
    this.expiries.set(arc, this.now + this.left[edge ^ 1]);
    this.move(edge, 1);
  }

  /** Sends one unit of the node's excess to the nearest node that lacks one. */
  private drain(start: number): void {
    const { ends, raised, left, reached, edgeInto } = this;
    const { first, items } = this.edgesFrom;
    let target = NONE;
    reached.clear();
    reached.add(start);
    for (let i = 0; i < reached.size && target === NONE; i++) {
      const node = reached.at(i);
      this.meter.spend(first[node + 1] - first[node]);
      for (let at = first[node]; at < first[node + 1] && target === NONE; at++) {
        const edge = items[at];
        const head = ends[edge ^ 1];
        if (raised[edge >> 1] !== (edge & 1) || left[edge ^ 1] === 0 || reached.has(head)) continue;
        reached.add(head);
        edgeInto[head] = edge;
        if (this.excess[head] < 0) target = head;
      }
    }
    if (target === NONE) throw new Error('The amounts to split are not a circulation.');
    for (let node = target; node !== start; node = ends[edgeInto[node]]) this.flip(edgeInto[node] >> 1);
  }
}
